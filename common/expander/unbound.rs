//! Names that nothing in their scope defines.
//!
//! In a script such a name may be an everyday one. Otherwise it gets a variable with no value, and
//! each use a check. Whether that is a fault or a warning is decided once the whole program is
//! known.

use super::environment::{Meaning, Scope};
use super::primitives::OPERATORS;
use super::{Expander, Expansion};
use crate::common::loader;
use crate::common::parsed::{Binding, Call, Expr, Ref, Visit};
use crate::common::prelude::*;
use crate::common::syntax::datum::Identifier;
use crate::common::syntax::diagnostic::Severity;

/// Looking for near names is slow, and nobody reads this many errors.
const MOST_SUGGESTIONS: usize = 50;

#[derive(Default)]
pub struct Unbound {
    /// For each unit and name, the variable, and the fault of its first use.
    pub names: OrderedMap<(usize, Symbol), (Var, Diagnostic)>,
    /// The variables of those, and of the names that only transformers use.
    pub vars: HashSet<Var>,
    /// Those that an assignment defines.
    pub assigned: HashSet<Var>,
    /// The units that import `(chezscheme)`.
    pub chez_users: HashSet<usize>,
    /// What to say of any in a unit.
    pub hints: HashMap<usize, String>,
    /// The variables that are bound to commands, which count as used.
    pub commands: HashSet<Var>,
    /// Those that evaluated code has used, and that no later form has yet defined or imported.
    pub awaited: HashSet<Var>,
}

impl Expander<'_> {
    /// What `name` means here. In a script that may be a keyword for definitions, or if it
    /// `falls_back`, any everyday meaning.
    pub(super) fn meaning(&mut self, name: Identifier, falls_back: bool) -> Option<Meaning> {
        match self.environment.lookup(name) {
            Some(&meaning) => Some(meaning),
            None if falls_back => self.fallback(name, self.environment.here(), &loader::FALLBACKS),
            None => self.fallback(name, self.environment.here(), &loader::FALLBACKS[..1]),
        }
    }

    pub(super) fn meaning_in(&mut self, name: Identifier, scope: Scope) -> Option<Meaning> {
        let meaning = self.environment.lookup_in(name, scope).copied();
        meaning.or_else(|| self.fallback(name, scope, &loader::FALLBACKS))
    }

    fn fallback(&mut self, name: Identifier, scope: Scope, paths: &[&str]) -> Option<Meaning> {
        if !self.sees_everyday_names(self.environment.home_of(name.mark, scope)) {
            return None;
        }
        paths.iter().find_map(|path| self.built_in(path).get(&name.name).copied())
    }

    fn sees_everyday_names(&self, unit: usize) -> bool {
        self.is_script && self.program == Some(unit)
            || self.session.as_ref().is_some_and(|session| session.interaction == Some(unit))
    }

    /// The variable that stands for an unbound `name`, and the expression that gives its value.
    pub(super) fn unbound_reference(
        &mut self,
        span: Span,
        name: Identifier,
    ) -> Expansion<(Var, Expr)> {
        let key = (self.environment.home(name), name.name);
        let mut fault = Diagnostic::error(span, format!("unbound variable `{}`", name.name));
        let is_keyword = super::advice::is_misplaced_keyword(name.name.as_str());
        let is_open = self.environment.units[key.0].is_open;
        if self.phases.is_early
            && !is_open
            && (self.phases.is_copy || self.sees_everyday_names(key.0) && !is_keyword)
        {
            // The scan may yet come to its definition, and the evaluator checks each use.
            let var = *self
                .phases
                .awaited
                .entry(key)
                .or_insert_with(|| self.context.names.named(name.name));
            self.unbound.vars.insert(var);
            return Ok((var, Expr::reference(span, var)));
        }
        if is_open || self.phases.is_early || !self.is_compiling() {
            if !is_open || is_keyword {
                let near =
                    fault.clone().suggest(name.name.as_str(), self.environment.visible_names());
                fault.hint =
                    self.advice_for(key.0, name.name).or(near.hint.filter(|_| self.is_compiling()));
                return Err(fault);
            }
            // A later form may yet define it.
            let var = self.context.names.named(name.name);
            self.environment.define(key.0, name.name.into(), Meaning::Variable(var));
            self.unbound.awaited.insert(var);
            return Ok((var, Expr::reference(span, var)));
        }
        if !self.unbound.names.contains_key(&key) {
            if self.unbound.names.len() < MOST_SUGGESTIONS {
                fault = fault.suggest(name.name.as_str(), self.environment.visible_names());
            }
            self.unbound.names.insert(key, (self.context.names.named(name.name), fault));
        }
        let var = self.unbound.names[&key].0;
        self.unbound.vars.insert(var);
        let callee = self.library_variable(span, (OPERATORS, "defined-value"));
        let operands =
            vec![Expr::reference(span, var), Expr::constant(span, Immediate::Symbol(name.name))];
        Ok((var, Call { span, callee, operands }.into()))
    }

    pub(super) fn unbound_bindings(&mut self) -> Vec<Binding> {
        let vars =
            Vec::from_iter(self.unbound.names.values().map(|(var, fault)| (*var, fault.span)));
        let bind = |(var, span)| Binding {
            span,
            var,
            init: self.library_variable(span, (OPERATORS, "no-value")),
        };
        vars.into_iter().map(bind).collect()
    }

    /// Makes a fault or a warning of each. `body` and the top-level bindings are the whole program.
    pub(super) fn report_unbound(&mut self, bindings: [&[Binding]; 2], body: &Expr) {
        let mut names = self.unbound.names.clone();
        names.retain(|_, (var, _)| !self.unbound.assigned.contains(var));
        if names.is_empty() {
            return;
        }
        let used = first_uses(bindings.into_iter().flatten(), body, &self.unbound.commands);
        for (count, ((unit, name), (var, mut fault))) in names.into_iter().enumerate() {
            let is_programs = self.program == Some(unit);
            let excuse = match used.get(&var) {
                _ if is_programs && self.linkage.top_level => {
                    Some("it is an error if it is reached before `eval` or `load` defines it")
                }
                _ if self.context.allows_unbound => Some("it is an error if it is reached"),
                None if is_programs && self.is_script => {
                    Some("nothing uses the definition that it is in")
                }
                None => None,
                Some(&span) => {
                    fault.span = span;
                    None
                }
            };
            let advice = (count < MOST_SUGGESTIONS).then(|| self.advice_for(unit, name)).flatten();
            fault.hint = self.unbound.hints.get(&unit).cloned().or(advice).or(fault.hint);
            if let Some(lack) = self.lack_of_chez(unit, name) {
                fault.hint =
                    Some(fault.hint.map_or(lack.clone(), |hint| format!("{hint}\n{lack}")));
            }
            let Some(excuse) = excuse else {
                self.errors.push(fault);
                continue;
            };
            fault.severity = Severity::Warning;
            fault.hint =
                Some(fault.hint.map_or(excuse.to_owned(), |hint| format!("{hint}\n{excuse}")));
            self.context.warnings.push(fault);
        }
    }
}

/// The first place where each variable is used by a command, or by an earlier definition that it
/// uses.
fn first_uses<'a>(
    bindings: impl Iterator<Item = &'a Binding>,
    body: &'a Expr,
    commands: &HashSet<Var>,
) -> HashMap<Var, Span> {
    let mut forms = Vec::new();
    for Binding { var, init, .. } in bindings {
        match commands.contains(var) {
            true => flatten(init, &mut forms),
            false => forms.push((Some(*var), init)),
        }
    }
    flatten(body, &mut forms);
    let mut definitions = HashMap::<Var, Vec<(usize, &Expr)>>::default();
    for (position, &(var, init)) in forms.iter().enumerate() {
        if let Some(var) = var {
            definitions.entry(var).or_default().push((position, init));
        }
    }
    // From the last command back, so that a definition passed over once is never wanted.
    let mut first = HashMap::default();
    for (position, &(_, command)) in
        forms.iter().enumerate().rev().filter(|(_, (var, _))| var.is_none())
    {
        let mut pending = vec![command];
        while let Some(expr) = pending.pop() {
            let mut uses = Uses(Vec::new());
            uses.expr(expr);
            for Ref { span, var } in uses.0 {
                let earliest: &mut Span = first.entry(var).or_insert(span);
                if span.start < earliest.start {
                    *earliest = span;
                }
                let all = definitions.remove(&var).unwrap_or_default().into_iter();
                pending.extend(all.filter(|(at, _)| *at < position).map(|(_, init)| init));
            }
        }
    }
    first
}

/// Adds the parts of `command` to `forms`, each with the variable that it defines again, if any.
fn flatten<'a>(command: &'a Expr, forms: &mut Vec<(Option<Var>, &'a Expr)>) {
    match command {
        Expr::Begin(begin) => {
            begin.effects.iter().chain([&begin.last]).for_each(|part| flatten(part, forms))
        }
        Expr::Set(set) if matches!(set.value, Expr::Lambda(_)) => {
            forms.push((Some(set.var), &set.value))
        }
        Expr::Lambda(_) => {}
        _ => forms.push((None, command)),
    }
}

struct Uses(Vec<Ref>);

impl Visit for Uses {
    fn on_ref(&mut self, reference: &Ref) {
        self.0.push(reference.clone());
    }
}
