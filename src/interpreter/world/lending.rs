//! Runs the services that the runtime [lends](crate::interpreter::lent), on copies of their
//! arguments.

use super::{Attempt, Memory, Trap, Word, World, tag};
use crate::common::layout::{self, Kind, WORD};
use crate::common::syntax::number::Number;
use crate::interpreter::lent::failure::{Cause, Failure};
use crate::interpreter::lent::objects::{self, Contents, Fields, Object, Text};
use crate::interpreter::lent::value::Value;
use crate::interpreter::lent::{libm, services};
use crate::languages::prelude::{Primitive, Service};

impl World<'_> {
    /// `None` if the service is not lent. An error will name `who`.
    pub(super) fn borrow(
        &mut self,
        service: Service,
        who: &str,
        arguments: &[Word],
    ) -> Option<Attempt> {
        let code = services::code(service)?;
        let work = || {
            self.pay_for(service, arguments)?;
            let copies = arguments.iter().map(|&word| self.memory.copy_in(word));
            let mut copies: Vec<Value> = copies.collect::<Attempt<_>>()?;
            copies.resize(Primitive::Service(service).signature().most, Value::ABSENT);
            let result = code(&copies);
            if libm::WAS_WANTED.take() {
                return Err(Trap::Needs(format!("`{who}` of a complex number")));
            }
            match result {
                Ok(value) => Ok(self.memory.copy_out(value)),
                Err(failure) => Err(self.trap_for(who, &failure)),
            }
        };
        // SAFETY: the result is in the interpreter's own memory.
        Some(unsafe { objects::with_heap(work) })
    }

    fn trap_for(&mut self, who: &str, failure: &Failure) -> Trap {
        let Cause::Primitive { message, irritants, .. } = failure.cause() else {
            unreachable!("no lent service raises an object or calls a procedure")
        };
        let culprit = irritants.first().map(|&it| self.memory.copy_out(it));
        let cause = message.trim_end_matches(", but got").trim_end_matches(':');
        self.blame(who, cause, culprit)
    }
}

impl Memory {
    /// The number that `word` is, if it is one.
    pub fn number(&self, word: Word) -> Attempt<Option<Number>> {
        // SAFETY: the result owns its parts.
        unsafe { objects::with_heap(|| Ok(self.copy_in(word)?.to())) }
    }

    pub fn any_number(&mut self, number: &Number) -> Word {
        // SAFETY: the result is in the interpreter's own memory.
        unsafe { objects::with_heap(|| self.copy_out(number.clone().into())) }
    }

    fn copy_in(&self, word: Word) -> Attempt<Value> {
        if tag(word) != layout::OBJECT_TAG {
            return Ok(objects::value(word));
        }
        let among = |kinds: &[Kind]| kinds.iter().copied().find(|&kind| self.has_kind(word, kind));
        Ok(if let Some(kind) = among(&[Kind::Flonum, Kind::PositiveBignum, Kind::NegativeBignum]) {
            let positions = 1..=(self.payload_bytes(word)? / WORD).max(1);
            let words = positions.map(|position| Ok(self.field(word, position)? as u64));
            Object::with_words(kind, &words.collect::<Attempt<Vec<u64>>>()?).into()
        } else if let Some(kind) = among(&[Kind::Ratio, Kind::Complex]) {
            let half = |position| self.copy_in(self.half(word, position)?);
            Object::with_fields(kind, &[half(1)?, half(2)?]).into()
        } else if self.has_kind(word, Kind::String) {
            Text::of(self.text(word)?.chars()).into()
        } else {
            Object::new(Contents::Foreign(word)).into()
        })
    }

    fn copy_out(&mut self, value: Value) -> Word {
        match value.to().map(Object::contents) {
            None => value.word(),
            Some(&Contents::Foreign(word)) => word,
            Some(Contents::Words(kind, words)) => {
                let bytes = words.iter().flat_map(|word| word.to_le_bytes());
                self.raw(*kind, &Vec::from_iter(bytes))
            }
            Some(Contents::Fields(kind, Fields(halves))) => {
                let [first, second] = halves.map(|half| self.copy_out(half));
                let header = kind.header(2 * WORD as usize);
                self.object(layout::OBJECT_TAG, &[header, first, second])
            }
            Some(Contents::Characters(cells)) => {
                self.string(&String::from_iter(cells.iter().map(|cell| cell.get())))
            }
        }
    }
}
