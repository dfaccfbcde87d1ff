//! Allocation and the write barrier.
//!
//! Objects are born by bumping a pointer through the young space, whose first part is the
//! *nursery*. The space goes on far past the nursery's limit, so an allocation never has to
//! collect: passing the limit only means that a collection is due, and compiled code checks for
//! that where it is safe.

mod collector;
mod compactor;
mod copier;
mod large;
mod remembered;
mod sizes;
pub mod weak;
mod young;

use crate::fatal::{self, Ending};
use crate::global::{Borrowed, borrowed};
use crate::region::{self, Region};
use crate::settings::Settings;
use crate::shared::layout::MOST_ARGUMENTS;
use crate::value::Value;
use collector::Collector;
pub use large::THRESHOLD as LARGE_OBJECT_BYTES;
use std::cell::{Cell, RefMut};
pub use young::is_young;
use young::{NEXT, YOUNG, request_collection};

/// The end of the young space is kept for compiled code, whose largest allocation is a rest list.
const RESERVE: usize = MOST_ARGUMENTS * 2 * size_of::<Value>() + (8 << 20);

static COLLECTOR: Borrowed<Option<Collector>> = borrowed(None);

fn collector() -> RefMut<'static, Collector> {
    RefMut::map(COLLECTOR.borrow_mut(), |collector| {
        collector.as_mut().expect("start-up makes the heap")
    })
}

pub fn initialize(settings: &Settings) {
    let young = Region::reserve(
        settings
            .young_space
            .max(RESERVE + 2 * collector::LARGEST_NURSERY),
        "heap",
    );
    // A short program touches only the first pages, and should not pay to clear a huge one.
    young.after(region::HUGE_PAGE).prefer_huge_pages();
    YOUNG.set(young);
    remembered::initialize();
    large::reuse_freed_blocks();
    COLLECTOR.replace(Some(Collector::new(settings)));
}

/// The address of `bytes` of new memory, a multiple of the word size. It never collects.
#[inline]
pub fn allocate(bytes: usize) -> usize {
    if bytes >= large::THRESHOLD {
        allocate_large(bytes)
    } else {
        allocate_young(bytes)
    }
}

/// The same, for an object that must be young however large it is.
#[inline(always)]
pub fn allocate_young(bytes: usize) -> usize {
    let address = NEXT.get();
    if address + bytes + RESERVE > YOUNG.get().end() {
        let limit = collector().limit;
        out_of_memory(Some(bytes), limit);
    }
    NEXT.set(address + bytes);
    address
}

#[cold]
fn allocate_large(bytes: usize) -> usize {
    let mut collector = collector();
    let address = if bytes <= collector.limit {
        collector.large.allocate(bytes)
    } else {
        None
    };
    if collector.major_is_due() {
        request_collection();
    }
    let limit = collector.limit;
    drop(collector);
    address.unwrap_or_else(|| out_of_memory(Some(bytes), limit))
}

#[cold]
fn out_of_memory(request: Option<usize>, limit: usize) -> ! {
    fatal::end(Ending::HeapLimit { request, limit })
}

/// Has a major collection follow the service that is running, so that every dead object is found.
pub fn request_major_collection() {
    collector().is_major_requested = true;
    request_collection();
}

/// The write barrier: call it after a store to `slot`.
#[inline]
pub fn note_store(slot: &Cell<Value>) {
    let address = slot.as_ptr() as usize;
    if !YOUNG.get().contains(address) && is_young(slot.get()) {
        remembered::add(address);
    }
}

/// The write barrier for a run of slots.
pub fn note_stores(slots: &[Cell<Value>]) {
    let run = slots.as_ptr_range();
    if !YOUNG.get().contains(run.start as usize) && slots.iter().any(|slot| is_young(slot.get())) {
        remembered::add_run(run.start as usize..run.end as usize);
    }
}

/// How many collections there have been, and how many of them moved old objects.
pub fn collection_counts() -> (usize, usize) {
    let collector = collector();
    (collector.collections, collector.major_collections)
}

/// Collects, with `extra` as further roots, and ends the program if too much is live.
///
/// # Safety
/// Compiled code must be stopped at a site, with no service running.
pub unsafe fn collect(extra: &[Cell<Value>]) {
    // SAFETY: passed on from the caller.
    if unsafe { collector().collect(extra) }.is_err() {
        let limit = collector().limit;
        out_of_memory(None, limit);
    }
    weak::finalize();
}
