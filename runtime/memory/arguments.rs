//! The buffer for the arguments that do not fit in registers.
//!
//! Compiled code needs its address as a constant. A static of its size would be writable memory
//! that the kernel must grant before the program can even start, so it is a [`Space`] instead.

use crate::common::layout::MOST_ARGUMENTS;
use crate::common::values::value::Value;
use crate::fatal::Ending;
use crate::global::{Borrowed, borrowed};
use crate::linux::region::{Refused, Region, Space};
use crate::memory::settings::Settings;
use std::cell::Cell;

/// The value of `schist_arguments`. It fits in 31 bits, and lies above the executable and the
/// gigabyte after it, in which the kernel starts `malloc`'s memory.
pub const ADDRESS: usize = 0x7C00_0000;

static BUFFER: Borrowed<Space> = borrowed(Space::EMPTY);

pub fn initialize(settings: &Settings) -> Result<(), Refused> {
    let region = Region { start: ADDRESS, size: MOST_ARGUMENTS * size_of::<Value>() };
    BUFFER.replace(Space::at(region, settings.may_reserve));
    BUFFER.borrow_mut().commit(1)
}

/// Commits the buffer as far as `address`, if that is in its uncommitted part.
pub fn grow_to(address: usize) -> Option<Result<(), Ending<'static>>> {
    let mut buffer = BUFFER.borrow_mut();
    let needed = buffer.needed_for(address)?;
    Some(buffer.commit(needed).map_err(Ending::from))
}

/// The arguments of the call being made, by position.
///
/// # Safety
/// That many must have been stored in the buffer.
pub unsafe fn first(count: usize) -> &'static [Cell<Value>] {
    // SAFETY: storing them has committed the memory.
    unsafe { std::slice::from_raw_parts(ADDRESS as *const Cell<Value>, count) }
}
