//! The way to each of the runtime's services that the interpreters have, and those of no larger
//! family.

use super::memory::CASE_LAMBDA;
use super::{Attempt, Trap, Word, World, boolean, fixnum, tag};
use crate::common::layout::{self, ABSENT, Kind, TAG_BITS, VOID};
use crate::languages::prelude::*;

impl World<'_> {
    pub fn service(&mut self, service: Service, arguments: &[Word]) -> Attempt {
        let given =
            arguments.iter().rposition(|&argument| argument != ABSENT).map_or(0, |last| last + 1);
        let (name, arguments) = (service.name(), &arguments[..given]);
        Ok(match (service, arguments) {
            (Service::FLUSH_AND_EXIT | Service::EMERGENCY_EXIT, &[] | &[layout::TRUE]) => {
                return Err(Trap::Exit(0));
            }
            (Service::FLUSH_AND_EXIT | Service::EMERGENCY_EXIT, &[status]) => {
                return Err(Trap::Exit(if Type::Fixnum.admits(status) {
                    (status >> TAG_BITS) as u8
                } else {
                    1
                }));
            }

            (Service::MAKE_VECTOR, &[length]) => self.make_vector(name, length, fixnum(0))?,
            (Service::MAKE_VECTOR | Service::NEW_ARRAY, &[length, fill]) => {
                self.make_vector(name, length, fill)?
            }
            (Service::IS_EQUAL, &[left, right]) => boolean(self.is_equal(left, right)?),
            (Service::MAKE_CASE_LAMBDA, &[clauses]) => {
                self.memory.object(layout::PROCEDURE_TAG, &[CASE_LAMBDA, clauses])
            }

            (Service::MAJOR_COLLECTION_COUNT, []) => fixnum(0),

            (Service::RAISE, &[object]) => return Err(Trap::Raise(object)),
            (Service::RAISE_ERROR, &[message, irritants]) => {
                return Err(Trap::Raise(self.memory.error_object(message, irritants)));
            }
            (Service::RAISE_ASSERTION, &[message, irritants]) => {
                return Err(Trap::Raise(self.memory.error_object(message, irritants)));
            }
            (Service::RAISE_UNDEFINED, &[message]) => {
                return Err(Trap::Raise(self.memory.error_object(message, layout::NULL)));
            }
            (Service::RAISE_EXPECTED, &[who, phrase, culprit]) => {
                let cause = format!("expected {}", self.memory.text(phrase)?);
                return Err(self.blame(&self.memory.brief(who), &cause, Some(culprit)));
            }
            (Service::HANDLER_RETURNED, _) => {
                return Err(Trap::error("raise", "the handler returned"));
            }
            (Service::IS_ERROR_OBJECT, &[object]) => boolean(self.is_error_object(object)?),
            (Service::ERROR_OBJECT_MESSAGE, &[error]) => self.part_of_error(name, error, 1)?,
            (Service::ERROR_OBJECT_IRRITANTS, &[error]) => self.part_of_error(name, error, 2)?,

            (Service::L5_PRINT, &[value]) => self.print_array(value).map(|()| VOID)?,
            (Service::RAISE_NOT_CLOSURE, &[who, culprit]) => {
                return Err(self.blame(
                    &self.memory.brief(who),
                    "expected a closure",
                    Some(culprit),
                ));
            }
            (Service::RAISE_NOT_ARRAY, &[who, culprit]) => {
                return Err(self.blame(
                    &self.memory.brief(who),
                    "expected an array",
                    Some(culprit),
                ));
            }
            (Service::RAISE_BAD_POSITION, &[who, _, culprit]) => {
                return Err(self.blame(&self.memory.brief(who), "no such position", Some(culprit)));
            }
            (Service::READ_INTEGER, []) => self.read_integer()?,
            (Service::PARAMETER_COUNT, &[procedure]) => self.parameter_count(procedure)?,
            (Service::START_UNCHECKED, []) => VOID,
            (Service::ALLOCATE_UNCHECKED, &[bytes]) => self.allocate_raw(bytes)?,
            (Service::UNCHECKED_RESULT, &[result]) => result,
            _ => {
                let who = name.trim_start_matches('%').trim_start_matches("generic-");
                if let Some(outcome) = self.borrow(service, who, arguments) {
                    return outcome;
                }
                let result = match self.on_sequences(service, who, arguments)? {
                    None => self.on_ports(service, who, arguments)?,
                    found => found,
                };
                result.ok_or_else(|| Trap::Needs(format!("`{who}`")))?
            }
        })
    }

    pub fn checked(&self, who: &str, kind: Type, value: Word) -> Attempt {
        if self.memory.is(kind, value) {
            Ok(value)
        } else {
            Err(self.complain(Complaint::Expected(kind), who, Some(value)))
        }
    }

    pub(super) fn make_vector(&mut self, who: &str, length: Word, fill: Word) -> Attempt {
        if !Type::Fixnum.admits(length) || length < 0 {
            return Err(self.blame(who, "expected a length", Some(length)));
        }
        let length = (length >> TAG_BITS) as usize;
        self.has_room_for(length)?;
        Ok(self.memory.vector(&vec![fill; length]))
    }

    /// An R6RS condition is one too, but what is done with those cannot be interpreted.
    fn is_error_object(&mut self, object: Word) -> Attempt<bool> {
        if tag(object) == layout::RECORD_TAG {
            let mut record_type = self.memory.field(object, 0)?;
            while record_type != layout::FALSE {
                self.spend(1)?;
                let about = self.memory.elements(record_type)?;
                let slot = |index: usize| about.get(index).copied().unwrap_or(layout::FALSE);
                let uid = self.memory.symbol(slot(layout::RECORD_TYPE_UID));
                if uid.map(Symbol::as_str) == Some(layout::CONDITION_UID) {
                    return Err(Trap::Needs("R6RS's conditions".to_owned()));
                }
                record_type = slot(layout::RECORD_TYPE_PARENT);
            }
        }
        Ok(self.memory.is_error(object))
    }

    fn part_of_error(&mut self, who: &str, error: Word, position: i64) -> Attempt {
        if !self.is_error_object(error)? {
            return Err(self.blame(who, "expected an error object", Some(error)));
        }
        if self.memory.field(error, 1)? == ABSENT {
            return Err(Trap::Needs("the wording of the runtime's own errors".to_owned()));
        }
        self.memory.field(error, position)
    }

    /// Two containers that are met again are taken to be equal, which ends any cycle.
    fn is_equal(&mut self, left: Word, right: Word) -> Attempt<bool> {
        let (mut pending, mut met) = (vec![(left, right)], HashSet::default());
        while let Some((left, right)) = pending.pop() {
            self.spend(1)?;
            let memory = &self.memory;
            let both_are = |kind: Kind| memory.has_kind(left, kind) && memory.has_kind(right, kind);
            let agree = if tag(left) == tag(right)
                && matches!(tag(left), layout::PAIR_TAG | layout::VECTOR_TAG)
            {
                let (first, second) = (memory.parts(left)?, memory.parts(right)?);
                if met.insert((left, right)) {
                    pending.extend(first.iter().copied().zip(second.iter().copied()));
                }
                first.len() == second.len()
            } else if both_are(Kind::String) || both_are(Kind::Bytevector) {
                memory.bytes(left)? == memory.bytes(right)?
            } else {
                self.is_eqv(left, right)?
            };
            if !agree {
                return Ok(false);
            }
        }
        Ok(true)
    }
}
