//! The heap, and the check that each object's header tells the truth.

use super::word::{Kind, Word};
use crate::common::syntax::diagnostic::counted;
use crate::languages::eoc::contract::{Header, WORD};
use std::ops::Range;

/// The two spaces take turns.
const SPACES: [i64; 2] = [0x1_0000_0000, 0x2_0000_0000];

pub struct Heap {
    pub space: Space,
    /// The space that is being left, during a collection.
    pub old: Option<Space>,
    pub root_bytes: i64,
    /// In words: what the book's runtime would have, and how far the program has been told that it may go.
    capacity: usize,
    pub end: usize,
    /// Whether nothing has been allocated since the last collection.
    is_fresh: bool,
    /// The position of the call of each collection so far.
    collections: Vec<u32>,
    /// How many words they have looked at.
    pub work: u64,
}

#[derive(Default)]
pub struct Space {
    /// How many collections came before it.
    pub age: u32,
    pub words: Vec<Word>,
    /// The instruction that last wrote each word, or else allocated it.
    writers: Vec<u32>,
    /// Where each allocation starts.
    starts: Vec<usize>,
    pub free: usize,
}

/// The position of the instruction to blame, and what it has done.
pub type Fault = (usize, String);

impl Heap {
    pub fn new(root_bytes: i64, heap_bytes: i64) -> Self {
        let (capacity, (space, old, collections, work)) =
            ((heap_bytes / WORD) as usize, Default::default());
        Self { space, old, root_bytes, capacity, end: capacity, is_fresh: false, collections, work }
    }

    /// The collection that ended the space of this `age`, if one has.
    pub fn collection_after(&self, age: u32) -> Option<u32> {
        self.collections.get(age as usize).copied()
    }

    /// The number of the word at `address`, if the program may use that.
    pub fn index(&self, address: i64) -> Option<usize> {
        self.space.index(address).filter(|&index| index < self.end)
    }

    /// The program is about to see `fromspace_end`. To `provoke` a collection, that says there is no room.
    pub fn choose_end(&mut self, provoke: bool) {
        self.end = if provoke && !self.is_fresh { self.space.free } else { self.capacity };
    }

    pub fn allocate(&mut self, words: usize, instruction: usize) {
        self.space.allocate(words, instruction);
        self.is_fresh &= words == 0;
    }

    pub fn start_collection(&mut self, call: usize) {
        let next = Space { age: self.space.age + 1, ..Space::default() };
        self.old = Some(std::mem::replace(&mut self.space, next));
        self.collections.push(call as u32);
    }

    /// After a provoked collection there is just the room that was asked for, as there might be after any.
    pub fn finish_collection(&mut self, wanted_words: usize) {
        let (was_provoked, needed) = (self.end < self.capacity, self.space.free + wanted_words);
        while self.capacity <= needed {
            self.capacity *= 2;
        }
        self.end = if was_provoked { needed } else { self.capacity };
        (self.old, self.is_fresh) = (None, true);
    }
}

impl Space {
    pub fn pointer(&self, index: usize) -> Word {
        Word {
            bits: SPACES[self.age as usize % 2] + WORD * index as i64,
            kind: Kind::Pointer(self.age),
        }
    }

    /// Of the word that `address` is in.
    pub fn index(&self, address: i64) -> Option<usize> {
        usize::try_from(address.checked_sub(self.pointer(0).bits)?.div_euclid(WORD)).ok()
    }

    /// The words, of which `instruction` is about to write the one at `index`.
    pub fn written_by(&mut self, instruction: usize, index: usize) -> &mut Vec<Word> {
        if let Some(writer) = self.writers.get_mut(index) {
            *writer = instruction as u32;
        }
        &mut self.words
    }

    pub fn writer(&self, index: usize) -> usize {
        self.writers[index] as usize
    }

    pub fn allocate(&mut self, words: usize, instruction: usize) {
        if words > 0 {
            self.starts.push(self.free);
        }
        self.free += words;
        self.words.resize(self.words.len().max(self.free), Word::UNSET);
        self.writers.resize(self.free, instruction as u32);
    }

    pub fn allocations(&self) -> impl DoubleEndedIterator<Item = Range<usize>> + ExactSizeIterator {
        let end = |number: usize| self.starts.get(number + 1).copied().unwrap_or(self.free);
        self.starts.iter().enumerate().map(move |(number, &start)| start..end(number))
    }

    /// Where each object starts, in order. One allocation may hold several, or have words to spare. If
    /// the program `is_over`, the last may have no header yet.
    pub fn objects(&self, is_over: bool) -> Result<Vec<usize>, Fault> {
        let mut objects: Vec<usize> = Vec::new();
        for Range { start, end } in self.allocations() {
            let mut next = start;
            let is_spare = |first: usize| self.words[first..end].iter().all(|it| it.is_junk());
            while next == start && !(is_over && end == self.free) || !is_spare(next) {
                let checked = self.checked_header(next, end);
                if let (Err(_), Some(&before)) = (&checked, objects.last().filter(|_| next > start))
                {
                    let said = counted(Header(self.words[before].bits).length(), "slot");
                    let fault =
                        format!("it gives the object {said}, but {} are filled", end - before - 1);
                    return Err(self.bad_header(before, &fault));
                }
                objects.push(next);
                next += 1 + checked?.length();
            }
        }
        Ok(objects)
    }

    fn bad_header(&self, index: usize, fault: &str) -> Fault {
        (
            self.writer(index),
            format!("it writes a bad tuple header, {:#x}: {fault}", self.words[index].bits),
        )
    }

    /// The header at `index`, of an object that must stop by `end`.
    fn checked_header(&self, index: usize, end: usize) -> Result<Header, Fault> {
        let (header, room) = (Header(self.words[index].bits), end - index - 1);
        let fault = match header.length() {
            _ if self.words[index].is_junk() => {
                return Err((
                    self.writer(index),
                    "it allocates a tuple that is never given a header".to_owned(),
                ));
            }
            _ if header.is_forwarding() => {
                "bit 0 is clear, so the collector will take it for an address".to_owned()
            }
            length if length > room => format!(
                "it gives the object {}, but there is room for {room}",
                counted(length, "slot")
            ),
            length if length > Header::MOST_SLOTS && !header.is_array() => {
                format!("no tuple has {length} slots")
            }
            length => {
                let slots = self.words[index + 1..][..length].iter().enumerate();
                let mut faults = slots.filter_map(|(slot, word)| {
                    match (word.kind, header.has_pointer_in(slot)) {
                        (Kind::Pointer(_), false) => {
                            Some(format!("slot {slot} holds a pointer, but its bit is clear"))
                        }
                        (Kind::Number, true) if word.looks_like_pointer() => Some(format!(
                            "the bit of slot {slot} is set, but that holds {}, which is no pointer",
                            word.bits
                        )),
                        _ => None,
                    }
                });
                let Some(fault) = faults.next() else { return Ok(header) };
                fault
            }
        };
        Err(self.bad_header(index, &fault))
    }
}
