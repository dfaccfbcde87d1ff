//! The operations of Essentials of Compilation's languages, as far as its C.
//!
//! Nothing is collected. The heap only seems to be always full, so that a program which allocates
//! more than it has asked room for is caught every time.

use super::memory::UNSET;
use super::{Attempt, Memory, Trap, Word, World, boolean, fixnum, tag};
use crate::common::layout::{self, Kind, TAG_BITS};
use crate::languages::eoc::contract::{Header, TRAPPED, WORD};
use crate::languages::prelude::*;
use std::cell::Cell;

#[derive(Clone, Copy)]
pub enum Deed {
    Primitive(TypedPrimitive),
    /// `vectorof-ref` or `vectorof-set!`, once the code is to check the index itself.
    Unchecked(TypedPrimitive),
    Closure {
        arity: i64,
    },
    /// The operand is the length.
    Allocate {
        arity: Option<i64>,
    },
    Global(RuntimeVariable),
    Return,
    /// Ends the program with its result.
    Finish,
}

#[derive(Default)]
pub(super) struct Heap {
    free: i64,
    end: i64,
    arities: HashMap<Word, i64>,
    /// The object that was allocated last.
    newest: Option<Word>,
}

impl World<'_> {
    pub fn eoc_deed(&mut self, deed: Deed, operands: &[Word]) -> Attempt {
        Ok(match (deed, operands) {
            (Deed::Primitive(primitive), _) => self.eoc_primitive(primitive, operands)?,
            (Deed::Unchecked(primitive), _) => {
                self.eoc_primitive(primitive, operands).map_err(|trap| {
                    let is_out = matches!(trap, Trap::Exit(_));
                    if is_out {
                        Trap::stuck("it uses an index that is out of bounds, with no check")
                    } else {
                        trap
                    }
                })?
            }
            (Deed::Closure { arity }, _) => {
                let closure = self.memory.vector(operands);
                self.heap.arities.insert(closure, arity);
                closure
            }
            (Deed::Allocate { arity }, &[length]) => {
                let object = self.allocate_from_room(self.integer(length)?)?;
                self.heap.arities.extend(arity.map(|arity| (object, arity)));
                object
            }
            (Deed::Global(RuntimeVariable::FromspaceEnd), _) => fixnum(self.heap.end),
            (Deed::Global(_), _) => fixnum(self.heap.free),
            (Deed::Return, &[result]) => result,
            (Deed::Finish, &[result]) => return Err(Trap::Exit(self.integer(result)? as u8)),
            _ => unreachable!("the resolver gives each its operands"),
        })
    }

    fn eoc_primitive(&mut self, primitive: TypedPrimitive, operands: &[Word]) -> Attempt {
        use TypedPrimitive::*;
        let number = match (primitive, operands) {
            (Read, []) => self.read_int()?,
            (Subtract, &[only]) => self.integer(only)?.wrapping_neg(),
            (Subtract, &[left, right]) => self.integer(left)?.wrapping_sub(self.integer(right)?),
            (Add, &[left, right]) => self.integer(left)?.wrapping_add(self.integer(right)?),
            (Multiply, &[left, right]) => self.integer(left)?.wrapping_mul(self.integer(right)?),
            (ArrayLength | VectorLength, &[object]) => self.length(object)?,
            (ProcedureArity, [closure]) if let Some(&arity) = self.heap.arities.get(closure) => {
                arity
            }
            (IsEq, &[left, right]) if Type::Procedure.admits(left) => {
                self.surroundings.caveat.set(Some("whether two functions are `eq?`"));
                return Ok(boolean(left == right));
            }
            (MakeVector, &[length, element]) => {
                let length = within(self.integer(length)?, Header::MOST_ELEMENTS)?;
                let length = usize::try_from(length).map_err(|_| Trap::OutOfMemory)?;
                self.has_room_for(length)?;
                return Ok(self.memory.vector(&vec![element; length]));
            }
            (VectorRef | ArrayRef, &[object, index]) => {
                return self.memory.load(self.slot(object, index)?);
            }
            (VectorSet | ArraySet, &[object, index, value]) => {
                return self.memory.store(self.slot(object, index)?, value).map(|()| layout::VOID);
            }
            (Collect, &[bytes]) => {
                self.check_newest_is_filled()?;
                self.heap.end = self.heap.free.saturating_add(self.integer(bytes)?);
                return Ok(layout::VOID);
            }
            (Exit, _) => return Err(Trap::Exit(TRAPPED)),
            _ => return self.typed_primitive(primitive, operands),
        };
        Ok(self.memory.quoted(&Datum::integer(number)))
    }

    pub fn read_int(&self) -> Attempt<i64> {
        self.surroundings.read_integer().ok_or_else(|| {
            let complaint = b"error: read: there is no integer next in the input\n";
            self.surroundings.complain(&complaint.map(Cell::new));
            Trap::Exit(TRAPPED)
        })
    }

    /// Every integer has 64 bits, so a bignum has one word.
    fn integer(&self, word: Word) -> Attempt<i64> {
        match tag(word) {
            layout::FIXNUM_TAG => Ok(word >> TAG_BITS),
            _ if self.memory.has_kind(word, Kind::PositiveBignum) => self.memory.field(word, 1),
            _ if self.memory.has_kind(word, Kind::NegativeBignum) => {
                self.memory.field(word, 1).map(i64::wrapping_neg)
            }
            _ => Err(Trap::Stuck(format!("it takes {} for an integer", self.memory.brief(word)))),
        }
    }

    fn length(&self, object: Word) -> Attempt<i64> {
        if !Type::Vector.admits(object) {
            return Err(Trap::Stuck(format!("it takes {} for a tuple", self.memory.brief(object))));
        }
        Ok(self.memory.field(object, 0)? >> TAG_BITS)
    }

    fn slot(&self, object: Word, index: Word) -> Attempt {
        Ok(Memory::address(object, 1 + within(self.integer(index)?, self.length(object)?)?))
    }

    fn allocate_from_room(&mut self, length: i64) -> Attempt {
        let (bytes, room) =
            (length.saturating_add(1).saturating_mul(WORD), self.heap.end - self.heap.free);
        if length < 0 || bytes > room {
            let deed =
                format!("it allocates {bytes} bytes, but has made sure of room for only {room}");
            return Err(Trap::Stuck(deed));
        }
        let length = usize::try_from(length).map_err(|_| Trap::OutOfMemory)?;
        self.has_room_for(length)?;
        self.heap.free += bytes;
        Ok(*self.heap.newest.insert(self.memory.vector(&vec![UNSET; length])))
    }

    /// A collector would take whatever is in an empty slot for a value.
    fn check_newest_is_filled(&self) -> Attempt<()> {
        let Some(object) = self.heap.newest else { return Ok(()) };
        match (1..=self.length(object)?).all(|slot| self.memory.field(object, slot).is_ok()) {
            true => Ok(()),
            false => {
                Err(Trap::stuck("it may collect while a new tuple's slots are not yet filled"))
            }
        }
    }
}

/// A number outside its bounds is an error that the program traps.
fn within(number: i64, limit: i64) -> Attempt<i64> {
    if (0..limit).contains(&number) { Ok(number) } else { Err(Trap::Exit(TRAPPED)) }
}
