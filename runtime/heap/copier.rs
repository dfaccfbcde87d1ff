//! Cheney's algorithm: copies what is reachable, using the copies as its work list.

use super::large;
use super::region::Region;
use crate::shared::layout::{self, FORWARDED_BYTE, Kind, PAYLOAD_SHIFT, TAG_MASK};
use crate::shared::tables::ProcedureHeader;
use std::ops::Range;

const WORD: usize = layout::WORD as usize;
/// A bit for each tag that marks a pointer.
const POINTER_TAGS: u32 = 1 << layout::PAIR_TAG
    | 1 << layout::PROCEDURE_TAG
    | 1 << layout::VECTOR_TAG
    | 1 << layout::RECORD_TAG
    | 1 << layout::OBJECT_TAG;

/// One collection. A minor one moves young objects; a major one moves old objects too.
pub struct Copier<const MAJOR: bool> {
    young: Region,
    old: Region,
    /// Where the copies go.
    target: Region,
    /// The executable's own data, which ends below every heap object.
    static_end: usize,
    unscanned: usize,
    next: usize,
    unscanned_large: Vec<Range<usize>>,
}

impl<const MAJOR: bool> Copier<MAJOR> {
    /// Copies start at `next`, in `target`.
    pub fn new(young: Region, old: Region, target: Region, next: usize, static_end: usize) -> Self {
        Self { young, old, target, static_end, unscanned: next, next, unscanned_large: Vec::new() }
    }

    /// Updates the value in `slot`, copying the object that it points to if that must move.
    ///
    /// # Safety
    /// `slot` must hold a value, and `target` must have room for everything that may move.
    #[inline(always)]
    pub unsafe fn trace(&mut self, slot: *mut i64) {
        // SAFETY: the slot holds a value, so if its tag is a pointer's, an object is there.
        unsafe {
            let word = *slot;
            let address = word as usize;
            let moves = self.young.contains(address) || MAJOR && self.old.contains(address);
            if !(moves || MAJOR) || POINTER_TAGS >> (word & TAG_MASK) & 1 == 0 {
                return;
            }
            if moves {
                *slot = self.copy(word);
            } else if address > self.static_end && !self.target.contains(address) {
                let start = address & !(TAG_MASK as usize);
                self.unscanned_large.extend(large::mark(start).map(|bytes| start..start + bytes));
            }
        }
    }

    /// # Safety
    /// `word` must point to an object that this collection moves.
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
                let words = size_in_words(tag, first);
                if words <= 4 {
                    // Copying a little too much is quicker than a loop, and both spaces have slack.
                    copy.add(1).cast::<[i64; 3]>().write(source.add(1).cast::<[i64; 3]>().read());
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

    /// Traces the word at `address`, or skips it and its raw payload. Gives the next address.
    ///
    /// # Safety
    /// As for [`Self::scan`].
    #[inline(always)]
    unsafe fn step(&mut self, address: usize) -> usize {
        // SAFETY: the word is part of an object, so it is a raw header or a value.
        unsafe {
            let word = *(address as *const i64);
            if Kind::is_raw(word) {
                return address + size_in_words(layout::OBJECT_TAG, word) * WORD;
            }
            self.trace(address as *mut i64);
        }
        address + WORD
    }

    /// Traces every value in a range of memory.
    ///
    /// # Safety
    /// The range must hold only values and whole objects.
    pub unsafe fn scan(&mut self, mut range: Range<usize>) {
        while range.start < range.end {
            // SAFETY: passed on from the caller.
            range.start = unsafe { self.step(range.start) };
        }
    }

    /// Copies everything that the roots traced so far lead to, and gives the end of the copies.
    ///
    /// # Safety
    /// As for [`Self::trace`].
    pub unsafe fn finish(mut self) -> usize {
        // SAFETY: the copies and the large objects are whole objects.
        unsafe {
            loop {
                while self.unscanned < self.next {
                    self.unscanned = self.step(self.unscanned);
                }
                let Some(object) = self.unscanned_large.pop() else { return self.next };
                self.scan(object);
            }
        }
    }
}

/// The size of an object other than a pair.
///
/// # Safety
/// `first` must be the first word of an object with this tag.
#[inline(always)]
unsafe fn size_in_words(tag: i64, first: i64) -> usize {
    // SAFETY: a closure starts with its code, and a record with its type. Moving the type
    // overwrites only the type's first word, so the size can be read from either copy.
    unsafe {
        match tag {
            layout::PROCEDURE_TAG => {
                (*(first as *const ProcedureHeader).sub(1)).closure_bytes as usize / WORD
            }
            layout::VECTOR_TAG => 1 + first as usize / WORD,
            layout::RECORD_TAG => {
                1 + *((first - layout::VECTOR_TAG) as *const usize).add(1 + layout::RECORD_TYPE_SIZE) / WORD
            }
            _ => 1 + ((first >> PAYLOAD_SHIFT) as usize).div_ceil(WORD),
        }
    }
}
