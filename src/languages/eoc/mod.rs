//! What the languages of Essentials of Compilation are made of: its chapters, its terminals, and
//! the contract between its compilers and their runtime.

mod chapter;
pub mod contract;
mod instructions;

pub use chapter::Chapter;
pub use instructions::{ByteRegister, ConditionCode, Opcode, Suffixed, Verb};

use crate::common::prelude::*;
use crate::common::terminals::notation::{Terminal, keywords};

/// A variable or a function as the source spells it, which several may share.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Name(pub Symbol);

impl Terminal for Name {
    const EXPECTED: &'static str = "a name";

    fn to_datum(&self) -> Datum {
        Datum::symbol(Span::NONE, self.0)
    }

    fn from_datum(datum: &Datum) -> Option<Self> {
        datum.identifier().map(|identifier| Self(identifier.name))
    }
}

keywords!(RuntimeVariable, "a variable of the runtime" {
    FreePointer "free_ptr", FromspaceBegin "fromspace_begin", FromspaceEnd "fromspace_end",
    RootstackBegin "rootstack_begin", RootstackEnd "rootstack_end",
});

keywords!(RuntimeFunction, "a function of the runtime" {
    ReadInt "read_int", PrintInt "print_int", PrintBool "print_bool",
    Initialize "initialize", Collect "collect", Exit "exit",
});

keywords!(Conclusion, "conclusion" {
    Conclusion "conclusion",
});

keywords!(Unfinished, "unfinished" {
    Unfinished "unfinished",
});
