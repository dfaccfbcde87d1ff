//! The young space, and the request for a collection.

use crate::global::{Global, global};
use crate::region::Region;
use crate::value::Value;

/// Compiled code keeps this in a register, and stores it here while Rust runs.
#[unsafe(export_name = "schist_heap_next")]
pub static NEXT: Global<usize> = global(0);
/// The end of the nursery, or zero to ask for a collection. It is not the user's
/// `SCHIST_HEAP_LIMIT`.
#[unsafe(export_name = "schist_nursery_end")]
pub static LIMIT: Global<usize> = global(0);
#[unsafe(export_name = "schist_young")]
pub static YOUNG: Global<Region> = global(Region::EMPTY);

pub fn request_collection() {
    LIMIT.set(0);
}

pub fn is_collection_requested() -> bool {
    LIMIT.get() == 0
}

/// Whether `value` points to an object that the next collection will move.
#[inline]
pub fn is_young(value: Value) -> bool {
    YOUNG.get().contains(value.address()) && value.is_pointer()
}
