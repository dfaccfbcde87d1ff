//! The command's memory allocator: mimalloc, behind a few of the small blocks last freed.
//!
//! A pass frees a node and at once makes another of the same size. The freed block is still in the
//! processor's cache, but mimalloc would give out one that has been free for a long time and is not.

use mimalloc::MiMalloc;
use std::alloc::{GlobalAlloc, Layout};
use std::cell::Cell;
use std::ptr;

/// Small blocks come in multiples of this size, and have this alignment.
const GRAIN: usize = 16;
const SIZES: usize = 32;
/// Of each size. A thread that ends never gives back those that it has kept.
const MOST_KEPT: usize = 32;

pub struct Allocator;

/// Free blocks of one size, newest first. Each holds the address of the next.
struct Kept {
    first: Cell<*mut u8>,
    count: Cell<usize>,
}

thread_local! {
    static KEPT: [Kept; SIZES] = const {
        [const {
            Kept {
                first: Cell::new(ptr::null_mut()),
                count: Cell::new(0),
            }
        }; SIZES]
    };
}

/// The size of a small block, as an index into [`KEPT`].
#[derive(Clone, Copy, PartialEq)]
struct Size(usize);

impl Size {
    fn of(layout: Layout) -> Option<Self> {
        let index = layout.size().wrapping_sub(1) / GRAIN;
        (index < SIZES && layout.align() <= GRAIN).then_some(Self(index))
    }

    fn layout(self) -> Layout {
        // SAFETY: the size is small, and the alignment is a power of two.
        unsafe { Layout::from_size_align_unchecked((self.0 + 1) * GRAIN, GRAIN) }
    }
}

// SAFETY: every block is mimalloc's. A small one has its `Size`'s layout whatever was asked for, so
// it can serve any request of that `Size`, and has room for a link while it is kept.
unsafe impl GlobalAlloc for Allocator {
    #[inline]
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        // SAFETY: no layout here is empty, and `dealloc` wrote the link.
        unsafe {
            let Some(size) = Size::of(layout) else {
                return MiMalloc.alloc(layout);
            };
            KEPT.with(|kept| {
                let Kept { first, count } = &kept[size.0];
                if count.get() == 0 {
                    return MiMalloc.alloc(size.layout());
                }
                count.set(count.get() - 1);
                first.replace(first.get().cast::<*mut u8>().read())
            })
        }
    }

    #[inline]
    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        // SAFETY: the caller gives up the block, which `alloc` made for this layout.
        unsafe {
            let Some(size) = Size::of(layout) else {
                return MiMalloc.dealloc(block, layout);
            };
            KEPT.with(|kept| {
                let Kept { first, count } = &kept[size.0];
                if count.get() == MOST_KEPT {
                    return MiMalloc.dealloc(block, size.layout());
                }
                count.set(count.get() + 1);
                block.cast::<*mut u8>().write(first.replace(block));
            });
        }
    }

    unsafe fn realloc(&self, block: *mut u8, layout: Layout, bytes: usize) -> *mut u8 {
        // SAFETY: the caller promises that the new size makes a layout, and that the block is ours.
        unsafe {
            let wanted = Layout::from_size_align_unchecked(bytes, layout.align());
            match (Size::of(layout), Size::of(wanted)) {
                (None, None) => MiMalloc.realloc(block, layout, bytes),
                (old, new) if old == new => block,
                _ => {
                    let moved = self.alloc(wanted);
                    if !moved.is_null() {
                        moved.copy_from_nonoverlapping(block, bytes.min(layout.size()));
                        self.dealloc(block, layout);
                    }
                    moved
                }
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use std::hint::black_box;

    #[test]
    fn a_freed_block_serves_the_next_request_of_its_size() {
        let first = black_box(Box::new([1u8; 40]));
        let address = first.as_ptr() as usize;
        drop(first);
        let second = black_box(Box::new([2u8; 48]));
        assert_eq!(second.as_ptr() as usize, address);
    }

    #[test]
    fn contents_survive_growing_and_shrinking_through_every_size() {
        let pattern = |length: usize| (0..length).map(|it| (it % 251) as u8);
        let mut bytes = Vec::new();
        for byte in pattern(2 * SIZES * GRAIN) {
            bytes.reserve_exact(1);
            bytes.push(byte);
        }
        while bytes.pop().is_some() {
            bytes.shrink_to_fit();
            assert!(pattern(bytes.len()).eq(bytes.iter().copied()));
        }
    }

    #[test]
    fn a_strictly_aligned_block_is_never_one_of_those_kept() {
        let size = |align| Size::of(Layout::from_size_align(64, align).unwrap());
        assert!(size(GRAIN).is_some());
        assert!(size(2 * GRAIN).is_none());
    }
}
