//! Rust's own memory: the collector's tables, symbols, and whatever a service builds on the way.
//!
//! It comes from `malloc`. Rust aborts if that fails, and with overcommit it may not fail before
//! the kernel kills the process. So this allocator keeps count, and ends the program in good order
//! when it is refused or has reached its limit.

use crate::fatal::{self, Ending};
use crate::global::{Global, Unshared, global, unshared};
use crate::interrupts;
use crate::memory::{loans, settings::Settings};
use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::UnsafeCell;
use std::ptr::null_mut;

/// A program that stays under this never looks up its limit.
const FIRST_LIMIT: usize = 4 << 20;
/// Enough for any last message.
const RESERVE_BYTES: usize = 128 << 10;

static IN_USE: Global<usize> = global(0);
static LIMIT: Global<usize> = global(usize::MAX);
/// Holds the settings until `FIRST_LIMIT` is passed.
static SETTINGS: Global<Option<Settings>> = global(None);
/// Serves a program that is ending, if `malloc` will not. None of it is ever freed.
static RESERVE: Unshared<UnsafeCell<[u8; RESERVE_BYTES]>> = unshared(UnsafeCell::new([0; _]));
static RESERVE_USED: Global<usize> = global(0);

pub fn initialize(settings: &Settings) {
    SETTINGS.set(Some(*settings));
    LIMIT.set(FIRST_LIMIT);
}

struct Allocator;

#[global_allocator]
static ALLOCATOR: Allocator = Allocator;

// SAFETY: each block is `System`'s, or a piece of the reserve that is given out only once.
unsafe impl GlobalAlloc for Allocator {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        // SAFETY: passed on from the caller.
        obtain(None, layout, || unsafe { System.alloc(layout) })
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        // SAFETY: passed on from the caller. The reserve starts as zeros.
        obtain(None, layout, || unsafe { System.alloc_zeroed(layout) })
    }

    #[inline(never)]
    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        // The block may be in the reserve, and there is no need to free anything now.
        if !fatal::has_failed() {
            loans::exchange(block, layout, || {
                IN_USE.set(IN_USE.get() - layout.size());
                // SAFETY: passed on from the caller.
                unsafe { System.dealloc(block, layout) };
                null_mut()
            });
        }
    }

    #[inline(never)]
    unsafe fn realloc(&self, block: *mut u8, old: Layout, size: usize) -> *mut u8 {
        // SAFETY: the caller promises a block of the old layout, and a size that makes a layout.
        unsafe {
            let new = Layout::from_size_align_unchecked(size, old.align());
            if fatal::has_failed() {
                let copy = self.alloc(new);
                copy.copy_from_nonoverlapping(block, size.min(old.size()));
                return copy;
            }
            obtain(Some((block, old)), new, || System.realloc(block, old, size))
        }
    }
}

/// Counts a block and gets it from `system`, in place of any `old` one. It never gives null.
#[inline(never)]
fn obtain(
    old: Option<(*mut u8, Layout)>, layout: Layout, system: impl FnOnce() -> *mut u8,
) -> *mut u8 {
    let (old, old_size) = old.map_or((null_mut(), 0), |(block, old)| (block, old.size()));
    loans::exchange(old, layout, || {
        IN_USE.set(IN_USE.get() - old_size + layout.size());
        if IN_USE.get() > LIMIT.get() {
            check_limit();
        }
        let block = system();
        if block.is_null() { from_reserve(layout) } else { block }
    })
}

#[cold]
fn check_limit() {
    if fatal::has_failed() {
        return;
    }
    if let Some(settings) = SETTINGS.take() {
        // Looking up the limit allocates too.
        LIMIT.set(usize::MAX);
        LIMIT.set(settings.in_container().scratch_limit());
    }
    let (limit, ending) = (LIMIT.get(), Ending::ScratchLimit { limit: LIMIT.get() });
    let excess = IN_USE.get().saturating_sub(limit);
    if excess > limit / 4 || excess > 0 && !interrupts::raise_shortage(ending) {
        fatal::end(ending);
    }
}

#[cold]
fn from_reserve(layout: Layout) -> *mut u8 {
    let reserve = RESERVE.get().cast::<u8>();
    let start =
        (reserve.addr() + RESERVE_USED.get()).next_multiple_of(layout.align()) - reserve.addr();
    if !fatal::has_failed() || start + layout.size() > RESERVE_BYTES {
        fatal::end(Ending::Refused { bytes: layout.size() });
    }
    RESERVE_USED.set(start + layout.size());
    reserve.wrapping_add(start)
}
