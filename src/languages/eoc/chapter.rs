//! The book's chapters, and what each adds to the source language.

use crate::languages::{dialects::TypedPrimitive, extras::Extra};
use clap::ValueEnum;
use std::fmt;

/// In the book's order. Each has the language of those before it, except that arrays are a branch.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord, ValueEnum)]
pub enum Chapter {
    /// Integers and variables
    #[value(aliases = ["var", "lvar"])]
    Variables,
    /// The same language, with register allocation
    #[value(aliases = ["regs", "register-allocation"])]
    Registers,
    /// Booleans and conditionals
    #[value(aliases = ["if", "cond", "lif"])]
    Conditionals,
    /// Loops and assignment
    #[value(aliases = ["while", "lwhile"])]
    Loops,
    /// Tuples and garbage collection
    #[value(aliases = ["tuple", "vectors", "ltup", "lvec"])]
    Tuples,
    /// Tuples, with the challenge of arrays
    #[value(aliases = ["array", "vecof", "larray", "lvecof"])]
    Arrays,
    /// Top-level functions
    #[value(aliases = ["fun", "lfun"])]
    Functions,
    /// Lexically scoped functions
    #[value(alias = "llambda")]
    Lambda,
    /// Lambda, with arrays
    #[default]
    All,
}

impl Chapter {
    pub fn includes(self, other: Self) -> bool {
        other <= self && (other != Self::Arrays || matches!(self, Self::Arrays | Self::All))
    }

    /// Whether a source program may use `primitive`. The challenge of arrays brings in `*`, and the
    /// later chapters keep it.
    pub fn has(self, primitive: TypedPrimitive) -> bool {
        Self::introducing(primitive).is_some_and(|first| self.includes(first))
            || primitive == TypedPrimitive::Multiply && self > Self::Arrays
    }

    /// `None` for a primitive that only a pass can write.
    pub fn introducing(primitive: TypedPrimitive) -> Option<Self> {
        use TypedPrimitive::*;
        Some(match primitive {
            Add | Subtract | Read => Self::Variables,
            Less | LessOrEqual | Greater | GreaterOrEqual | IsEq | And | Or | Not => {
                Self::Conditionals
            }
            Void => Self::Loops,
            Vector | VectorRef | VectorSet | VectorLength => Self::Tuples,
            Multiply | MakeVector => Self::Arrays,
            ProcedureArity => Self::Lambda,
            ArrayRef | ArraySet | ArrayLength | Exit | Collect => return None,
        })
    }

    /// The parts of the grammars that it uses.
    pub fn extras(self) -> &'static [Extra] {
        use Extra::{Arrays, Booleans, Eoc, Functions, Lambdas, Tuples, While};
        match self {
            Self::Variables | Self::Registers => &[Eoc],
            Self::Conditionals => &[Eoc, Booleans],
            Self::Loops => &[Eoc, Booleans, While],
            Self::Tuples => &[Eoc, Booleans, While, Tuples],
            Self::Arrays => &[Eoc, Booleans, While, Tuples, Arrays],
            Self::Functions => &[Eoc, Booleans, While, Tuples, Functions],
            Self::Lambda => &[Eoc, Booleans, While, Tuples, Functions, Lambdas],
            Self::All => &[Eoc, Booleans, While, Tuples, Arrays, Functions, Lambdas],
        }
    }
}

/// As `--chapter` has it.
impl fmt::Display for Chapter {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        self.to_possible_value().map_or(Ok(()), |value| out.write_str(value.get_name()))
    }
}
