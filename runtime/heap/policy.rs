//! How large the nursery is, where it is, and when the old generation is collected.
//!
//! **The nursery** doubles while many objects survive, to give them time to die. If most survive
//! even the largest, copying them gains nothing, and the next few nurseries are laid out at the end
//! of the old space. What is born there is old at once. An ordinary nursery after those says
//! whether to go on, so the garbage that a change of habit leaves there is a fraction of the heap.
//!
//! **A major collection** waits until about as much has been promoted as the last one had to look
//! at, which keeps the cost linear in allocation. It waits longer while the heap is only being
//! built up. Only a major collection breaks weak references, so a program that has any gets one now
//! and then, even if it promotes nothing.

use crate::memory::settings::Settings;

/// Small enough to stay in the second-level cache.
pub const SMALLEST_NURSERY: usize = 512 << 10;
const LARGEST_NURSERY: usize = 16 << 20;
/// The old generation may always grow by this much between major collections.
pub const LEAST_GROWTH: usize = 8 << 20;
/// Pages are got ready for no less than this, which must repay starting a thread.
pub const LEAST_PAGED: usize = 1 << 20;
/// The most nurseries in a row that are in the old space.
const LONGEST_RUN: usize = 8;

/// All that a guardian was given in one nursery may come back at once, and must fit in the heap.
pub fn largest_nursery(settings: &Settings) -> usize {
    settings.modest(LARGEST_NURSERY).min(settings.heap_limit() / 8).max(SMALLEST_NURSERY)
}

/// The size of the next nursery, after `survived` bytes of `allocated` have, in one of `size`.
pub fn next_nursery(settings: &Settings, size: usize, allocated: usize, survived: usize) -> usize {
    if survived > allocated / 32 {
        (2 * size).min(largest_nursery(settings))
    } else if survived < allocated / 512 {
        (size / 2).max(SMALLEST_NURSERY)
    } else {
        size
    }
}

/// How many nurseries of `size` to put in an old generation of `old_bytes`.
pub fn run_in_old_space(size: usize, old_bytes: usize, allocated: usize, survived: usize) -> usize {
    let is_futile =
        size >= LARGEST_NURSERY && allocated > SMALLEST_NURSERY && survived > allocated / 4 * 3;
    if is_futile { (old_bytes / 2 / size).min(LONGEST_RUN) } else { 0 }
}

/// How much may be promoted after a major collection that found `live` bytes of `before`.
pub fn growth(before: usize, live: usize, stack_bytes: usize) -> usize {
    let work = live + stack_bytes;
    let growth = if before - live < before / 8 { 2 * work } else { work };
    growth.max(LEAST_GROWTH)
}

/// How much a program with weak references may allocate between major collections.
pub fn patience(old_bytes: usize, stack_bytes: usize) -> usize {
    (64 * (old_bytes + stack_bytes)).max(LARGEST_NURSERY)
}

/// Whether the dead part of an old space of `bytes` is worth moving the rest for.
pub fn is_worth_compacting(settings: &Settings, bytes: usize, dead: usize) -> bool {
    settings.stress || dead > bytes / 16 || bytes > settings.heap_limit() / 2
}
