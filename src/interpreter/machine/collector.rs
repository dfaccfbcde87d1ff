//! The book's two-space collector, after Cheney.
//!
//! It copies what the roots point to, and then scans the copies for more, so that the new space is
//! its own queue. The header of an object that has been copied is its new address. Any pointer that
//! is not updated has the age of the old space, and is junk to whatever reads it.

use super::heap::Space;
use super::word::{Kind, Place, Word};
use super::{Machine, ROOT_STACK};
use crate::interpreter::world::{Attempt, Trap};
use crate::languages::eoc::contract::{ARGUMENTS, Header, WORD};

/// Where the collector has found a word.
#[derive(Clone, Copy)]
enum Source {
    Root(usize),
    Slot(usize),
    Variable,
}

impl Machine<'_, '_, '_> {
    pub(super) fn collect(&mut self, top: i64, bytes: i64) -> Attempt<()> {
        let (call, count) = (self.at, self.root_count(top)?);
        let wanted = usize::try_from(bytes)
            .map_err(|_| Trap::stuck("it asks `collect` for a negative size"))?;
        let wanted = wanted.div_ceil(WORD as usize);
        self.world.has_room_for(wanted)?;
        let objects =
            self.started_heap()?.space.objects(false).map_err(|(at, deed)| self.blame(at, deed))?;
        self.started_heap()?.start_collection(call);
        self.watch()?;
        let mut work = count + objects.len();

        for slot in 0..count {
            let root = self.roots.get(slot).copied().unwrap_or(Word::UNSET);
            // A prelude that is yet to be written would have cleared it.
            if self.code.frame.is_some() && root.is_junk() {
                continue;
            }
            let forwarded = self.forward(root, &objects, Source::Root(slot))?;
            self.roots[slot] = forwarded;
            self.watch_copy(root)?;
        }
        // Variables have no homes yet, so all are roots. One that holds some other address is left.
        for number in 0..self.activations.len() {
            work += 1 + self.activations[number].variables.len();
            for position in 0..self.activations[number].variables.len() {
                let value = self.activations[number].variables[position];
                if self.old_object(value, &objects).is_some() {
                    self.activations[number].variables[position] =
                        self.forward(value, &objects, Source::Variable)?;
                    self.watch_copy(value)?;
                }
            }
        }
        let mut scan = 0;
        while let Some(header) = self.new_space().words.get(scan).map(|it| Header(it.bits)) {
            for slot in (0..header.length()).filter(|&slot| header.has_pointer_in(slot)) {
                let held = self.new_space().words[scan + 1 + slot];
                self.new_space().words[scan + 1 + slot] =
                    self.forward(held, &objects, Source::Slot(slot))?;
                self.watch_copy(held)?;
            }
            scan += 1 + header.length();
        }

        let heap = self.started_heap()?;
        heap.work += (work + scan) as u64;
        heap.finish_collection(wanted);
        Ok(())
    }

    fn root_count(&mut self, top: i64) -> Attempt<usize> {
        let bytes = top.wrapping_sub(ROOT_STACK);
        let room = self.started_heap()?.root_bytes;
        let fault = match bytes {
            _ if bytes.unsigned_abs() > 1 << 32 => Some("it does not point there".to_owned()),
            ..0 => Some(format!("it is {} bytes beneath the start", -bytes)),
            _ if bytes >= room => {
                Some(format!("it is past the end, as there are only {room} bytes"))
            }
            _ if bytes % WORD != 0 => {
                Some(format!("it is {bytes} bytes up, which is no multiple of 8"))
            }
            _ => None,
        };
        if let Some(fault) = fault {
            self.clue(self.writers[ARGUMENTS[0] as usize], "the argument is set here");
            return Err(Trap::Stuck(format!(
                "the first argument of `collect` must be the top of the root stack, but {fault}"
            )));
        }
        Ok(self
            .code
            .frame
            .map_or((bytes / WORD) as usize, |it| self.activations.len() * it.root_words()))
    }

    fn new_space(&mut self) -> &mut Space {
        &mut self.heap.as_mut().expect("it is being collected").space
    }

    /// Where the object that `word` points to starts, if it is one of the old `objects`.
    fn old_object(&self, word: Word, objects: &[usize]) -> Option<usize> {
        let old =
            self.heap.as_ref()?.old.as_ref().filter(|old| word.kind == Kind::Pointer(old.age))?;
        old.index(word.bits).filter(|index| objects.binary_search(index).is_ok())
    }

    /// What `word`, which the collector has found in `source`, is to become.
    fn forward(&mut self, word: Word, objects: &[usize], source: Source) -> Attempt<Word> {
        let Some(first) = self.old_object(word, objects) else {
            let is_root = matches!(source, Source::Root(_));
            let fault = match word.kind {
                Kind::Number | Kind::Link if !word.looks_like_pointer() => return Ok(word),
                Kind::Junk(junk) if junk.first_read.is_some() => {
                    return self.sound(self.noted(word, Place::Memory));
                }
                Kind::Junk(_) if is_root => "which was never set; a prelude must clear its roots",
                Kind::Junk(_) => {
                    "which was never set; a tuple must be filled before the next is made"
                }
                Kind::Pointer(_) => "which holds an address that is not that of an object",
                Kind::Number | Kind::Link => "which holds a number that is no pointer",
            };
            let place = match source {
                Source::Root(slot) => format!("word {slot} of the root stack"),
                Source::Slot(slot) => format!("slot {slot} of a tuple"),
                Source::Variable => "a variable".to_owned(),
            };
            return Err(Trap::Stuck(format!("the collector follows {place}, {fault}")));
        };
        let heap = self.heap.as_mut().expect("it is being collected");
        let (old, new) = (heap.old.as_mut().expect("it has the object"), &mut heap.space);
        let header = Header(old.words[first].bits);
        if !header.is_forwarding() {
            let (start, size) = (new.free, 1 + header.length());
            new.allocate(size, old.writer(first));
            new.words[start..].copy_from_slice(&old.words[first..first + size]);
            old.words[first] = new.pointer(start);
        }
        Ok(Word { bits: old.words[first].bits | word.bits & (WORD - 1), ..old.words[first] })
    }

    /// Each pointer that the collector has followed is a step of its own.
    fn watch_copy(&mut self, followed: Word) -> Attempt<()> {
        if let Kind::Pointer(_) = followed.kind { self.watch() } else { Ok(()) }
    }
}
