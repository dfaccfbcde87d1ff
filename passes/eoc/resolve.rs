//! Gives the operations on arrays names of their own, by the type of their first operand.
//!
//! The source spells them as it does those on tuples, but they need other code: an array has another
//! header, and its index is not known until the program runs.
//!
//!     (let ([t.1 (vector (make-vector 2 42))]) (vector-ref (vector-ref t.1 0) 1))
//!  => (let ([t.1 (vector (make-vector 2 42))]) (vectorof-ref (vector-ref t.1 0) 1))

use super::types::ClosureTypes;
use crate::languages::{eoc_closures::*, prelude::*};
use crate::passes::{Context, pass::Outcome};

pub fn resolve(program: Program, _: &mut Context) -> Outcome<Program> {
    Ok(Resolve { types: ClosureTypes::of(&program)? }.program(program))
}

struct Resolve {
    types: ClosureTypes,
}

impl Rewrite for Resolve {
    fn on_prim(&mut self, primitive: TypedPrimitive, operands: Vec<Expr>) -> Expr {
        use TypedPrimitive::*;
        let mut is_on_array = || matches!(self.types.of_expr(&operands[0]), StaticType::Array(_));
        let primitive = match primitive {
            VectorRef if is_on_array() => ArrayRef,
            VectorSet if is_on_array() => ArraySet,
            VectorLength if is_on_array() => ArrayLength,
            other => other,
        };
        expr! { (,primitive ,@(self.exprs(operands))) }
    }
}
