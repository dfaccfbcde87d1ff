//! The primitives of the Indiana course. Its executables check nothing, but here every misuse is
//! seen.

use super::{Attempt, Trap, Word, World};
use crate::common::layout::{self, TAG_BITS, WORD};
use crate::common::values::failure::Failure;
use crate::languages::prelude::*;

impl World<'_> {
    pub fn course_primitive(&mut self, primitive: CoursePrimitive, operands: &[Word]) -> Attempt {
        use CoursePrimitive as C;
        let who = primitive.name();
        let same = match (primitive, operands) {
            (C::Void, _) => return Ok(layout::VOID),
            (C::MakeVector, [_]) => return self.service(who, Service::MAKE_VECTOR, operands),
            (C::MakeProcedure, &[code, slots]) => {
                self.memory.procedure_at(code)?;
                let slots = self.checked(who, Type::Fixnum, slots)? >> TAG_BITS;
                let closure = self.allocate(layout::PROCEDURE_TAG, 1 + slots.max(0))?;
                self.memory.set_field(closure, 0, code)?;
                return Ok(closure);
            }
            (C::ProcedureCode, &[closure]) => {
                return self.memory.field(self.checked(who, Type::Procedure, closure)?, 0);
            }
            (C::Add | C::Subtract | C::Multiply, &[left, right]) => {
                return self.on_fixnums(primitive, left, right);
            }
            (C::MakeVector | C::MakeProcedure | C::ProcedureCode, _) => {
                return Err(Trap::wrong_operands(who));
            }
            (C::Add | C::Subtract | C::Multiply, _) => return Err(Trap::wrong_operands(who)),
            (C::Cons, _) => Primitive::Cons,
            (C::Car, _) => Primitive::Car,
            (C::Cdr, _) => Primitive::Cdr,
            (C::VectorLength, _) => Primitive::VectorLength,
            (C::VectorRef, _) => Primitive::VectorRef,
            (C::Less, _) => Primitive::Less,
            (C::LessOrEqual, _) => Primitive::LessOrEqual,
            (C::Equal, _) => Primitive::Equal,
            (C::GreaterOrEqual, _) => Primitive::GreaterOrEqual,
            (C::Greater, _) => Primitive::Greater,
            (C::IsEq, _) => Primitive::IsEq,
            (C::IsBoolean, _) => Primitive::IsBoolean,
            (C::IsFixnum, _) => Primitive::IsFixnum,
            (C::IsNull, _) => Primitive::IsNull,
            (C::IsPair, _) => Primitive::IsPair,
            (C::IsVector, _) => Primitive::IsVector,
            (C::IsProcedure, _) => Primitive::IsProcedure,
            (C::SetCar, _) => Primitive::SetCar,
            (C::SetCdr, _) => Primitive::SetCdr,
            (C::VectorSet, _) => Primitive::VectorSet,
            (C::ProcedureRef, _) => Primitive::ProcedureRef,
            (C::ProcedureSet, _) => Primitive::ProcedureSet,
        };
        self.primitive(same, operands)
    }

    /// The course has no bignums.
    fn on_fixnums(&self, primitive: CoursePrimitive, left: Word, right: Word) -> Attempt {
        let who = primitive.name();
        self.checked(who, Type::Fixnum, left)?;
        self.checked(who, Type::Fixnum, right)?;
        let result = match primitive {
            CoursePrimitive::Add => left.checked_add(right),
            CoursePrimitive::Subtract => left.checked_sub(right),
            _ => left.checked_mul(right >> TAG_BITS),
        };
        let overflow = || Failure::new("the result does not fit in a fixnum", &[]).into_cause();
        result.ok_or_else(|| self.failure(who, None, overflow()))
    }

    /// The course's `alloc`. As in its executables, new memory holds zeros.
    pub(super) fn allocate_raw(&mut self, bytes: Word) -> Attempt {
        let Ok(bytes) = usize::try_from(bytes) else {
            return Err(Trap::Stuck(format!("it allocates {bytes} bytes")));
        };
        let words = bytes.div_ceil(WORD as usize);
        self.has_room_for(words)?;
        Ok(self.memory.object(0, &vec![0; words]))
    }
}
