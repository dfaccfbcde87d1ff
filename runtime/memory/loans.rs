//! The blocks that abandonable work has from the allocator, since nothing else would free them.

use crate::global::{Globals, unshared};
use crate::interrupts;
use std::alloc::Layout;
use std::cell::Cell;

/// Arithmetic holds a few blocks at each level of its recursion. Any more than this would leak.
const MOST: usize = 256;

static LOANS: Globals<Option<(*mut u8, Layout)>, MOST> = unshared([const { Cell::new(None) }; _]);

/// Makes a `call` of the C library's allocator, which takes back `old` and gives a block with
/// `layout`. Either block may be null.
#[inline(always)]
pub fn exchange(old: *mut u8, layout: Layout, call: impl FnOnce() -> *mut u8) -> *mut u8 {
    let is_loan = interrupts::is_abandonable();
    if is_loan {
        // `malloc` itself cannot be left half-way.
        interrupts::set_abandonable(false);
    }
    let new = call();
    if is_loan {
        note(old, new, layout);
    }
    new
}

#[cold]
fn note(old: *mut u8, new: *mut u8, layout: Layout) {
    let same = LOANS.iter().find(|loan| loan.get().is_some_and(|(block, _)| block == old));
    if let Some(loan) = same.or_else(|| LOANS.iter().find(|loan| loan.get().is_none())) {
        loan.set((!new.is_null()).then_some((new, layout)));
    }
    interrupts::set_abandonable(true);
}

/// # Safety
/// The work must have been abandoned.
pub unsafe fn free() {
    for (block, layout) in LOANS.iter().filter_map(Cell::take) {
        // SAFETY: the block is live, and its owner will never run again.
        unsafe { std::alloc::dealloc(block, layout) };
    }
}

/// Does `work`, which a signal may cut short; see [`interrupts::set_abandonable`].
pub fn abandonably<T>(work: impl FnOnce() -> T) -> T {
    interrupts::set_abandonable(true);
    let result = work();
    interrupts::set_abandonable(false);
    for loan in LOANS.iter().filter(|loan| loan.get().is_some()) {
        loan.set(None);
    }
    result
}
