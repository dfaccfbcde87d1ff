//! The Scheme stack, and walking its frames.
//!
//! A frame is a return address with its slots beneath it. The return address of the call that a
//! procedure has in progress leads to a site, and so to the size and the contents of its frame.
//!
//! A minor collection need not revisit frames that an earlier one has seen. So a walk leaves
//! *return barriers*: it swaps some return addresses for a routine that returns to the real
//! address, which is kept on a side stack. Everything beneath the topmost barrier is unchanged
//! since.

pub mod continuations;
mod layouts;
mod overflow;

use crate::global::{Global, Globals, global, zeros};
use crate::heap::region::Region;
use crate::routines;
use crate::settings::Settings;
use crate::value::Value;

/// Larger than any frame, so that no procedure can step over it.
const GUARD_BYTES: usize = 16 << 20;
const RUST_STACK_BYTES: usize = 8 << 20;
const RUST_GUARD_BYTES: usize = 64 << 10;
const FRAMES_BETWEEN_BARRIERS: usize = 128;

/// Points to the top return address while Rust runs.
#[unsafe(export_name = "schist_stack_pointer")]
static POINTER: Global<*mut usize> = global(std::ptr::null_mut());
/// Points to the last return address, which is the underflow routine's.
#[unsafe(export_name = "schist_stack_base")]
static BASE: Global<*mut usize> = global(std::ptr::null_mut());
/// The side stack of real return addresses. It grows upwards.
#[unsafe(export_name = "schist_barriers_base")]
static BARRIERS_BASE: Global<*mut usize> = global(std::ptr::null_mut());
#[unsafe(export_name = "schist_barriers_next")]
static BARRIERS_NEXT: Global<*mut usize> = global(std::ptr::null_mut());
/// The top of the C stack, on which Rust runs. It lies beneath the Scheme stack, because a debugger
/// ends a backtrace at a caller whose frame is lower than its callee's.
#[unsafe(export_name = "schist_rust_stack")]
static RUST_STACK: Global<usize> = global(0);
/// The registers, by hardware number, during a call that preserves them.
#[unsafe(export_name = "schist_saved_registers")]
static SAVED_REGISTERS: Globals<Value, 16> = zeros();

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
    unsafe { BASE.get().write(routines::underflow_address()) };
    let barriers = Region::reserve(settings.stack_limit / FRAMES_BETWEEN_BARRIERS + 64, "stack");
    BARRIERS_BASE.set(barriers.start as *mut usize);
    BARRIERS_NEXT.set(BARRIERS_BASE.get());
}

/// Leaves the system's stack for good, and runs `entry`.
///
/// # Safety
/// The heap and the stack must be ready, and `entry` must be compiled code.
pub unsafe fn enter(entry: usize) -> ! {
    // SAFETY: nothing returns to the old stack, and the routine takes the new one as Rust's.
    unsafe {
        std::arch::asm!(
            "mov rsp, {stack}",
            "jmp {enter}",
            stack = in(reg) RUST_STACK.get(),
            enter = sym routines::schist_enter,
            in("rdi") entry,
            options(noreturn),
        )
    }
}

pub fn bytes_in_use() -> usize {
    BASE.get() as usize - POINTER.get() as usize
}

/// A procedure's frame, while it waits for a call.
#[derive(Clone, Copy)]
struct Frame {
    /// Where the return address into this frame is.
    top: *mut usize,
    layout: layouts::Layout,
    has_barrier: bool,
}

impl Frame {
    /// Where this frame's own return address is.
    fn bottom(self) -> *mut usize {
        self.top.wrapping_add(1 + self.layout.map.words)
    }

    fn slot(self, number: u32) -> *mut usize {
        self.bottom().wrapping_sub(1 + number as usize)
    }
}

/// A walk down the frames on the stack, newest first.
struct Frames {
    top: *mut usize,
    barriers: *mut usize,
}

fn frames() -> Frames {
    Frames {
        top: POINTER.get(),
        barriers: BARRIERS_NEXT.get(),
    }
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
            if *self.top == routines::barrier_address() {
                self.barriers = self.barriers.sub(1);
                (*self.barriers, true)
            } else {
                (*self.top, false)
            }
        };
        let frame = Frame {
            top: self.top,
            layout: layouts::of(address),
            has_barrier,
        };
        self.top = frame.bottom();
        Some(frame)
    }
}

/// The site of each call in progress, newest first, including those whose frames are in the heap.
pub fn backtrace() -> impl Iterator<Item = usize> {
    frames()
        .map(|frame| frame.layout.site)
        .chain(continuations::sites())
}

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
            BARRIERS_NEXT
                .get()
                .write(top.replace(routines::barrier_address()));
            BARRIERS_NEXT.set(BARRIERS_NEXT.get().add(1));
        }
    }
}
