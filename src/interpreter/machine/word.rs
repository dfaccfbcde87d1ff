//! A word, with what the machine knows of where it came from.

use super::{Machine, Operand};
use crate::common::syntax::diagnostic::counted;
use crate::common::terminals::names::stem;
use crate::interpreter::world::{Attempt, Trap};
use crate::languages::prelude::*;
use std::fmt;

const JUNK_BITS: i64 = 0x0BAD_0BAD_0BAD_0000;

#[derive(Clone, Copy)]
pub struct Word {
    pub bits: i64,
    pub kind: Kind,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    Number,
    /// Made from an address in the heap, after this many collections.
    Pointer(u32),
    /// A return address, or what else a frame keeps for its caller.
    Link,
    Junk(Junk),
}

/// What a program may not rely on. Code often moves junk that it never uses, as when it saves a
/// register. So only a use is a fault, and it is put down to the instruction that first read the junk.
#[derive(Clone, Copy, PartialEq)]
pub struct Junk {
    pub cause: Cause,
    pub first_read: Option<(u32, Place)>,
    /// A bit for each of its bytes that has been set since.
    pub set_bytes: u8,
}

/// Each number is the position of an instruction.
#[derive(Clone, Copy, PartialEq)]
pub enum Cause {
    NeverSet,
    /// It was there when the program started.
    Inherited,
    CallerSaved(u32),
    BeneathStackPointer(u32),
    /// It is a pointer to where an object was before this collection.
    Moved(u32),
}

#[derive(Clone, Copy, PartialEq)]
pub enum Place {
    Register(Register),
    Variable(Symbol),
    Memory,
}

impl From<Operand> for Place {
    fn from(operand: Operand) -> Self {
        match operand {
            Operand::Register(Part { register, .. }) | Operand::HighByte(register) => {
                Self::Register(register)
            }
            Operand::Variable(var) => Self::Variable(var.name),
            Operand::Constant(_) | Operand::Memory { .. } => Self::Memory,
        }
    }
}

impl fmt::Display for Place {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Register(register) => write!(out, "`{}`", register.name()),
            Self::Variable(name) => write!(out, "the variable `{}`", stem(name.as_str())),
            Self::Memory => write!(out, "a word of memory"),
        }
    }
}

impl Word {
    pub const UNSET: Self = Self::junk(Cause::NeverSet, 0xFF);

    pub const fn number(bits: i64) -> Self {
        Self { bits, kind: Kind::Number }
    }

    /// Junk with different `serial` numbers has different bits.
    pub const fn junk(cause: Cause, serial: i64) -> Self {
        Self {
            bits: JUNK_BITS + serial,
            kind: Kind::Junk(Junk { cause, first_read: None, set_bytes: 0 }),
        }
    }

    pub fn is_junk(self) -> bool {
        matches!(self.kind, Kind::Junk(_))
    }

    /// Whether the book's collector would follow it. It allows for the tags of the chapter on
    /// dynamic typing.
    pub fn looks_like_pointer(self) -> bool {
        self.bits != 0 && matches!(self.bits & 7, 0 | 2 | 6)
    }
}

impl Machine<'_, '_, '_> {
    /// `word`, once the running instruction has read it from `place`.
    pub(super) fn noted(&self, word: Word, place: Place) -> Word {
        let mut junk = match word.kind {
            Kind::Junk(junk) => junk,
            Kind::Pointer(age)
                if let Some(collection) =
                    self.heap.as_ref().and_then(|it| it.collection_after(age)) =>
            {
                Junk { cause: Cause::Moved(collection), first_read: None, set_bytes: 0 }
            }
            _ => return word,
        };
        junk.first_read.get_or_insert((self.at as u32, place));
        Word { kind: Kind::Junk(junk), ..word }
    }

    /// `word`, which has been [noted](Self::noted), unless it is junk.
    pub(super) fn sound(&mut self, word: Word) -> Attempt<Word> {
        if let Kind::Junk(junk) = word.kind { Err(self.misuse(junk)) } else { Ok(word) }
    }

    fn misuse(&mut self, Junk { cause, first_read, set_bytes }: Junk) -> Trap {
        let (reader, place) =
            first_read.map_or((self.at, Place::Memory), |(at, place)| (at as usize, place));
        let (deed, clue) = match cause {
            _ if set_bytes != 0 => {
                let part = counted(set_bytes.count_ones() as usize, "byte");
                (format!("it reads all of {place}, but has set only {part} of it"), None)
            }
            Cause::NeverSet | Cause::Inherited => {
                (format!("it reads {place}, which was never set"), None)
            }
            Cause::CallerSaved(call) => (
                format!("it reads {place} after a call, but that is a caller-saved register"),
                Some((call, "this call may change it")),
            ),
            Cause::BeneathStackPointer(call) => (
                format!(
                    "it reads {place} that lay beneath the stack pointer during a call, so the frame is too small"
                ),
                Some((call, "this call may overwrite it")),
            ),
            Cause::Moved(collection) => (
                format!(
                    "it reads a pointer from {place}, where it was kept outside the root stack across a collection"
                ),
                Some((collection, "this collection has moved the object")),
            ),
        };
        if let Some((position, part)) = clue {
            self.clue(position as usize, part);
        }
        if reader != self.at {
            self.clue(self.at, "what it has read is used here");
        }
        self.blame(reader, deed)
    }
}
