//! Finds the roots on the stack.
//!
//! A minor collection need not revisit frames that an earlier one has seen. So a walk leaves
//! *return barriers*: it swaps some return addresses for a routine that returns to the real
//! address, which is kept on a side stack. Everything beneath the topmost barrier is unchanged
//! since.

use super::frames::{BARRIERS_NEXT, barrier_address, frames};
use crate::global::{Globals, zeros};
use crate::value::Value;

pub const FRAMES_BETWEEN_BARRIERS: usize = 128;

/// The registers, by hardware number, during a call that preserves them.
#[unsafe(export_name = "schist_saved_registers")]
static SAVED_REGISTERS: Globals<Value, 16> = zeros();

/// Visits each register and slot that holds a value: in every frame, or only in the new ones.
///
/// # Safety
/// Compiled code must be stopped at a site, and the visit must leave no young pointer behind.
#[inline]
pub unsafe fn trace(every_frame: bool, mut visit: impl FnMut(*mut Value)) {
    let registers = frames()
        .next()
        .map_or(0, |frame| frame.layout.map.registers);
    for (number, register) in SAVED_REGISTERS.iter().enumerate() {
        if registers >> number & 1 == 1 {
            visit(register.as_ptr());
        }
    }
    let mut barriers: Vec<*mut usize> = Vec::new();
    let mut is_new = true;
    for (depth, frame) in frames().enumerate() {
        if frame.has_barrier && is_new {
            is_new = false;
            // Keeping barriers apart bounds the side stack.
            barriers.pop();
        }
        if !is_new && !every_frame {
            break;
        }
        frame
            .layout
            .map
            .values
            .iter()
            .for_each(|&number| visit(frame.slot(number).cast()));
        if is_new && (depth + 1).is_multiple_of(FRAMES_BETWEEN_BARRIERS) {
            barriers.push(frame.top);
        }
    }
    for &top in barriers.iter().rev() {
        // SAFETY: `top` is at a return address, and the side stack has room for every barrier.
        unsafe {
            BARRIERS_NEXT.get().write(top.replace(barrier_address()));
            BARRIERS_NEXT.set(BARRIERS_NEXT.get().add(1));
        }
    }
}
