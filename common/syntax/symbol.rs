//! Interned strings, so that names are small, copyable and quick to compare.

use crate::common::collections::{HashMap, HashSet};
use serde::{Deserialize, Deserializer, Serialize, Serializer};
use std::fmt;
use std::sync::{LazyLock, PoisonError, RwLock, RwLockWriteGuard};

/// The number that a string gets shows in no output.
static TABLE: LazyLock<RwLock<Table>> = LazyLock::new(RwLock::default);

#[derive(Default)]
struct Table {
    numbers: HashMap<&'static str, Symbol>,
    /// Each text, with the last loan that it is part of, or else [`FOR_GOOD`].
    texts: Vec<(&'static str, u64)>,
    free: Vec<Symbol>,
    loans: u64,
    loan: Option<Loan>,
}

const FOR_GOOD: u64 = 0;

/// The symbols that are asked for during some piece of work. Only these can be freed, and only a
/// running program makes any, since `eval` may meet new names for ever.
pub struct Loan {
    number: u64,
    symbols: Vec<Symbol>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Symbol(u32);

fn table() -> RwLockWriteGuard<'static, Table> {
    TABLE.write().unwrap_or_else(PoisonError::into_inner)
}

impl Symbol {
    pub fn new(text: &str) -> Self {
        let Table { numbers, texts, free, loan, .. } = &mut *table();
        let symbol = numbers.get(text).copied().unwrap_or_else(|| {
            let text = &*Box::leak(Box::<str>::from(text));
            let symbol = free.pop().unwrap_or(Self(texts.len() as u32));
            texts.resize(texts.len().max(symbol.0 as usize + 1), ("", FOR_GOOD));
            texts[symbol.0 as usize] = (text, u64::MAX);
            numbers.insert(text, symbol);
            symbol
        });
        let last = &mut texts[symbol.0 as usize].1;
        match loan {
            None => *last = FOR_GOOD,
            Some(loan) if ![FOR_GOOD, loan.number].contains(last) => {
                *last = loan.number;
                loan.symbols.push(symbol);
            }
            Some(_) => {}
        }
        symbol
    }

    pub fn as_str(self) -> &'static str {
        TABLE.read().unwrap_or_else(PoisonError::into_inner).texts[self.0 as usize].0
    }

    pub fn count() -> usize {
        table().numbers.len()
    }

    /// Starts a loan, and gives the one that it interrupts.
    pub fn start_loan() -> Option<Loan> {
        let table = &mut *table();
        table.loans += 1;
        table.loan.replace(Loan { number: table.loans, symbols: Vec::new() })
    }

    /// Goes back to the `outer` loan, and gives the symbols of the one that has ended.
    pub fn end_loan(outer: Option<Loan>) -> Vec<Self> {
        std::mem::replace(&mut table().loan, outer).map_or(Vec::new(), |loan| loan.symbols)
    }

    /// Frees those that have only been lent, and are not `in_use`.
    ///
    /// # Safety
    /// Nothing may still have the text of any of them.
    pub unsafe fn free_all_but(in_use: &HashSet<Self>) {
        let Table { numbers, texts, free, .. } = &mut *table();
        let first = free.len();
        let is_dead = |it: &Self| texts[it.0 as usize].1 != FOR_GOOD && !in_use.contains(it);
        free.extend(numbers.extract_if(|_, symbol| is_dead(symbol)).map(|(_, symbol)| symbol));
        for symbol in &free[first..] {
            let text = std::mem::take(&mut texts[symbol.0 as usize].0);
            // SAFETY: it was leaked from a box, and by the caller's word this is its last reference.
            drop(unsafe { Box::from_raw(std::ptr::from_ref(text).cast_mut()) });
        }
    }
}

impl fmt::Display for Symbol {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(self.as_str())
    }
}

impl fmt::Debug for Symbol {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(self.as_str())
    }
}

/// By its spelling, since each process numbers its own symbols.
impl Serialize for Symbol {
    fn serialize<S: Serializer>(&self, out: S) -> Result<S::Ok, S::Error> {
        out.serialize_str(self.as_str())
    }
}

impl<'de> Deserialize<'de> for Symbol {
    fn deserialize<D: Deserializer<'de>>(input: D) -> Result<Self, D::Error> {
        <&str>::deserialize(input).map(Self::new)
    }
}
