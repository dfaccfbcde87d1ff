//! The remembered set: old slots that may point to young objects.
//!
//! **Idea.** A minor collection does not search the old generation, so it must be told of each
//! pointer from there to a young object. Only a store can make one. The *write barrier* after each
//! store appends the slot's address to a log, if the slot is old and the value young, and the
//! collection takes the logged slots as roots. The barrier in `x86_64/services.s` appends to the
//! same log.
//!
//! **Invariants.** Every old slot that points to a young object is in the log or in a run. A slot
//! may be there twice, or have been overwritten since, and tracing it is then harmless. The log
//! always has room for one more entry.
//!
//! **Cost.** A few instructions for each store, and one visit for each entry. A log that fills
//! twice between collections is sorted and loses its repeats, so its size follows the number of
//! slots stored to, not the number of stores.
//!
//! This is the sequential store buffer of Hosking, Moss and Stefanović, "A Comparative Performance
//! Evaluation of Write Barrier Implementations".

use super::young;
use crate::global::{Borrowed, Global, borrowed, global};
use std::cell::RefMut;
use std::ops::Range;

const FIRST_CAPACITY: usize = 1 << 14;
/// A collection cuts a longer log back to this.
const LASTING_CAPACITY: usize = 1 << 18;

/// Slot addresses. The barrier writes to the spare capacity, so the length lags behind `NEXT`.
static LOG: Borrowed<Vec<usize>> = borrowed(Vec::new());
#[unsafe(export_name = "schist_log_next")]
static NEXT: Global<*mut usize> = global(std::ptr::null_mut());
#[unsafe(export_name = "schist_log_end")]
static END: Global<*mut usize> = global(std::ptr::null_mut());
/// Runs of slots, from bulk stores.
static RUNS: Borrowed<Vec<Range<usize>>> = borrowed(Vec::new());

pub fn initialize() {
    let mut log = LOG.borrow_mut();
    log.reserve_exact(FIRST_CAPACITY);
    resume(&mut log);
}

/// The log, with every entry so far. Call [`resume`] after changing it.
fn pause() -> RefMut<'static, Vec<usize>> {
    let mut log = LOG.borrow_mut();
    let used = (NEXT.get() as usize - log.as_ptr() as usize) / size_of::<usize>();
    // SAFETY: the entries before `NEXT` have been written, and it never passes the capacity.
    unsafe { log.set_len(used) };
    log
}

fn resume(log: &mut Vec<usize>) {
    let free = log.spare_capacity_mut().as_mut_ptr_range();
    NEXT.set(free.start.cast());
    END.set(free.end.cast());
}

pub fn add(slot: usize) {
    // SAFETY: there is always room for one entry, because filling the log makes more.
    unsafe {
        NEXT.get().write(slot);
        NEXT.set(NEXT.get().add(1));
    }
    if NEXT.get() == END.get() {
        make_room();
    }
}

pub fn add_run(slots: Range<usize>) {
    let mut runs = RUNS.borrow_mut();
    runs.push(slots);
    if runs.len() >= FIRST_CAPACITY {
        young::request_collection();
    }
}

/// A full log grows, and asks for a collection. But a loop can store without ever reaching a heap
/// check, so a log that fills again before the collection comes drops its repeats.
#[unsafe(export_name = "schist_make_room_in_log")]
extern "C" fn make_room() {
    let mut log = pause();
    if young::is_collection_requested() {
        log.sort_unstable();
        log.dedup();
    }
    let used = log.len();
    log.reserve_exact(used);
    resume(&mut log);
    young::request_collection();
}

/// Empties the set, passing on each run of slots in it.
pub fn drain(mut visit: impl FnMut(Range<usize>)) {
    let mut log = pause();
    for slot in log.drain(..) {
        visit(slot..slot + size_of::<usize>());
    }
    for run in RUNS.borrow_mut().drain(..) {
        visit(run);
    }
    resume(&mut log);
}

/// Frees most of a log that has grown long. That may allocate, so it is no part of [`drain`].
pub fn trim() {
    let mut log = pause();
    log.shrink_to(LASTING_CAPACITY);
    resume(&mut log);
}
