//! The symbol table. A symbol is an immediate, so it never moves and is never collected.

use crate::convert::FromValue;
use crate::global::{Borrowed, borrowed};
use crate::identity::WordHasher;
use crate::program;
use crate::shared::layout::SYMBOL_BYTE;
use crate::shared::tables::Type;
use crate::value::Value;
use std::collections::HashMap;
use std::hash::BuildHasherDefault;

/// A position: first among the program's own symbols, then among those made at run time.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Symbol(usize);

static MADE_AT_RUN_TIME: Borrowed<Vec<&str>> = borrowed(Vec::new());
/// Built on first use, so that a program that makes no symbols pays nothing at start-up.
static BY_NAME: Borrowed<Option<HashMap<&str, Symbol, BuildHasherDefault<WordHasher>>>> =
    borrowed(None);

impl Symbol {
    pub fn intern(name: &str) -> Self {
        let known = program::symbols().len();
        let mut by_name = BY_NAME.borrow_mut();
        let by_name = by_name
            .get_or_insert_with(|| (0..known).map(|at| (Self(at).name(), Self(at))).collect());
        if let Some(&symbol) = by_name.get(name) {
            return symbol;
        }
        let mut made = MADE_AT_RUN_TIME.borrow_mut();
        let (name, symbol) = (&*String::from(name).leak(), Self(known + made.len()));
        made.push(name);
        by_name.insert(name, symbol);
        symbol
    }

    pub fn name(self) -> &'static str {
        let known = program::symbols();
        match known.get(self.0) {
            Some(&offset) => program::string(offset),
            None => MADE_AT_RUN_TIME.borrow()[self.0 - known.len()],
        }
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
