//! The primitives of L5, L4 and the typed language.

use super::printer::Style;
use super::{Attempt, Trap, Word, World, boolean, fixnum};
use crate::common::layout::{self, FALSE};
use crate::common::syntax::number::{Number, Real};
use crate::languages::prelude::*;

impl World<'_> {
    pub fn l5_primitive(&mut self, primitive: L5Primitive, operands: &[Word]) -> Attempt {
        use L5Primitive as P;
        let truth = |answer: Word| fixnum((answer != FALSE).into());
        Ok(match (primitive, operands) {
            (P::Add, _) => self.primitive(Primitive::Add, operands)?,
            (P::Subtract, _) => self.primitive(Primitive::Subtract, operands)?,
            (P::Multiply, _) => self.primitive(Primitive::Multiply, operands)?,
            (P::Less, _) => truth(self.primitive(Primitive::Less, operands)?),
            (P::LessOrEqual, _) => truth(self.primitive(Primitive::LessOrEqual, operands)?),
            (P::Equal, _) => truth(self.primitive(Primitive::Equal, operands)?),
            (P::IsArray, _) => truth(self.primitive(Primitive::IsVector, operands)?),
            (P::IsNumber, &[value]) => fixnum(self.memory.number(value)?.is_some().into()),
            (P::Print, &[value]) => self.print_array(value).map(|()| 0)?,
            (P::NewArray, &[length, fill]) => self.make_vector("new-array", length, fill)?,
            (P::ArrayRef, _) => self.primitive(Primitive::VectorRef, operands)?,
            (P::ArraySet, _) => self.primitive(Primitive::VectorSet, operands).map(|_| 0)?,
            (P::ArrayLength, _) => self.primitive(Primitive::VectorLength, operands)?,
            _ => return Err(Trap::wrong_operands(primitive.name())),
        })
    }

    /// `and` and `or` are not here, since they need not evaluate both operands.
    pub fn typed_primitive(&mut self, primitive: TypedPrimitive, operands: &[Word]) -> Attempt {
        use TypedPrimitive as P;
        let scheme = match (primitive, operands) {
            (P::Void, []) => return Ok(layout::VOID),
            (P::Read, []) => return self.read_integer(),
            (P::Not, &[truth]) => return Ok(boolean(truth == FALSE)),
            (P::ProcedureArity, &[procedure]) => return self.parameter_count(procedure),
            (P::Subtract, &[number]) => {
                return self.arithmetic(GenericOperator::Subtract, 0, number);
            }
            (P::Add, _) => Primitive::Add,
            (P::Subtract, _) => Primitive::Subtract,
            (P::Multiply, _) => Primitive::Multiply,
            (P::Less, _) => Primitive::Less,
            (P::LessOrEqual, _) => Primitive::LessOrEqual,
            (P::Greater, _) => Primitive::Greater,
            (P::GreaterOrEqual, _) => Primitive::GreaterOrEqual,
            (P::IsEq, _) => Primitive::IsEqv,
            (P::Vector, _) => Primitive::Vector,
            (P::VectorRef, _) => Primitive::VectorRef,
            (P::VectorSet, _) => Primitive::VectorSet,
            (P::VectorLength, _) => Primitive::VectorLength,
            _ => return Err(Trap::wrong_operands(primitive.name())),
        };
        self.primitive(scheme, operands)
    }

    /// L5's `print`.
    pub(super) fn print_array(&mut self, value: Word) -> Attempt<()> {
        let mut open: OrderedMap<Word, std::vec::IntoIter<Word>> = OrderedMap::default();
        let mut next = Some(value);
        while let Some(value) = next.take() {
            if open.contains_key(&value) {
                self.emit("...")?;
            } else if Type::Vector.admits(value) {
                let items = self.memory.elements(value)?;
                self.emit(&format!("{{s:{}", items.len()))?;
                open.insert(value, items.into_iter());
            } else if self.memory.number(value)?.is_some() {
                self.print(value, Style::Write)?;
            } else {
                self.emit("#<procedure>")?;
            }
            while next.is_none()
                && let Some((_, items)) = open.last_mut()
            {
                next = items.next();
                self.emit(if next.is_some() { ", " } else { "}" })?;
                if next.is_none() {
                    open.pop();
                }
            }
        }
        self.emit("\n")
    }

    pub(super) fn read_integer(&mut self) -> Attempt {
        let all = self.input.bytes();
        let rest = all[self.bytes_read..].trim_ascii_start();
        let token = rest.split(u8::is_ascii_whitespace).next().unwrap_or_default();
        self.bytes_read = all.len() - rest.len() + token.len();
        match Number::parse(&String::from_utf8_lossy(token), 10) {
            Ok(Some(integer @ Number::Real(Real::Integer(_)))) => {
                Ok(self.memory.any_number(&integer))
            }
            _ if token.iter().any(|byte| b";#()[]\"'".contains(byte)) => {
                Err(Trap::Needs("`read` for input other than numbers".to_owned()))
            }
            _ => Err(Trap::error("read", "expected an integer")),
        }
    }

    /// The procedure itself, which is its first argument, does not count.
    pub(super) fn parameter_count(&self, procedure: Word) -> Attempt {
        let code =
            self.memory.field(self.checked("procedure-arity", Type::Procedure, procedure)?, 0)?;
        Ok(fixnum(i64::from(self.memory.procedure_at(code)?.1.required) - 1))
    }
}
