//! Finds the roots on the stack, without visiting old frames again and again.
//!
//! **Idea.** After a collection no frame points to a young object, and a frame cannot change until
//! the program returns into it. So a walk leaves *return barriers*: it swaps the return address of
//! every 128th frame for `schist_barrier`, and keeps the real one on a side stack. A return through
//! a barrier pops that and goes on. The next minor collection stops at the first barrier it meets.
//!
//! **Invariants.** The side stack has one entry for each barrier on the stack, in the same order.
//! No frame at or beneath a barrier has run since the last collection. Barriers are at least 128
//! frames apart, which bounds the side stack.
//!
//! **Cost.** A minor collection visits the frames that are new since the last one, and fewer than
//! 256 others. Without barriers, a recursion that allocates would take time quadratic in its depth.
//!
//! The method is that of Cheng, Harper and Lee, "Generational Stack Collection and Profile-Driven
//! Pretenuring".

use super::MOST_OVERRUN;
use super::frames::{BARRIERS_BASE, BARRIERS_NEXT, Barrier, barrier_address, bytes_in_use, frames};
use crate::common::values::value::Value;
use crate::global::{Borrowed, Globals, borrowed, zeros};
use crate::linux::region::{Refused, Space};
use crate::memory::settings::Settings;

const FRAMES_BETWEEN_BARRIERS: usize = 128;

/// The registers, by hardware number, during a call that preserves them.
#[unsafe(export_name = "schist_saved_registers")]
pub static SAVED_REGISTERS: Globals<Value, 16> = zeros();
static SIDE_STACK: Borrowed<Space> = borrowed(Space::EMPTY);

/// A frame takes at least a word.
fn side_stack_bytes(stack_bytes: usize) -> usize {
    (stack_bytes / size_of::<usize>() / FRAMES_BETWEEN_BARRIERS + 8) * size_of::<Barrier>()
}

pub fn initialize(settings: &Settings) {
    let space =
        Space::new(side_stack_bytes(settings.stack_limit() + MOST_OVERRUN), settings.may_reserve);
    BARRIERS_BASE.set(space.region.start as *mut Barrier);
    BARRIERS_NEXT.set(BARRIERS_BASE.get());
    SIDE_STACK.replace(space);
}

pub fn make_room_for_barriers() -> Result<(), Refused> {
    if bytes_in_use() < FRAMES_BETWEEN_BARRIERS * size_of::<usize>() {
        return Ok(());
    }
    SIDE_STACK.borrow_mut().commit(side_stack_bytes(bytes_in_use()))
}

/// Visits each register and slot that holds a value: in every frame, or only in the new ones. It
/// allocates nothing.
///
/// # Safety
/// Compiled code must be stopped at a site, [`make_room_for_barriers`] must have succeeded since,
/// and the visit must leave no young pointer behind.
#[inline]
pub unsafe fn trace(every_frame: bool, mut visit: impl FnMut(*mut Value)) {
    let registers = frames().next().map_or(0, |frame| frame.layout.map.registers);
    for (number, register) in SAVED_REGISTERS.iter().enumerate() {
        if registers >> number & 1 == 1 {
            visit(register.as_ptr());
        }
    }
    // The places for new barriers wait above the side stack's entries, newest first.
    let (places, mut count) = (BARRIERS_NEXT.get(), 0_usize);
    let mut is_new = true;
    for (depth, frame) in frames().enumerate() {
        if frame.has_barrier && is_new {
            is_new = false;
            // The last place may be too near this barrier.
            count = count.saturating_sub(1);
        }
        if !is_new && !every_frame {
            break;
        }
        for &number in frame.layout.map.values {
            visit(frame.slot(number).cast());
        }
        if is_new && (depth + 1).is_multiple_of(FRAMES_BETWEEN_BARRIERS) {
            // SAFETY: the side stack has room for an entry for every 128 frames.
            unsafe { places.add(count).write(Barrier { return_address: 0, place: frame.top }) };
            count += 1;
        }
    }
    if count == 0 {
        return;
    }
    // SAFETY: these entries were written above, and each is the place of a return address.
    unsafe {
        let entries = std::slice::from_raw_parts_mut(places, count);
        entries.reverse();
        for entry in entries {
            entry.return_address = entry.place.replace(barrier_address());
        }
        BARRIERS_NEXT.set(places.add(count));
    }
}
