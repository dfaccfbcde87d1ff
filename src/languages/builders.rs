//! Shorthands for the forms that passes build most, in each language that has them.

use super::prelude::*;
use super::{
    closures_converted, hoisted, lifted, named, procedure_primitives, purified, sanitized,
    unassigned,
};
use crate::common::parsed::builders::{expression_builders, let_builders};
use crate::common::tables::Counter;

expression_builders!(
    hoisted,
    purified,
    unassigned,
    named,
    sanitized,
    closures_converted,
    procedure_primitives,
    lifted
);
let_builders!(hoisted, unassigned, sanitized, closures_converted, procedure_primitives, lifted);

/// For the languages in which `--stats` adds its counting.
macro_rules! counting_builders {
    ($($language:ident),*) => {$(
        impl super::$language::Expr {
            /// `expr`, after adding `amounts` to the counters.
            pub fn counting(amounts: &[(Counter, i64)], expr: Self) -> Self {
                let span = expr.span();
                let counts = amounts.iter().map(|&(counter, amount)| {
                    let operands = [Immediate::Symbol(Symbol::new(counter.name())), Immediate::Fixnum(amount)];
                    Self::prim(span, Primitive::Count, operands.map(|operand| Self::constant(span, operand)))
                });
                Self::sequence(span, counts.collect(), expr)
            }
        }
    )*};
}

counting_builders!(procedure_primitives, lifted);

impl super::framed::Operand {
    /// The word at `offset` bytes from the stack pointer.
    pub fn stack(span: Span, offset: i64) -> Self {
        super::framed::Memory {
            span,
            width: Width::Qword,
            base: Register::Rsp.into(),
            offset,
            index: None,
            scale: None,
        }
        .into()
    }
}
