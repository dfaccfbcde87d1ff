//! Tells a compiled program what the identifiers of its templates are bound to, so that
//! `free-identifier=?` needs no expander. `lib/schist/syntax.sld` describes the table.
//!
//! `datum->syntax` can give a template's context to any name, so a row must answer for them all.
//! It stays short by leaving out each name that means what it does at the program's top level.

use crate::common::expander::macros::{Maker, SYNTAX};
use crate::common::expander::prelude::*;
use crate::common::parsed::{Call, Quote, Visit};

/// The contexts in the calls of the procedures that match patterns and fill templates.
struct Contexts {
    procedures: [Option<Var>; 2],
    found: OrderedSet<(u32, Scope)>,
}

impl Visit for Contexts {
    fn on_call(&mut self, call: &Call) {
        if call.callee.as_var().is_some_and(|var| self.procedures.contains(&Some(var)))
            && let [.., Expr::Quote(contexts), _] = &call.operands[..]
        {
            for context in contexts.datum.children() {
                if let [_, mark, unit, rib, maker] =
                    Vec::from_iter(context.children().map_while(Datum::fixnum))[..]
                    && maker == Maker::Compiler as i64
                {
                    self.found
                        .insert((mark as u32, Scope { unit: unit as usize, rib: rib as u32 }));
                }
            }
        }
        self.carry_call(call);
    }
}

/// A meaning, or else the name that has none.
type Referent = Result<Meaning, Symbol>;

impl Expander<'_> {
    fn syntax_variable(&self, name: &str) -> Option<Var> {
        let meaning = self.libraries.registry.get(SYNTAX)?.get(Symbol::new(name))?;
        self.libraries.standard.variable(meaning)
    }

    fn referent(&mut self, name: Symbol, mark: u32, scope: Scope) -> Referent {
        self.meaning_in(Identifier { name, mark }, scope, true).ok_or(name)
    }

    /// Fills in the table, if it is among the program's `bindings`.
    pub(super) fn list_bindings(&mut self, bindings: &mut [Binding], body: &Expr) {
        let table = self.syntax_variable("compiled-bindings");
        let Some(at) = bindings.iter().position(|it| Some(it.var) == table) else { return };
        let procedures = ["syntax-match", "syntax-fill"].map(|name| self.syntax_variable(name));
        let mut contexts = Contexts { procedures, found: OrderedSet::default() };
        for code in bindings.iter().map(|it| &it.init).chain([body]) {
            contexts.expr(code);
        }
        if !contexts.found.is_empty() {
            let here = Scope::top(self.environment.unit);
            let datum = self.at(here, usize::MAX, |this| this.binding_table(&contexts.found));
            bindings[at].init = Quote { span: Span::BUILT_IN, datum }.into();
        }
    }

    fn binding_table(&mut self, contexts: &OrderedSet<(u32, Scope)>) -> Datum {
        let (environment, program) = (&self.environment, self.environment.here());
        let homes: OrderedSet<usize> =
            contexts.iter().map(|&(mark, scope)| environment.home_of(mark, scope)).collect();
        let of_units = || {
            environment
                .units
                .iter()
                .map(|it| it.1)
                .filter(|it| !it.is_built_in)
                .skip(1)
                .flat_map(|it| it.keys())
        };
        let inner = environment.scopes.kept_keys().chain(of_units().filter(|key| key.mark != 0));
        let inner: OrderedSet<Symbol> = inner.map(|key| key.name).collect();
        let all: OrderedSet<Symbol> = of_units().map(|key| key.name).chain(inner.clone()).collect();

        // A referent is known by the first name that it has in the program, or else by a number.
        let mut known = HashMap::<Referent, Datum>::default();
        for &name in &all {
            known.entry(self.referent(name, 0, program)).or_insert(Datum::symbol(Span::NONE, name));
        }
        let mut entry = |name: Symbol, referent: Referent| {
            let number = Datum::integer(known.len() as i64);
            let tag = known.entry(referent).or_insert(number).clone();
            let is_plain = tag.identifier() == Some(name.into());
            (Datum::dotted(Span::NONE, vec![Datum::symbol(Span::NONE, name)], Some(tag)), is_plain)
        };
        let mut tops = HashMap::default();
        for home in homes {
            let entries =
                all.iter().map(|&name| entry(name, self.referent(name, 0, Scope::top(home))));
            let entries = entries.filter(|(_, is_plain)| !is_plain).map(|(entry, _)| entry);
            tops.insert(home, Datum::proper(Span::NONE, entries.collect()));
        }
        let mut rows = Vec::new();
        for &(mark, scope) in contexts {
            let (home, mut locals) = (self.environment.home_of(mark, scope), Vec::new());
            for &name in &inner {
                let referent = self.referent(name, mark, scope);
                if referent != self.referent(name, 0, Scope::top(home)) {
                    locals.push(entry(name, referent).0);
                }
            }
            let key = [mark, scope.unit as u32, scope.rib].map(|it| Datum::integer(it.into()));
            let lists = [Datum::proper(Span::NONE, locals), tops[&home].clone()];
            rows.push(Kind::Vector(key.into_iter().chain(lists).collect()).into());
        }
        Datum::proper(Span::NONE, rows)
    }
}
