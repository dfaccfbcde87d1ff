//! What generated readers are made of.

use crate::common::prelude::*;
use crate::common::syntax::printer::brief;
use crate::common::terminals::notation::expected;

/// The fault of a datum that is none of a nonterminal's `forms`.
pub fn no_such_form(datum: &Datum, nonterminal: &str, forms: &[&str]) -> Diagnostic {
    expected(nonterminal, datum).hint(format!("{nonterminal} is one of:\n{}", forms.join("\n")))
}

/// Reads `datum`, which should have this `shape`, by letting `read` take each of its items.
#[inline(never)]
pub fn read_form<T>(
    datum: &Datum, shape: &'static str, read: fn(&mut Items) -> Option<T>,
) -> Result<T, Diagnostic> {
    let mut items = Items { list: Remainder::of(datum), outer: Vec::new(), shape, fault: None };
    let form = read(&mut items).filter(|_| items.close().is_some());
    form.ok_or_else(|| items.fault.expect("a reader stops only at a fault"))
}

/// A form being read. Each method gives `None` once it has found a fault.
pub struct Items<'a> {
    list: Remainder<'a>,
    /// The lists of the form that this one is inside.
    outer: Vec<Remainder<'a>>,
    shape: &'static str,
    fault: Option<Diagnostic>,
}

/// A list, and what is left of it.
struct Remainder<'a> {
    whole: &'a Datum,
    items: &'a [Datum],
    tail: Option<&'a Datum>,
}

impl<'a> Remainder<'a> {
    fn of(whole: &'a Datum) -> Self {
        let (items, tail) = whole.items_and_tail();
        Self { whole, items, tail }
    }
}

impl<'a> Items<'a> {
    pub fn span(&self) -> Span {
        self.list.whole.span
    }

    fn misshapen<T>(&mut self, fault: Diagnostic) -> Option<T> {
        self.fault = Some(fault.hint(format!("the form here is {}", self.shape)));
        None
    }

    fn next(&mut self) -> Option<&'a Datum> {
        self.list.items.split_off_first().or_else(|| {
            let message = format!("`{}` is missing a part", brief(self.list.whole));
            self.misshapen(Diagnostic::error(self.span(), message))
        })
    }

    pub fn keyword(&mut self, word: &str) -> Option<()> {
        let next = self.next()?;
        if next.name() != Some(word) {
            return self.misshapen(expected(&format!("`{word}`"), next));
        }
        Some(())
    }

    pub fn open(&mut self) -> Option<()> {
        let next = self.next()?;
        if next.list().is_none() {
            return self.misshapen(expected("a list", next));
        }
        self.outer.push(std::mem::replace(&mut self.list, Remainder::of(next)));
        Some(())
    }

    pub fn close(&mut self) -> Option<()> {
        if let Some(extra) = self.list.items.first().or(self.list.tail) {
            let message = format!("`{}` does not belong here", brief(extra));
            return self.misshapen(Diagnostic::error(extra.span, message));
        }
        if let Some(outer) = self.outer.pop() {
            self.list = outer;
        }
        Some(())
    }

    #[inline(never)]
    pub fn one<T: Syntax>(&mut self) -> Option<T> {
        T::read(self.next()?).map_err(|fault| self.fault = Some(fault)).ok()
    }

    /// Reads all the items but the last `reserved`.
    #[inline(never)]
    pub fn all_but<T: Syntax>(&mut self, reserved: usize) -> Option<Vec<T>> {
        let mut all = Vec::with_capacity(self.list.items.len());
        while self.list.items.len() > reserved {
            all.push(self.one()?);
        }
        Some(all)
    }

    /// Reads items for as long as they are meant as `T`s.
    pub fn leading<T: Syntax>(&mut self) -> Option<Vec<T>> {
        self.all_but(self.list.items.iter().skip_while(|item| T::starts(item)).count())
    }

    pub fn optional<T: Syntax>(&mut self, reserved: usize) -> Option<Option<T>> {
        let is_there = self.list.items.len() > reserved && T::starts(&self.list.items[0]);
        if is_there { self.one().map(Some) } else { Some(None) }
    }

    pub fn tail<T: Syntax>(&mut self) -> Option<Option<T>> {
        self.list.items = self.list.tail.take().map_or(&[], std::slice::from_ref);
        self.all_but(0).map(|mut tail| tail.pop())
    }
}
