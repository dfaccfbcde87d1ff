//! What each identifier means, hygienically.
//!
//! Expanding a macro gives the identifiers of its template a new *mark*. A marked identifier is
//! distinct from every other, so binding it captures nothing of the user's. If nothing binds it,
//! it loses the mark and is looked up where the template is.
//!
//! To expand a library or a transformer in the middle of an expression, the open scopes are put
//! aside.

use super::marks::{Mark, Marks};
pub use super::meanings::{Meaning, Special};
use super::scopes::{Chain, Entry, Kind, Rib, Scopes, TOP};
use crate::common::prelude::*;
use crate::common::syntax::datum::Identifier;

/// A place in the program: a unit (a library or the program itself), and a scope in it.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Scope {
    pub unit: usize,
    pub rib: Rib,
}

impl Scope {
    pub const fn top(unit: usize) -> Self {
        Self { unit, rib: TOP }
    }
}

/// A meaning at the top level of a unit.
struct TopLevel {
    /// The number of the form that gives it, or zero if it is imported before them all.
    position: usize,
    entry: Entry,
}

/// A library, the program itself, or an environment of `eval`.
#[derive(Default)]
pub struct Unit {
    names: OrderedMap<Identifier, Vec<TopLevel>>,
    /// If it is a library.
    pub path: Option<Symbol>,
    /// Its names mean what they do there, unless it has its own.
    pub parent: Option<usize>,
    /// Whether forms come to it one at a time, so that a new meaning replaces the old.
    pub is_open: bool,
    /// The variables that it defines, in order. A second scan of its text finds the same ones.
    pub definitions: Vec<Meaning>,
}

/// What [`Environment::visit`] has put aside.
pub struct Suspended {
    chain: Chain,
    unit: usize,
    position: usize,
    lambdas: usize,
}

pub struct Environment {
    pub units: Vec<Unit>,
    pub scopes: Scopes,
    pub marks: Marks,
    pub unit: usize,
    /// The number of the top-level form being expanded.
    pub position: usize,
    /// How many lambdas enclose the form being expanded.
    pub lambdas: usize,
    /// How many bindings have been made.
    pub bindings: u64,
    /// Counts the things that may hold marks, scopes and macros, and so keep them in use.
    pub lasting: usize,
    /// What definitions in open units have replaced, until [`Self::settle`].
    replaced: Vec<(usize, Identifier, Vec<TopLevel>)>,
}

/// The scope of `(schist core)`, where everything built in has its own name.
pub const CORE: Scope = Scope::top(0);

impl Unit {
    pub fn is_empty(&self) -> bool {
        self.names.is_empty()
    }
}

impl Environment {
    pub fn new() -> Self {
        let mut environment = Self {
            units: vec![Unit::default()],
            lasting: 0,
            bindings: 0,
            replaced: Vec::new(),
            scopes: Scopes::new(),
            marks: Marks::new(),
            unit: CORE.unit,
            position: 0,
            lambdas: 0,
        };
        for (name, meaning) in Meaning::built_in() {
            environment.import(name.into(), meaning);
        }
        environment
    }

    pub fn new_unit(&mut self) -> usize {
        self.units.push(Unit::default());
        self.units.len() - 1
    }

    /// Goes to `scope`, in the top-level form of number `position`.
    pub fn visit(&mut self, scope: Scope, position: usize) -> Suspended {
        let earlier = Suspended {
            chain: std::mem::take(&mut self.scopes.open),
            unit: std::mem::replace(&mut self.unit, scope.unit),
            position: std::mem::replace(&mut self.position, position),
            lambdas: std::mem::take(&mut self.lambdas),
        };
        self.scopes.go_to(scope.rib);
        earlier
    }

    /// Starts an empty unit.
    pub fn visit_new_unit(&mut self) -> Suspended {
        let unit = self.new_unit();
        self.visit(Scope::top(unit), 0)
    }

    pub fn resume(&mut self, earlier: Suspended) {
        self.scopes.open = earlier.chain;
        (self.unit, self.position, self.lambdas) =
            (earlier.unit, earlier.position, earlier.lambdas);
    }

    /// It is good only while it is open.
    pub fn here(&self) -> Scope {
        Scope { unit: self.unit, rib: self.scopes.innermost() }
    }

    /// The same, for good.
    pub fn capture(&mut self) -> Scope {
        self.scopes.keep();
        self.here()
    }

    /// Whether a definition made here is one of the unit's own.
    pub fn is_top_level(&self) -> bool {
        self.scopes.defining() == TOP
    }

    pub fn is_open(&self) -> bool {
        self.units[self.unit].is_open
    }

    /// Opens a scope, and gives the one to go back to.
    pub fn enter(&mut self, kind: Kind) -> Rib {
        let outer = self.scopes.innermost();
        self.scopes.enter(kind);
        outer
    }

    /// Gives `identifier` its first meaning in this unit.
    pub fn import(&mut self, identifier: Identifier, meaning: Meaning) {
        let entry = self.entry(meaning, true);
        self.units[self.unit].names.insert(identifier, vec![TopLevel { position: 0, entry }]);
    }

    /// Binds `identifier` as a definition here does.
    pub fn bind(&mut self, identifier: Identifier, meaning: Meaning) {
        self.add(identifier, meaning, false);
    }

    /// Binds `identifier` as an `import` among the definitions does.
    pub fn bind_import(&mut self, identifier: Identifier, meaning: Meaning) {
        self.add(identifier, meaning, true);
    }

    /// Binds `identifier` in the innermost scope, even if that is a splicing one.
    pub fn bind_keyword(&mut self, identifier: Identifier, meaning: Meaning) {
        let entry = self.entry(meaning, false);
        self.scopes.bind(self.scopes.innermost(), self.marks.key(identifier), entry);
    }

    fn entry(&mut self, meaning: Meaning, is_imported: bool) -> Entry {
        self.bindings += 1;
        Entry { meaning, is_imported, number: self.bindings - 1 }
    }

    fn add(&mut self, identifier: Identifier, meaning: Meaning, is_imported: bool) {
        let entry = self.entry(meaning, is_imported);
        match self.scopes.defining() {
            TOP => self.add_to_unit(self.unit, identifier, entry),
            rib => self.scopes.bind(rib, self.marks.key(identifier), entry),
        }
    }

    /// Binds `identifier` at the top level of `unit`.
    pub fn define(&mut self, unit: usize, identifier: Identifier, meaning: Meaning) {
        let entry = self.entry(meaning, false);
        self.add_to_unit(unit, identifier, entry);
    }

    fn add_to_unit(&mut self, unit: usize, identifier: Identifier, entry: Entry) {
        let key = self.marks.key(identifier);
        let Unit { names, is_open, .. } = &mut self.units[unit];
        let meanings = names.entry(key).or_default();
        if *is_open {
            self.replaced.push((unit, key, std::mem::take(meanings)));
        }
        meanings.push(TopLevel { position: self.position, entry });
        self.lasting += usize::from(key.mark != 0 || entry.meaning.holds_syntax());
    }

    /// What [`Self::settle`] can go back to.
    pub fn unsettled(&self) -> usize {
        self.replaced.len()
    }

    /// Keeps the definitions made in open units `since` then, or else gives their names back their
    /// old meanings.
    pub fn settle(&mut self, since: usize, keeps: bool) {
        for (unit, key, old) in self.replaced.drain(since..).rev().filter(|_| !keeps) {
            let names = &mut self.units[unit].names;
            if old.is_empty() {
                names.swap_remove(&key);
            } else {
                names.insert(key, old);
            }
        }
    }

    /// The unit whose top level `identifier` would be looked up in last.
    pub fn home(&self, identifier: Identifier) -> usize {
        self.home_of(identifier.mark, self.here())
    }

    pub fn home_of(&self, mut mark: u32, mut scope: Scope) -> usize {
        while mark != 0 {
            Mark { old: mark, scope, .. } = self.marks.get(mark);
        }
        scope.unit
    }

    fn meanings(&self, unit: usize, key: Identifier) -> Option<&[TopLevel]> {
        let Unit { names, parent, .. } = &self.units[unit];
        match names.get(&key) {
            Some(meanings) => Some(meanings),
            None => self.meanings((*parent)?, key),
        }
    }

    /// The meaning that a definition in the same scope has already given.
    pub fn bound_here(&self, identifier: Identifier) -> Option<&Meaning> {
        let key = self.marks.key(identifier);
        let entry = match self.scopes.defining() {
            TOP => &self.units[self.unit].names.get(&key)?.last()?.entry,
            rib => self.scopes.own(key, rib)?,
        };
        (!entry.is_imported).then_some(&entry.meaning)
    }

    /// What this unit has imported as `identifier`.
    pub fn imported(&self, identifier: Identifier) -> Option<Meaning> {
        let first = self.meanings(self.unit, self.marks.key(identifier))?.first()?;
        (first.position == 0).then_some(first.entry.meaning)
    }

    pub fn lookup(&self, identifier: Identifier) -> Option<&Meaning> {
        self.lookup_in(identifier, self.here())
    }

    pub fn lookup_in(&self, mut identifier: Identifier, mut scope: Scope) -> Option<&Meaning> {
        loop {
            let (key, mark) = (self.marks.key(identifier), self.marks.get(identifier.mark));
            let global = || Some(self.choose(self.meanings(scope.unit, key)?, scope.unit));
            match self.scopes.find(key, scope.rib).or_else(global) {
                Some(entry) if entry.number >= mark.first_binding => return Some(&entry.meaning),
                _ if identifier.mark == 0 => return None,
                _ => (identifier.mark, scope) = (mark.old, mark.scope),
            }
        }
    }

    /// A top-level name may be redefined, and then each form sees the latest meaning before it.
    /// But a procedure runs later, so in one a definition further on wins over an import.
    /// `redefinitions.rs` looks after a procedure that runs before it.
    fn choose<'a>(&self, meanings: &'a [TopLevel], unit: usize) -> &'a Entry {
        let now = if unit == self.unit { self.position } else { usize::MAX };
        let latest = meanings.iter().rposition(|meaning| meaning.position <= now).unwrap_or(0);
        let looks_ahead = meanings[latest].position == 0 && self.lambdas > 0;
        let later = meanings
            .get(1)
            .filter(|later| looks_ahead && matches!(later.entry.meaning, Meaning::Variable(_)));
        &later.unwrap_or(&meanings[latest]).entry
    }

    pub fn special(&self, datum: &Datum) -> Option<Special> {
        if let Meaning::Special(special) = self.lookup(datum.identifier()?)? {
            Some(*special)
        } else {
            None
        }
    }

    /// Whether `datum` is the auxiliary keyword `special`, which need not have been imported.
    pub fn is_keyword(&self, datum: &Datum, special: Special) -> bool {
        datum.identifier().is_some_and(|name| match self.lookup(name) {
            Some(meaning) => *meaning == Meaning::Special(special),
            None => name.name.as_str() == special.name(),
        })
    }

    /// Whether `used`, here, means what `literal` does in `scope`: `free-identifier=?`.
    pub fn same_meaning(&self, used: Identifier, literal: Identifier, scope: Scope) -> bool {
        match (self.lookup(used), self.lookup_in(literal, scope)) {
            (None, None) => used.name == literal.name,
            (first, second) => first == second,
        }
    }

    /// The names that can be written here.
    pub fn visible_names(&self) -> impl Iterator<Item = &'static str> {
        let units = std::iter::successors(Some(self.unit), |&unit| self.units[unit].parent);
        let all = self.scopes.keys().chain(units.flat_map(|unit| self.units[unit].names.keys()));
        all.filter(|identifier| identifier.mark == 0).map(|identifier| identifier.name.as_str())
    }
}
