//! Symbols. Each is an immediate, so it never moves. A collection may free its position in the table.

use crate::common::values::{convert::FromValue, gensyms::Stem, host::host, value::Value};
use crate::common::{layout::SYMBOL_BYTE, tables::Type};
use std::cell::Cell;

/// A position in the host's table of names.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Symbol(usize);

impl Symbol {
    pub fn intern(name: &str) -> Self {
        Self(host().intern(name))
    }

    /// [`Self::intern`], for the characters of a string.
    pub fn spelled(name: &[Cell<char>]) -> Self {
        Self(host().intern_characters(name))
    }

    /// A new gensym.
    pub fn generate(stem: Stem) -> Self {
        Self(host().generate_symbol(stem))
    }

    /// Like any part of an object, it must not be kept after the service has returned.
    pub fn name(self) -> &'static str {
        host().symbol_name(self.0)
    }

    /// It stays the same if the symbol is freed and its name is interned again.
    pub fn hash(self) -> usize {
        host().symbol_hash(self.0)
    }

    /// Tells the host what `symbol->string` has given.
    pub fn note_spelling(self, spelling: &[Cell<char>]) {
        host().note_spelling(self.0, spelling);
    }
}

impl FromValue for Symbol {
    const EXPECTED: &'static str = Type::Symbol.phrase();

    fn from_value(value: Value) -> Option<Self> {
        value.payload(SYMBOL_BYTE).map(Self)
    }
}

impl From<Symbol> for Value {
    fn from(symbol: Symbol) -> Self {
        Self::immediate(SYMBOL_BYTE, symbol.0)
    }
}
