//! Top levels, where a name can have one meaning after another.

use super::{meanings::Meaning, scopes::Entry};
use crate::common::prelude::*;
use crate::common::syntax::datum::Identifier;

/// A library, the program itself, or an environment of `eval`.
#[derive(Default)]
pub struct Unit {
    names: OrderedMap<Identifier, History>,
    /// If it is a library.
    pub path: Option<Symbol>,
    pub is_built_in: bool,
    /// Its names mean what they do there, unless it has its own.
    pub parent: Option<usize>,
    /// Whether forms come to it one at a time, so that a new meaning replaces the old.
    pub is_open: bool,
    /// The variables that it defines, in order. A second scan of its text finds the same ones.
    pub definitions: Vec<Meaning>,
}

impl Unit {
    pub fn keys(&self) -> impl Iterator<Item = &Identifier> {
        self.names.keys()
    }

    pub fn open_over(&mut self, parent: usize) {
        (self.parent, self.is_open) = (Some(parent), true);
    }

    pub(super) fn history(&self, key: Identifier) -> Option<&History> {
        self.names.get(&key)
    }

    pub(super) fn import(&mut self, key: Identifier, entry: Entry) {
        self.names.insert(key, History(vec![(0, entry)]));
    }

    /// If the unit is open, gives what this replaces.
    pub(super) fn define(&mut self, key: Identifier, form: usize, entry: Entry) -> Option<History> {
        let history = self.names.entry(key).or_default();
        let old = self.is_open.then(|| std::mem::take(history));
        history.0.push((form, entry));
        old
    }

    pub(super) fn restore(&mut self, key: Identifier, old: History) {
        if old.0.is_empty() {
            self.names.swap_remove(&key);
        } else {
            self.names.insert(key, old);
        }
    }
}

/// The meanings of one name, each with the number of the form that gives it, or with zero if it is
/// imported before them all.
#[derive(Default)]
pub struct History(Vec<(usize, Entry)>);

impl History {
    pub fn latest(&self) -> Option<&Entry> {
        self.0.last().map(|(_, entry)| entry)
    }

    pub fn first(&self) -> Option<&(usize, Entry)> {
        self.0.first()
    }

    pub fn imported(&self) -> Option<Meaning> {
        if let (0, entry) = self.0.first()? { Some(entry.meaning) } else { None }
    }

    /// Each form sees the latest meaning before it. But a procedure runs later, so in one a
    /// definition further on wins over an import. `redefinitions.rs` looks after a procedure that
    /// runs before it.
    pub fn at(&self, form: usize, is_in_procedure: bool) -> &Entry {
        let latest = self.0.iter().rfind(|(given, _)| *given <= form).unwrap_or(&self.0[0]);
        let looks_ahead = latest.0 == 0 && is_in_procedure;
        match self.0.get(1) {
            Some((_, later @ Entry { meaning: Meaning::Variable(_), .. })) if looks_ahead => later,
            _ => &latest.1,
        }
    }
}
