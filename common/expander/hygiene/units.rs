//! Top levels, where a name can have one meaning after another.

use super::{meanings::Meaning, regions::Handle, scopes::Entry};
use crate::common::prelude::*;
use crate::common::syntax::datum::Identifier;

/// A library, the program itself, or an environment of `eval`.
#[derive(Default)]
pub struct Unit {
    names: OrderedMap<Identifier, History>,
    /// If it is a library.
    pub path: Option<Symbol>,
    pub is_built_in: bool,
    /// The one that owns it.
    pub region: Handle,
    /// Its names mean what they do there, unless it has its own.
    pub parent: Option<usize>,
    /// Whether forms come to it one at a time, so that a new meaning replaces the old.
    pub is_open: bool,
    /// The variables that it defines, in order. A second scan of its text finds the same ones.
    pub definitions: Vec<Meaning>,
}

/// A new meaning for a name, with the number of the form that gives it.
pub struct Change {
    pub form: usize,
    key: Identifier,
    entry: Entry,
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

    /// If the unit is open, gives what this replaces.
    pub(super) fn import(&mut self, key: Identifier, entry: Entry) -> Option<History> {
        let old = self.names.insert(key, History(vec![(0, entry)]));
        self.is_open.then(|| old.unwrap_or_default())
    }

    /// If the unit is open, gives what this replaces.
    pub(super) fn define(&mut self, key: Identifier, form: usize, entry: Entry) -> Option<History> {
        let history = self.names.entry(key).or_default();
        let old = self.is_open.then(|| std::mem::take(history));
        history.0.push((form, entry));
        old
    }

    /// The meanings that its forms give to keywords, or that hide keywords, in order.
    pub fn changes(&self) -> Vec<Change> {
        let mut changes = Vec::new();
        for (&key, History(all)) in self.names.iter().filter(|(key, _)| key.mark == 0) {
            let is_plain = |(form, entry): &&(usize, Entry)| {
                entry.meaning.is_value() && (*form == 0 || !entry.is_imported)
            };
            let later = all.iter().skip_while(is_plain).filter(|(form, _)| *form > 0);
            changes.extend(later.map(|&(form, entry)| Change { form, key, entry }));
        }
        changes.sort_by_key(|change| change.form);
        changes
    }

    /// Takes back its [changes](Self::changes), and gives them.
    pub fn postpone(&mut self) -> Vec<Change> {
        let changes = self.changes();
        for Change { key, .. } in &changes {
            let mut history = std::mem::take(&mut self.names[key]);
            history.0.pop();
            self.restore(*key, history);
        }
        changes
    }

    pub fn apply(&mut self, Change { form, key, entry }: Change) {
        self.names.insert(key, History(vec![(form, entry)]));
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
