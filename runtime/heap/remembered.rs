//! The remembered set: old slots that may point to young objects.
//!
//! The write barrier in `routines/services.s` appends to the same log.

use super::young;
use crate::global::{Borrowed, Global, borrowed, global};
use std::ops::Range;

const FIRST_CAPACITY: usize = 1 << 14;
/// A collection cuts a longer log back to this.
const LASTING_CAPACITY: usize = 1 << 18;

/// Slot addresses. Only the part before `NEXT` means anything.
static LOG: Borrowed<Vec<usize>> = borrowed(Vec::new());
#[unsafe(export_name = "schist_log_next")]
static NEXT: Global<*mut usize> = global(std::ptr::null_mut());
#[unsafe(export_name = "schist_log_end")]
static END: Global<*mut usize> = global(std::ptr::null_mut());
/// Runs of slots, from bulk stores.
static RUNS: Borrowed<Vec<Range<usize>>> = borrowed(Vec::new());

pub fn initialize() {
    let mut log = LOG.borrow_mut();
    *log = vec![0; FIRST_CAPACITY];
    resume_at(&mut log, 0);
}

fn resume_at(log: &mut [usize], used: usize) {
    let free = log[used..].as_mut_ptr_range();
    NEXT.set(free.start);
    END.set(free.end);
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
    let mut log = LOG.borrow_mut();
    let capacity = log.len();
    if young::is_collection_requested() {
        log.sort_unstable();
        log.dedup();
    }
    let used = log.len();
    log.resize(capacity.max(2 * used), 0);
    resume_at(&mut log, used);
    young::request_collection();
}

/// Empties the set, passing on each run of slots in it.
pub fn drain(mut visit: impl FnMut(Range<usize>)) {
    let mut log = LOG.borrow_mut();
    let used = (NEXT.get() as usize - log.as_ptr() as usize) / size_of::<usize>();
    log[..used]
        .iter()
        .for_each(|&slot| visit(slot..slot + size_of::<usize>()));
    RUNS.borrow_mut().drain(..).for_each(visit);
    log.truncate(LASTING_CAPACITY);
    resume_at(&mut log, 0);
}
