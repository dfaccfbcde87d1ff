//! The primitives of L5, L4 and the typed language.

use super::{Attempt, Trap, Word, World, boolean, fixnum};
use crate::common::layout::{self, FALSE};
use crate::languages::prelude::*;

impl World<'_> {
    pub fn l5_primitive(&mut self, primitive: L5Primitive, operands: &[Word]) -> Attempt {
        use L5Primitive as P;
        let who = primitive.name();
        let truth = |answer: Word| fixnum((answer != FALSE).into());
        Ok(match (primitive, operands) {
            (P::Add, _) => self.primitive(Primitive::Add, operands)?,
            (P::Subtract, _) => self.primitive(Primitive::Subtract, operands)?,
            (P::Multiply, _) => self.primitive(Primitive::Multiply, operands)?,
            (P::Less, _) => truth(self.primitive(Primitive::Less, operands)?),
            (P::LessOrEqual, _) => truth(self.primitive(Primitive::LessOrEqual, operands)?),
            (P::Equal, _) => truth(self.primitive(Primitive::Equal, operands)?),
            (P::IsArray, _) => truth(self.primitive(Primitive::IsVector, operands)?),
            (P::IsNumber, [_]) => truth(self.service(who, Service::IS_NUMBER, operands)?),
            (P::Print, [_]) => self.service(who, Service::L5_PRINT, operands).map(|_| 0)?,
            (P::NewArray, [_, _]) => self.service(who, Service::NEW_ARRAY, operands)?,
            (P::ArrayRef, _) => self.primitive(Primitive::VectorRef, operands)?,
            (P::ArraySet, _) => self.primitive(Primitive::VectorSet, operands).map(|_| 0)?,
            (P::ArrayLength, _) => self.primitive(Primitive::VectorLength, operands)?,
            _ => return Err(Trap::wrong_operands(who)),
        })
    }

    /// `and` and `or` are not here, since they need not evaluate both operands.
    pub fn typed_primitive(&mut self, primitive: TypedPrimitive, operands: &[Word]) -> Attempt {
        use TypedPrimitive as P;
        let who = primitive.name();
        let scheme = match (primitive, operands) {
            (P::Void, []) => return Ok(layout::VOID),
            (P::Read, []) => return self.service("read", Service::READ_INTEGER, &[]),
            (P::Not, &[truth]) => return Ok(boolean(truth == FALSE)),
            (P::ProcedureArity, &[procedure]) => return self.parameter_count(who, procedure),
            (P::Subtract, &[number]) => return self.primitive(Primitive::Subtract, &[0, number]),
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
            _ => return Err(Trap::wrong_operands(who)),
        };
        self.primitive(scheme, operands)
    }
}
