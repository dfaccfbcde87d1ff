//! A major collection: marks the live old objects, and slides them down over the dead ones.
//!
//! **Idea.** Copying them would need their memory twice over. Instead a depth-first search sets a
//! bit for each live *word*. Sliding keeps the order, so an object's new address follows from the
//! number of bits set before it: a table has that count for each 64 words, and one `popcnt` gives
//! the rest. No object needs a forwarding pointer, so a single pass both moves each word and
//! updates it.
//!
//! **Invariants.** While marking, every slot of a marked object has been followed, or is in the
//! current run or a pending one. Marking changes no object, so it may run out of memory safely.
//! While sliding, a word is written no higher than where it was read, and new addresses come from
//! the tables alone, so it does not matter whether an object pointed to has moved yet.
//!
//! **Why it ends.** An object's slots become pending only when it is first marked.
//!
//! **Cost.** Linear in the live words, plus a step for each 64 words of the old space. The tables
//! take a thirty-second of that space. The pending runs take two words for each level of nesting,
//! other than through an object's last slot.
//!
//! The one-pass compaction is that of Kermany and Petrank, "The Compressor: Concurrent,
//! Incremental, and Parallel Compaction", without the concurrency.

use super::large;
use super::sizes::{self, WORD};
use crate::region::Region;
use crate::shared::layout::{self, Kind, TAG_MASK};
use std::ops::Range;

const BITS: usize = u64::BITS as usize;

/// The first phase.
pub struct Marker {
    old: Region,
    /// The end of the executable's own data. Every heap object lies above it.
    static_end: usize,
    marks: Vec<u64>,
    /// Marked memory whose words have yet to be followed.
    pending: Vec<Range<usize>>,
    large: Vec<Range<usize>>,
}

/// The slots of `memory` that hold values.
///
/// # Safety
/// The range must hold only values and whole objects.
pub unsafe fn slots(mut memory: Range<usize>) -> impl Iterator<Item = *mut i64> {
    std::iter::from_fn(move || {
        while memory.start < memory.end {
            let slot = memory.start as *mut i64;
            // SAFETY: the word is a raw header or a value.
            let word = unsafe { *slot };
            if !Kind::is_raw(word) {
                memory.start += WORD;
                return Some(slot);
            }
            memory.start += sizes::with_header(word) * WORD;
        }
        None
    })
}

impl Marker {
    /// `old` is the part of the old space in use. There must be no young objects.
    pub fn new(old: Region, static_end: usize) -> Self {
        Self {
            old,
            static_end,
            marks: vec![0; old.size / WORD / BITS + 2],
            pending: Vec::new(),
            large: Vec::new(),
        }
    }

    /// Marks everything that `root` leads to.
    ///
    /// # Safety
    /// `root` must be a value.
    pub unsafe fn mark_from(&mut self, root: i64) {
        // SAFETY: each pending range is a run of values in a marked object.
        unsafe {
            let mut current = self.mark(root).unwrap_or_default();
            loop {
                if current.is_empty() {
                    let Some(slots) = self.pending.pop() else {
                        return;
                    };
                    current = slots;
                }
                let word = *(current.start as *const i64);
                current.start += WORD;
                if let Some(inside) = self.mark(word) {
                    // Nothing waits for a last slot, so a list of any length takes no room.
                    if !current.is_empty() {
                        self.pending.push(current);
                    }
                    current = inside;
                }
            }
        }
    }

    /// Marks the object that `word` points to, if it is unmarked, and gives its value-holding
    /// words.
    ///
    /// # Safety
    /// `word` must be a value.
    #[inline(always)]
    unsafe fn mark(&mut self, word: i64) -> Option<Range<usize>> {
        let (tag, start) = (word & TAG_MASK, (word & !TAG_MASK) as usize);
        if !layout::is_pointer(word) || start <= self.static_end {
            return None;
        }
        // SAFETY: a pointer outside the executable and the old space is to a large object.
        unsafe {
            let end = if self.old.contains(start) {
                let bit = (start - self.old.start) / WORD;
                if self.marks[bit / BITS] >> (bit % BITS) & 1 == 1 {
                    return None;
                }
                let words = if tag == layout::PAIR_TAG {
                    2
                } else {
                    sizes::in_words(tag, *(start as *const i64))
                };
                self.set_marks(bit, words);
                start + words * WORD
            } else {
                let end = start + large::mark(start)?;
                self.large.push(start..end);
                end
            };
            (tag != layout::OBJECT_TAG || !Kind::is_raw(*(start as *const i64)))
                .then_some(start..end)
        }
    }

    /// Whether the value `word` is sure to survive this collection.
    ///
    /// # Safety
    /// `word` must be a value.
    pub unsafe fn has_reached(&self, word: i64) -> bool {
        let start = (word & !TAG_MASK) as usize;
        if !layout::is_pointer(word) || start <= self.static_end {
            true
        } else if self.old.contains(start) {
            let bit = (start - self.old.start) / WORD;
            self.marks[bit / BITS] >> (bit % BITS) & 1 == 1
        } else {
            // SAFETY: a pointer outside the executable and the old space is to a large object.
            unsafe { large::is_marked(start) }
        }
    }

    #[inline(always)]
    fn set_marks(&mut self, mut bit: usize, mut count: usize) {
        // Nearly every object lies within one element.
        if bit % BITS + count < BITS {
            self.marks[bit / BITS] |= ((1 << count) - 1) << (bit % BITS);
            return;
        }
        while count > 0 {
            let here = count.min(BITS - bit % BITS);
            self.marks[bit / BITS] |= u64::MAX >> (BITS - here) << (bit % BITS);
            (bit, count) = (bit + here, count - here);
        }
    }

    pub fn finish(self) -> Compactor {
        let Self {
            old, marks, large, ..
        } = self;
        let full = marks.iter().take_while(|&&bits| bits == u64::MAX).count() * BITS * WORD;
        let mut next = old.start;
        let mut destinations = vec![0; marks.len()];
        for (destination, bits) in destinations.iter_mut().zip(&marks) {
            *destination = next;
            next += bits.count_ones() as usize * WORD;
        }
        Compactor {
            destinations,
            old,
            moving: Region {
                start: old.start + full,
                size: old.size - full,
            },
            marks,
            large,
        }
    }
}

/// The second phase.
pub struct Compactor {
    old: Region,
    /// Nothing before the first dead word moves, so an old object may keep its address.
    moving: Region,
    marks: Vec<u64>,
    /// Where the first live word that each element of `marks` stands for will go.
    destinations: Vec<usize>,
    large: Vec<Range<usize>>,
}

impl Compactor {
    /// What the value `word` will be once its object has moved.
    #[inline(always)]
    pub fn moved(&self, word: i64) -> i64 {
        if !(self.moving.contains(word as usize) && layout::is_pointer(word)) {
            return word;
        }
        let bit = (word as usize - self.old.start) / WORD;
        let before = (self.marks[bit / BITS] & !(u64::MAX << (bit % BITS))).count_ones() as usize;
        (self.destinations[bit / BITS] + before * WORD) as i64 | word & TAG_MASK
    }

    /// The first word from number `bit` on that is live, or that is dead.
    fn next_with(&self, is_live: bool, bit: usize) -> Option<usize> {
        let flip = if is_live { 0 } else { u64::MAX };
        let mut index = bit / BITS;
        let mut bits = (self.marks[index] ^ flip) & u64::MAX << (bit % BITS);
        while bits == 0 {
            index += 1;
            bits = self.marks.get(index)? ^ flip;
        }
        Some(index * BITS + bits.trailing_zeros() as usize)
    }

    /// Moves the objects and updates their contents, and gives the new end of the old space.
    ///
    /// # Safety
    /// Every root must have been marked from, and be updated by the caller.
    pub unsafe fn slide(&self) -> usize {
        let base = self.old.start as *mut i64;
        let (mut from, mut to) = (0, 0);
        // SAFETY: each run of live words is whole objects, and none is written before it is read.
        unsafe {
            for object in &self.large {
                for slot in slots(object.clone()) {
                    *slot = self.moved(*slot);
                }
            }
            while let Some(start) = self.next_with(true, from) {
                let end = self
                    .next_with(false, start)
                    .expect("the bitmap ends with a spare word");
                from = start;
                while from < end {
                    let word = *base.add(from);
                    if Kind::is_raw(word) {
                        let words = sizes::with_header(word);
                        std::ptr::copy(base.add(from), base.add(to), words);
                        (from, to) = (from + words, to + words);
                    } else {
                        *base.add(to) = self.moved(word);
                        (from, to) = (from + 1, to + 1);
                    }
                }
            }
        }
        self.old.start + to * WORD
    }
}
