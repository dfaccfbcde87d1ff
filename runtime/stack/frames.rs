//! Walks the frames on the stack.

use super::layouts;
use crate::global::{Global, global};
use crate::program;

/// Points to the top return address while Rust runs.
#[unsafe(export_name = "schist_stack_pointer")]
pub static POINTER: Global<*mut usize> = global(std::ptr::null_mut());
/// Points to the last return address, which is the underflow routine's.
#[unsafe(export_name = "schist_stack_base")]
pub static BASE: Global<*mut usize> = global(std::ptr::null_mut());
/// An entry of the side stack; see `barriers.rs`. The rules that `-g` gives a debugger read it.
#[derive(Clone, Copy)]
#[repr(C)]
pub struct Barrier {
    pub return_address: usize,
    /// Where on the stack that belongs.
    pub place: *mut usize,
}

/// The side stack of real return addresses. It grows upwards.
#[unsafe(export_name = "schist_barriers_base")]
pub static BARRIERS_BASE: Global<*mut Barrier> = global(std::ptr::null_mut());
#[unsafe(export_name = "schist_barriers_next")]
pub static BARRIERS_NEXT: Global<*mut Barrier> = global(std::ptr::null_mut());

// Return addresses in `x86_64/continuations.s`. Rust stores and compares them, and calls neither.
unsafe extern "C" {
    fn schist_underflow();
    fn schist_barrier();
}

pub fn underflow_address() -> usize {
    schist_underflow as *const () as usize
}

pub fn barrier_address() -> usize {
    schist_barrier as *const () as usize
}

pub fn bytes_in_use() -> usize {
    BASE.get() as usize - POINTER.get() as usize
}

/// A procedure's frame, while it waits for a call.
#[derive(Clone, Copy)]
pub struct Frame {
    /// Where the return address into this frame is.
    pub top: *mut usize,
    pub layout: layouts::Layout,
    pub has_barrier: bool,
}

impl Frame {
    /// Where this frame's own return address is.
    fn bottom(self) -> *mut usize {
        self.top.wrapping_add(1 + self.layout.map.words)
    }

    pub fn slot(self, number: u32) -> *mut usize {
        self.bottom().wrapping_sub(1 + number as usize)
    }
}

/// A walk down the frames on the stack, newest first.
pub struct Frames {
    top: *mut usize,
    barriers: *mut Barrier,
}

pub fn frames() -> Frames {
    Frames { top: POINTER.get(), barriers: BARRIERS_NEXT.get() }
}

impl Iterator for Frames {
    type Item = Frame;

    #[inline(always)]
    fn next(&mut self) -> Option<Frame> {
        if self.top == BASE.get() {
            return None;
        }
        // SAFETY: `top` is at a return address, and each barrier has its entry on the side stack.
        let (address, has_barrier) = unsafe {
            if *self.top == barrier_address() {
                self.barriers = self.barriers.sub(1);
                ((*self.barriers).return_address, true)
            } else {
                (*self.top, false)
            }
        };
        let frame = Frame { top: self.top, layout: layouts::of(address), has_barrier };
        self.top = frame.bottom();
        Some(frame)
    }
}

/// Moves the top of the stack to the newest frame that is stopped at a site, for a last backtrace.
///
/// A program may end between sites, with part of a frame on top, and nothing says how large that
/// part is. But only from a true return address does a walk keep finding others.
pub fn skip_unfinished_frame() {
    while POINTER.get() != BASE.get() && !is_walkable(frames()) {
        POINTER.set(POINTER.get().wrapping_add(1));
    }
}

fn is_walkable(mut walk: Frames) -> bool {
    const FRAMES_TRIED: usize = 1000;
    for _ in 0..FRAMES_TRIED {
        if walk.top >= BASE.get() {
            return walk.top == BASE.get();
        }
        // SAFETY: the word is on the stack.
        let word = unsafe { *walk.top };
        let is_return_address = if word == barrier_address() {
            walk.barriers > BARRIERS_BASE.get()
        } else {
            program::site_index(word).is_some()
        };
        if !is_return_address {
            return false;
        }
        walk.next();
    }
    true
}
