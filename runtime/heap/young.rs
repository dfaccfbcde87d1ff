//! The young space, and the request for a collection.

use crate::common::layout::MOST_ARGUMENTS;
use crate::common::values::value::Value;
use crate::fatal::Ending;
use crate::global::{Borrowed, Global, borrowed, global};
use crate::linux::page_sizes::HUGE_PAGE;
use crate::linux::region::{Refused, Region, Space};
use crate::memory::settings::Settings;

/// The end of the space is kept for compiled code, whose largest allocation is a rest list.
const RESERVE: usize = MOST_ARGUMENTS * 2 * size_of::<Value>() + (8 << 20);
/// This much is committed past the nursery and past what Rust allocates, so that compiled code,
/// which allocates a little between checks, seldom faults.
pub const SLACK: usize = 256 << 10;

/// Compiled code keeps this in a register, and stores it here while Rust runs.
#[unsafe(export_name = "schist_heap_next")]
pub static NEXT: Global<usize> = global(0);
/// The end of the nursery, or zero to ask for a collection. It is not the user's
/// `SCHIST_HEAP_LIMIT`.
#[unsafe(export_name = "schist_nursery_end")]
pub static LIMIT: Global<usize> = global(0);
#[unsafe(export_name = "schist_young")]
pub static YOUNG: Global<Region> = global(Region::EMPTY);
/// Rust may allocate up to here without committing more.
pub static ROOM_END: Global<usize> = global(0);
static SPACE: Borrowed<Space> = borrowed(Space::EMPTY);

pub fn initialize(settings: &Settings) {
    let mut space = Space::new(settings.young_limit() + RESERVE, settings.may_reserve);
    space.small_page_bytes = HUGE_PAGE;
    YOUNG.set(space.region);
    SPACE.replace(space);
}

/// Makes the first `bytes` of the space usable.
pub fn commit(bytes: usize) -> Result<(), Refused> {
    let mut space = SPACE.borrow_mut();
    space.commit(bytes + SLACK)?;
    ROOM_END.set(space.region.start + space.committed() - SLACK);
    Ok(())
}

/// Makes every address count as old, for as long as objects are born in the old space.
pub fn close() {
    YOUNG.set(Region::EMPTY);
}

pub fn open() {
    let space = SPACE.borrow();
    YOUNG.set(space.region);
    ROOM_END.set(space.region.start + space.committed() - SLACK);
}

/// Gives back the memory after the first `bytes`.
///
/// # Safety
/// There must be no young objects.
pub unsafe fn shrink(bytes: usize) {
    let mut space = SPACE.borrow_mut();
    // SAFETY: passed on from the caller.
    unsafe { space.shrink(bytes + SLACK) };
    ROOM_END.set(space.region.start + space.committed() - SLACK);
}

/// Commits the space as far as `address`, if that is in its uncommitted part.
pub fn grow_young_to(address: usize) -> Option<Result<(), Ending<'static>>> {
    let needed = SPACE.borrow().needed_for(address)?;
    Some(commit(needed).map_err(Ending::from))
}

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
