//! The Scheme stack, and walking its frames.
//!
//! A frame is a return address with its slots beneath it. The return address of the call that a
//! procedure has in progress leads to a site, and so to the size and the contents of its frame.

mod barriers;
mod frames;
pub mod layouts;
mod overflow;

use crate::global::{Global, global};
use crate::region::Region;
use crate::settings::Settings;
use barriers::FRAMES_BETWEEN_BARRIERS;
pub use barriers::trace;
pub(crate) use frames::{BARRIERS_BASE, BARRIERS_NEXT, BASE, POINTER};
pub use frames::{Frame, bytes_in_use, frames};

/// Larger than any frame, so that no procedure can step over it.
const GUARD_BYTES: usize = 16 << 20;
const RUST_STACK_BYTES: usize = 8 << 20;
const RUST_GUARD_BYTES: usize = 64 << 10;

/// The top of the C stack, on which Rust runs. It lies beneath the Scheme stack, because a debugger
/// ends a backtrace at a caller whose frame is lower than its callee's.
#[unsafe(export_name = "schist_rust_stack")]
pub static RUST_STACK: Global<usize> = global(0);
pub fn initialize(settings: &Settings) {
    let both = Region::reserve(
        RUST_STACK_BYTES + GUARD_BYTES + settings.stack_limit,
        "stack",
    );
    overflow::forbid(Region {
        start: both.start,
        size: RUST_GUARD_BYTES,
    });
    let region = both.after(RUST_STACK_BYTES);
    RUST_STACK.set(region.start);
    overflow::guard(
        Region {
            start: region.start,
            size: GUARD_BYTES,
        },
        settings.stack_limit,
    );
    Region {
        start: region.start,
        size: region.size.saturating_sub(4 << 20),
    }
    .prefer_huge_pages();
    BASE.set((region.end() - size_of::<usize>()) as *mut usize);
    POINTER.set(BASE.get());
    // SAFETY: the base is the last word of the new region.
    unsafe { BASE.get().write(frames::underflow_address()) };
    let barriers = Region::reserve(settings.stack_limit / FRAMES_BETWEEN_BARRIERS + 64, "stack");
    BARRIERS_BASE.set(barriers.start as *mut usize);
    BARRIERS_NEXT.set(BARRIERS_BASE.get());
}
