//! What several passes build, and what a template may have in place of a constant.

use super::prelude::*;
use super::{framed, lifted, procedure_primitives, selected};
use crate::common::tables::Counter;

impl From<bool> for Immediate {
    fn from(truth: bool) -> Self {
        Self::Boolean(truth)
    }
}

impl From<i64> for Immediate {
    fn from(number: i64) -> Self {
        Self::Fixnum(number)
    }
}

impl From<usize> for Immediate {
    fn from(index: usize) -> Self {
        Self::index(index)
    }
}

impl From<Symbol> for Immediate {
    fn from(symbol: Symbol) -> Self {
        Self::Symbol(symbol)
    }
}

impl From<&str> for Immediate {
    fn from(name: &str) -> Self {
        Self::Symbol(Symbol::new(name))
    }
}

/// For the languages in which `--stats` adds its counting.
macro_rules! counting {
    ($($language:ident),*) => {$(
        impl $language::Expr {
            /// `expr`, after adding `amounts` to the counters.
            pub fn counting(amounts: &[(Counter, i64)], expr: Self) -> Self {
                let counts = amounts.iter().map(|&(counter, amount)| {
                    $language::expr! { (count! (quote ,(counter.name())) (quote ,amount)) }
                });
                $language::expr! { (begin ,@counts ,expr) }
            }
        }
    )*};
}

counting!(procedure_primitives, lifted);

/// As an operand, a register stands for the whole of itself.
impl From<Register> for selected::Operand {
    fn from(register: Register) -> Self {
        Self::Part(register.part(Width::Qword))
    }
}

impl From<Register> for framed::Operand {
    fn from(register: Register) -> Self {
        Self::Part(register.part(Width::Qword))
    }
}

impl framed::Operand {
    /// The word at `offset` bytes from the stack pointer.
    pub fn stack(offset: i64) -> Self {
        let (width, base) = (Width::Qword, Register::Rsp.into());
        framed::Memory { span: here(), width, base, offset, index: None, scale: None }.into()
    }
}
