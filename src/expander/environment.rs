//! What each identifier means, hygienically.
//!
//! Expanding a macro gives the identifiers of its template a new *mark*. A marked identifier is
//! distinct from every other, so binding it captures nothing of the user's. If nothing binds it,
//! it loses the mark and is looked up where the macro was defined.
//!
//! Expansion is depth first, so the scope of any macro that can be used is still open. A scope is
//! therefore just a depth, and each identifier has one stack of local meanings. To expand a library
//! in the middle of an expression, the open scopes are put aside.

use super::operators::Operator;
use crate::datum::Identifier;
use crate::language::prelude::*;
use crate::language::syntax::keywords;

keywords! {
    /// The syntax that the expander itself knows.
    Special, "a keyword" {
        Quote "quote", Quasiquote "quasiquote", Lambda "lambda", CaseLambda "case-lambda", If "if", Set "set!",
        Begin "begin", Let "let", LetStar "let*", Letrec "letrec", LetrecStar "letrec*", Do "do",
        And "and", Or "or", When "when", Unless "unless", Cond "cond", Case "case",
        Define "define", DefineRecordType "define-record-type", DefineSyntax "define-syntax",
        DefineOpenCoded "define-open-coded", LetSyntax "let-syntax", LetrecSyntax "letrec-syntax",
        SyntaxRules "syntax-rules", SyntaxError "syntax-error",
        Include "include", IncludeCi "include-ci", CondExpand "cond-expand", Features "feature-list",
        Linkage "linkage",
        Else "else", Arrow "=>", Unquote "unquote", UnquoteSplicing "unquote-splicing",
        Ellipsis "...", Underscore "_",
    }
}

#[derive(Clone, Copy, PartialEq)]
pub enum Meaning {
    Variable(Var),
    /// A definition of the standard library, by position in `Expander::deferred`.
    Deferred(usize),
    Operator(Operator),
    Special(Special),
    /// By position in `Expander::macros`.
    Macro(usize),
}

/// A place in the program: a unit (a library or the program itself), and a depth of scopes in it.
#[derive(Clone, Copy)]
pub struct Scope {
    pub unit: usize,
    depth: usize,
}

/// A meaning at the top level of a unit.
struct TopLevel {
    /// The number of the form that defines it, or zero if it is imported.
    position: usize,
    meaning: Meaning,
}

/// A library, the program itself, or an environment of `eval`.
#[derive(Default)]
pub struct Unit {
    names: OrderedMap<Identifier, Vec<TopLevel>>,
    /// Its names mean what they do there, unless it has its own.
    pub parent: Option<usize>,
    /// Whether forms come to it one at a time, so that a new meaning replaces the old.
    pub is_open: bool,
    /// The variables that it defines, in order. A second scan of its text finds the same ones.
    pub definitions: Vec<Meaning>,
}

/// What [`Environment::suspend`] has put aside.
pub struct Suspended {
    locals: HashMap<Identifier, Vec<(usize, Meaning)>>,
    scopes: Vec<Vec<Identifier>>,
    unit: usize,
    position: usize,
    lambdas: usize,
}

pub struct Environment {
    pub units: Vec<Unit>,
    /// Each identifier's local meanings, with their depths, innermost last.
    locals: HashMap<Identifier, Vec<(usize, Meaning)>>,
    /// The identifiers that each open scope binds.
    scopes: Vec<Vec<Identifier>>,
    /// For each mark, the mark that it replaced and the scope of the macro that made it.
    marks: Vec<(u32, Scope)>,
    pub unit: usize,
    /// The number of the top-level form being expanded.
    pub position: usize,
    /// How many lambdas enclose the form being expanded.
    pub lambdas: usize,
    /// Counts the top-level meanings that may hold marks and macros, and so keep them in use.
    pub lasting: usize,
    /// What definitions in open units have replaced, since [`Self::settle`].
    replaced: Vec<(usize, Identifier, Vec<TopLevel>)>,
}

/// The scope of `(schist core)`, where everything built in has its own name.
pub const CORE: Scope = Scope { unit: 0, depth: 0 };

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
            replaced: Vec::new(),
            locals: HashMap::default(),
            scopes: Vec::new(),
            marks: vec![(0, CORE)],
            unit: CORE.unit,
            position: 0,
            lambdas: 0,
        };
        for (name, meaning) in Self::built_in() {
            environment.import(name.into(), meaning);
        }
        environment
    }

    pub fn built_in() -> impl Iterator<Item = (Symbol, Meaning)> {
        let specials = Special::ALL
            .iter()
            .map(|&special| (special.name(), Meaning::Special(special)));
        let operators =
            Operator::all().map(|operator| (operator.name(), Meaning::Operator(operator)));
        specials
            .chain(operators)
            .map(|(name, meaning)| (Symbol::new(name), meaning))
    }

    /// Starts an empty unit, with no scope open.
    pub fn suspend(&mut self) -> Suspended {
        self.units.push(Unit::default());
        Suspended {
            locals: std::mem::take(&mut self.locals),
            scopes: std::mem::take(&mut self.scopes),
            unit: std::mem::replace(&mut self.unit, self.units.len() - 1),
            position: std::mem::take(&mut self.position),
            lambdas: std::mem::take(&mut self.lambdas),
        }
    }

    pub fn resume(&mut self, earlier: Suspended) {
        (self.locals, self.scopes) = (earlier.locals, earlier.scopes);
        (self.unit, self.position, self.lambdas) =
            (earlier.unit, earlier.position, earlier.lambdas);
    }

    pub fn mark_count(&self) -> usize {
        self.marks.len()
    }

    /// Forgets the later marks, which nothing may still have.
    pub fn keep_marks(&mut self, count: usize) {
        self.marks.truncate(count);
        self.locals.clear();
    }

    pub fn here(&self) -> Scope {
        Scope {
            unit: self.unit,
            depth: self.scopes.len(),
        }
    }

    pub fn is_top_level(&self) -> bool {
        self.scopes.is_empty()
    }

    /// Opens a scope, and gives the depth to go back to.
    pub fn enter(&mut self) -> usize {
        self.scopes.push(Vec::new());
        self.scopes.len() - 1
    }

    pub fn leave_to(&mut self, depth: usize) {
        for identifier in self.scopes.drain(depth..).flatten() {
            self.locals.get_mut(&identifier).and_then(Vec::pop);
        }
    }

    pub fn import(&mut self, identifier: Identifier, meaning: Meaning) {
        self.units[self.unit].names.insert(
            identifier,
            vec![TopLevel {
                position: 0,
                meaning,
            }],
        );
    }

    /// Binds `identifier` in the innermost scope, or at the top level if none is open.
    pub fn bind(&mut self, identifier: Identifier, meaning: Meaning) {
        let depth = self.scopes.len();
        if let Some(scope) = self.scopes.last_mut() {
            scope.push(identifier);
            self.locals
                .entry(identifier)
                .or_default()
                .push((depth, meaning));
        } else {
            self.define(self.unit, identifier, meaning);
        }
    }

    /// Binds `identifier` at the top level of `unit`.
    pub fn define(&mut self, unit: usize, identifier: Identifier, meaning: Meaning) {
        let Unit { names, is_open, .. } = &mut self.units[unit];
        let meanings = names.entry(identifier).or_default();
        if *is_open {
            self.replaced
                .push((unit, identifier, std::mem::take(meanings)));
        }
        meanings.push(TopLevel {
            position: self.position,
            meaning,
        });
        self.lasting += usize::from(identifier.mark != 0 || matches!(meaning, Meaning::Macro(_)));
    }

    /// Keeps the latest definitions in open units, or else gives their names back their old
    /// meanings.
    pub fn settle(&mut self, keeps: bool) {
        for (unit, identifier, old) in self.replaced.drain(..).rev().filter(|_| !keeps) {
            let names = &mut self.units[unit].names;
            if old.is_empty() {
                names.swap_remove(&identifier);
            } else {
                names.insert(identifier, old);
            }
        }
    }

    /// The unit whose top level `identifier` would be looked up in last.
    pub fn home(&self, identifier: Identifier) -> usize {
        let (mut mark, mut scope) = (identifier.mark, self.here());
        while mark != 0 {
            (mark, scope) = self.marks[mark as usize];
        }
        scope.unit
    }

    fn meanings(&self, unit: usize, identifier: Identifier) -> Option<&[TopLevel]> {
        let Unit { names, parent, .. } = &self.units[unit];
        match names.get(&identifier) {
            Some(meanings) => Some(meanings),
            None => self.meanings((*parent)?, identifier),
        }
    }

    /// The meaning that the innermost scope, or a definition of this unit, has already given.
    pub fn bound_here(&self, identifier: Identifier) -> Option<&Meaning> {
        if self.is_top_level() {
            let latest = self.units[self.unit].names.get(&identifier)?.last()?;
            return (latest.position > 0).then_some(&latest.meaning);
        }
        let (depth, meaning) = self.locals.get(&identifier)?.last()?;
        (*depth == self.scopes.len()).then_some(meaning)
    }

    /// What this unit has imported as `identifier`.
    pub fn imported(&self, identifier: Identifier) -> Option<Meaning> {
        let first = self.meanings(self.unit, identifier)?.first()?;
        (first.position == 0).then_some(first.meaning)
    }

    /// A mark that stands in for `mark`, for one expansion of a macro defined in `scope`.
    pub fn new_mark(&mut self, mark: u32, scope: Scope) -> u32 {
        self.marks.push((mark, scope));
        self.marks.len() as u32 - 1
    }

    pub fn lookup(&self, identifier: Identifier) -> Option<&Meaning> {
        self.lookup_in(identifier, self.here())
    }

    pub fn lookup_in(&self, mut identifier: Identifier, mut scope: Scope) -> Option<&Meaning> {
        loop {
            let mut locals = self.locals.get(&identifier).into_iter().flatten().rev();
            if let Some((_, meaning)) = locals.find(|(depth, _)| *depth <= scope.depth) {
                return Some(meaning);
            }
            if let Some(meanings) = self.meanings(scope.unit, identifier) {
                return Some(self.choose(meanings, scope.unit));
            }
            if identifier.mark == 0 {
                return None;
            }
            (identifier.mark, scope) = self.marks[identifier.mark as usize];
        }
    }

    /// A top-level name may be redefined, and then each form sees the latest meaning before it.
    /// But a procedure runs later, so in one a definition further on wins over an import.
    /// `redefinitions.rs` looks after a procedure that runs before it.
    fn choose<'a>(&self, meanings: &'a [TopLevel], unit: usize) -> &'a Meaning {
        let now = if unit == self.unit {
            self.position
        } else {
            usize::MAX
        };
        let latest = meanings
            .iter()
            .rposition(|meaning| meaning.position <= now)
            .unwrap_or(0);
        let looks_ahead = meanings[latest].position == 0 && self.lambdas > 0;
        let later = meanings
            .get(1)
            .filter(|later| looks_ahead && matches!(later.meaning, Meaning::Variable(_)));
        &later.unwrap_or(&meanings[latest]).meaning
    }

    pub fn special(&self, datum: &Datum) -> Option<Special> {
        if let Meaning::Special(special) = self.lookup(datum.identifier()?)? {
            Some(*special)
        } else {
            None
        }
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
        let all = self
            .scopes
            .iter()
            .flatten()
            .chain(units.flat_map(|unit| self.units[unit].names.keys()));
        all.filter(|identifier| identifier.mark == 0)
            .map(|identifier| identifier.name.as_str())
    }
}
