//! The rules that can be checked on a program's own types: names are bound, and bound once, and
//! primitives stand in their own contexts.

use super::forms::blame;
use crate::common::terminals::primitives::Context;
use crate::languages::facts::{Fact, Facts};
use crate::languages::prelude::*;
use crate::languages::{Program, normalized};

/// The faults of `program`, which was read from `forms`.
pub fn faults(program: &Program, forms: &Datum, facts: Facts) -> Vec<Diagnostic> {
    let mentions = program.mentions();
    let mut faults = misbound(forms, &mentions.bound_labels, &mentions.used_labels, true);
    if facts.has(Fact::BindsVariables) {
        let must_be_unique = !facts.has(Fact::SetBinds);
        faults.extend(misbound(forms, &mentions.bound_vars, &mentions.used_vars, must_be_unique));
    }
    if facts.has(Fact::Course) {
        let floats = mentions.bound_vars.iter().filter(|var| var.is_float());
        for var in floats {
            let message = format!("`{var}` is not a variable of the course, such as x.1");
            faults.push(Diagnostic::error(Span::NONE, message));
        }
    }
    if let Program::Normalized(program) = program {
        normalized::Visit::program(&mut Contexts(&mut faults), program);
    }
    if faults.is_empty() {
        faults = super::eoc_checks::faults(program, forms);
    }
    faults
}

/// The faults of names that are used and never bound, or bound twice.
fn misbound<N: Syntax + Copy + Eq + std::hash::Hash>(
    forms: &Datum, bound: &[N], used: &OrderedSet<N>, must_be_unique: bool,
) -> Vec<Diagnostic> {
    let mut seen = HashSet::default();
    let twice = Vec::from_iter(bound.iter().filter(|&&name| !seen.insert(name) && must_be_unique));
    let never = used.iter().filter(|name| !seen.contains(name));
    let mut faults = HashMap::default();
    faults.extend(never.map(|name| (name.print().name(), "is not bound anywhere")));
    faults.extend(twice.iter().map(|name| (name.print().name(), "is bound more than once")));
    let mut diagnostics = Vec::new();
    forms.walk(&mut |datum| {
        if let Some(fault) = faults.remove(&datum.name()) {
            diagnostics.push(blame(datum, fault));
        }
    });
    diagnostics
}

/// Finds the primitives that `normalize-context` has left in a context that is not theirs.
struct Contexts<'a>(&'a mut Vec<Diagnostic>);

impl Contexts<'_> {
    fn require(&mut self, prim: &normalized::Prim, context: Context) {
        let noun = |context: Context| match context {
            Context::Value => "a Value",
            Context::Predicate => "a Predicate",
            Context::Effect => "an Effect",
        };
        let own = prim.primitive.signature().context;
        if own != context && !matches!(prim.primitive, Primitive::Service(_)) {
            let (name, own, needed) = (prim.primitive.name(), noun(own), noun(context));
            let message = format!("`{name}` is {own}, but stands where {needed} is needed");
            self.0.push(Diagnostic::error(prim.span, message));
        }
    }
}

impl normalized::Visit for Contexts<'_> {
    fn value(&mut self, value: &normalized::Value) {
        match value {
            normalized::Value::Prim(prim) => self.require(prim, Context::Value),
            _ => self.carry_value(value),
        }
    }

    fn effect(&mut self, effect: &normalized::Effect) {
        match effect {
            normalized::Effect::Prim(prim) => self.require(prim, Context::Effect),
            _ => self.carry_effect(effect),
        }
    }

    fn predicate(&mut self, predicate: &normalized::Predicate) {
        match predicate {
            normalized::Predicate::Prim(prim) => self.require(prim, Context::Predicate),
            _ => self.carry_predicate(predicate),
        }
    }
}
