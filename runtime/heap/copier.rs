//! A minor collection: copies the reachable young objects to the end of the old space.
//!
//! **Idea.** Tracing a slot copies the young object that it points to, and leaves the new address
//! in the original's first word, for the other slots that share it. The copies are their own work
//! list: a scan follows the allocation pointer through them, and traces each word. So there is no
//! recursion, and no memory is needed but that for the copies.
//!
//! That alone would copy breadth first, which scatters each tree and reads the young space at
//! random. So from each word the scan *descends*, depth first, as far as a small stack allows.
//! Whatever a descent leaves, the scan comes to later.
//!
//! **Invariant.** The copies before `unscanned` point to no young object. Those from there to
//! `next` may.
//!
//! **Why it ends.** `next` moves only when an object is copied, and none is copied twice, so the
//! scan catches up. Then nothing that is reachable points into the young space.
//!
//! **Cost.** Linear in the roots and the words that survive. Dead objects are never touched.
//!
//! The algorithm is from Cheney, "A Nonrecursive List Compacting Algorithm".

use super::sizes::{self, WORD};
use crate::common::layout::{self, FORWARDED_BYTE, Kind, PAYLOAD_SHIFT, TAG_MASK};
use crate::linux::region::Region;
use std::arch::x86_64::{_MM_HINT_T0, _mm_prefetch};
use std::mem::MaybeUninit;
use std::ops::Range;

/// How many slots can wait in a descent.
const MOST_WAITING: usize = 512;
const LOOKBEHIND: i64 = 512;
/// A descent goes into objects of up to this many words.
const LARGEST_ENTERED: usize = 8;

pub struct Copier {
    young: Region,
    unscanned: usize,
    next: usize,
}

impl Copier {
    /// Copies start at `next`.
    pub fn new(young: Region, next: usize) -> Self {
        Self { young, unscanned: next, next }
    }

    /// Updates the value in `slot`, copying the object that it points to if that is young.
    ///
    /// # Safety
    /// `slot` must hold a value, and the old space must have room for every young object.
    #[inline(always)]
    pub unsafe fn trace(&mut self, slot: *mut i64) {
        // SAFETY: the slot holds a value, so if its tag is a pointer's, an object is there.
        unsafe {
            if self.is_young(*slot) {
                *slot = self.copy(*slot);
            }
        }
    }

    /// # Safety
    /// `word` must point to a young object.
    #[inline(always)]
    unsafe fn copy(&mut self, word: i64) -> i64 {
        let tag = word & TAG_MASK;
        let (source, copy) = ((word - tag) as *mut i64, self.next as *mut i64);
        // SAFETY: the source is a whole object, or its first word says where it went.
        unsafe {
            let first = *source;
            if first & 0xFF == FORWARDED_BYTE {
                return first >> PAYLOAD_SHIFT;
            }
            *copy = first;
            if tag == layout::PAIR_TAG {
                *copy.add(1) = *source.add(1);
                self.next += 2 * WORD;
            } else {
                let words = sizes::in_words(tag, first);
                if words <= 5 {
                    // Copying a little too much is quicker than a loop, and both spaces have slack.
                    copy.add(1).cast::<[i64; 4]>().write(source.add(1).cast::<[i64; 4]>().read());
                } else {
                    std::ptr::copy_nonoverlapping(source, copy, words);
                }
                self.next += words * WORD;
            }
            let moved = copy as i64 | tag;
            *source = moved << PAYLOAD_SHIFT | FORWARDED_BYTE;
            moved
        }
    }

    #[inline(always)]
    fn is_young(&self, word: i64) -> bool {
        self.young.contains(word as usize) && layout::is_pointer(word)
    }

    /// Traces `slot`, and then most of what it leads to.
    ///
    /// # Safety
    /// As for [`Self::trace`], and `slot` must point to a young object.
    #[inline(always)]
    unsafe fn descend(
        &mut self, mut slot: *mut i64, waiting: &mut [MaybeUninit<*mut i64>; MOST_WAITING],
    ) {
        let mut count = 0;
        // SAFETY: the first `count` are slots of copies, and each points to a young object.
        unsafe {
            loop {
                let (word, copy) = (*slot, self.next as *mut i64);
                // The parts of an object were mostly allocated just before it.
                _mm_prefetch::<_MM_HINT_T0>((word - LOOKBEHIND) as *const i8);
                *slot = self.copy(word);
                let words = (self.next - copy as usize) / WORD;
                if words > 0 && count + LARGEST_ENTERED <= MOST_WAITING {
                    if word & TAG_MASK == layout::PAIR_TAG {
                        _mm_prefetch::<_MM_HINT_T0>(*copy.add(1) as *const i8);
                        waiting[count].write(copy.add(1));
                        count += usize::from(self.is_young(*copy.add(1)));
                        if self.is_young(*copy) {
                            slot = copy;
                            continue;
                        }
                    } else if words <= LARGEST_ENTERED && !Kind::is_raw(*copy) {
                        for index in (1..words).rev() {
                            waiting.get_unchecked_mut(count).write(copy.add(index));
                            count += usize::from(self.is_young(*copy.add(index)));
                        }
                    }
                }
                if count == 0 {
                    return;
                }
                count -= 1;
                slot = waiting.get_unchecked(count).assume_init();
            }
        }
    }

    /// Traces every slot in a range of memory.
    ///
    /// # Safety
    /// As for [`Self::trace`], for each slot.
    pub unsafe fn trace_all(&mut self, slots: Range<usize>) {
        for slot in slots.step_by(WORD) {
            // SAFETY: passed on from the caller.
            unsafe { self.trace(slot as *mut i64) };
        }
    }

    /// Copies everything that the roots traced so far lead to.
    ///
    /// # Safety
    /// As for [`Self::trace`].
    #[inline(never)]
    pub unsafe fn scan(&mut self) {
        // A local copy stays in registers.
        let mut this = Self { ..*self };
        let mut waiting = [MaybeUninit::uninit(); MOST_WAITING];
        while this.unscanned < this.next {
            let slot = this.unscanned as *mut i64;
            // SAFETY: the word is part of a copied object, so it is a raw header or a value.
            unsafe {
                if Kind::is_raw(*slot) {
                    this.unscanned += sizes::with_header(*slot) * WORD;
                } else {
                    if this.is_young(*slot) {
                        this.descend(slot, &mut waiting);
                    }
                    this.unscanned += WORD;
                }
            }
        }
        *self = this;
    }

    /// Whether the value `word` is sure to survive this collection.
    ///
    /// # Safety
    /// `word` must be a value that has not been traced.
    pub unsafe fn has_reached(&self, word: i64) -> bool {
        // SAFETY: the word points to an object, whose first word says whether it has moved.
        !self.is_young(word)
            || unsafe { *((word & !TAG_MASK) as *const i64) } & 0xFF == FORWARDED_BYTE
    }

    /// The end of the copies.
    pub fn end(&self) -> usize {
        self.next
    }
}
