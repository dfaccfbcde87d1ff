//! The symbol table. A symbol is an immediate, so it never moves and is never collected.

use crate::convert::FromValue;
use crate::global::{Borrowed, Globals, borrowed, unshared};
use crate::identity::WordHasher;
use crate::program;
use crate::shared::layout::SYMBOL_BYTE;
use crate::shared::tables::Type;
use crate::value::Value;
use std::cell::Cell;
use std::collections::HashMap;
use std::hash::BuildHasherDefault;

/// A position: first among the program's own symbols, then among those made at run time.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Symbol(usize);

static MADE_AT_RUN_TIME: Borrowed<Vec<&str>> = borrowed(Vec::new());
/// Built on first use, so that a program that makes no symbols pays nothing at start-up.
static BY_NAME: Borrowed<Option<HashMap<&str, Symbol, BuildHasherDefault<WordHasher>>>> =
    borrowed(None);

/// A short name as a string holds it, which the shortcut for `symbol->string` copies.
#[derive(Clone, Copy)]
#[repr(C)]
pub struct Spelling {
    symbol: Value,
    bytes: usize,
    characters: [char; 28],
}

pub const SPELLING_COUNT: usize = 512;

/// The spellings that were asked for most lately, by the low bits of the symbol's position.
#[unsafe(export_name = "schist_spellings")]
static SPELLINGS: Globals<Spelling, SPELLING_COUNT> = unshared(
    [const {
        Cell::new(Spelling {
            symbol: Value::fixnum(0),
            bytes: 0,
            characters: ['\0'; _],
        })
    }; _],
);

/// The symbols that strings have lately named, by a hash. Each is one more than a position.
static GUESSES: Globals<usize, 1024> = unshared([const { Cell::new(0) }; _]);

impl Symbol {
    /// [`Self::intern`], for the characters of a string. Most need not be encoded.
    pub fn spelled(characters: &[Cell<char>]) -> Self {
        let mut hash = 0_usize;
        for character in characters {
            hash = hash.wrapping_mul(33) ^ character.get() as usize;
        }
        let guess = &GUESSES[hash % GUESSES.len()];
        if let Some(symbol) = guess.get().checked_sub(1).map(Self)
            && symbol.is_ascii_for(characters)
        {
            return symbol;
        }
        static NAME: Borrowed<String> = borrowed(String::new());
        let mut name = NAME.borrow_mut();
        name.clear();
        name.shrink_to(256);
        name.extend(characters.iter().map(Cell::get));
        let symbol = Self::intern(&name);
        guess.set(symbol.0 + 1);
        symbol
    }

    fn is_ascii_for(self, characters: &[Cell<char>]) -> bool {
        let name = self.name().as_bytes();
        let agree =
            |(&byte, cell): (&u8, &Cell<char>)| byte.is_ascii() && cell.get() == char::from(byte);
        name.len() == characters.len() && name.iter().zip(characters).all(agree)
    }

    /// Keeps what `symbol->string` has given, if it is short.
    pub fn note_spelling(self, text: &[Cell<char>]) {
        let mut spelling = Spelling {
            symbol: self.into(),
            bytes: size_of_val(text),
            characters: ['\0'; _],
        };
        if let Some(characters) = spelling.characters.get_mut(..text.len()) {
            for (character, cell) in characters.iter_mut().zip(text) {
                *character = cell.get();
            }
            SPELLINGS[self.0 % SPELLING_COUNT].set(spelling);
        }
    }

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
