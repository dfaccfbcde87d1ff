//! Names that nothing in their scope defines.
//!
//! In a script such a name may be an everyday one. Otherwise it gets a variable with no value, and
//! each use a check. Whether that is a fault or a warning is decided once the whole program is
//! known.

use super::environment::Meaning;
use super::{Expander, Expansion};
use crate::datum::Identifier;
use crate::diagnostic::Severity;
use crate::language::parsed::{Binding, Call, Expr, Ref, Visit};
use crate::language::prelude::*;
use crate::loader;

/// Looking for near names is slow, and nobody reads this many errors.
const MOST_SUGGESTIONS: usize = 50;

#[derive(Default)]
pub struct Unbound {
    /// For each unit and name, the variable, and the fault of its first use.
    pub names: OrderedMap<(usize, Symbol), (Var, Diagnostic)>,
    /// What to say of any in a unit.
    pub hints: HashMap<usize, String>,
    /// The variables that are bound to commands, which count as used.
    pub commands: HashSet<Var>,
    /// Those that evaluated code has used, and that no later form has yet defined or imported.
    pub awaited: HashSet<Var>,
}

impl Expander<'_> {
    /// What `name` means here. If it `falls_back`, that may be an everyday meaning.
    pub(super) fn meaning(&mut self, name: Identifier, falls_back: bool) -> Option<Meaning> {
        if let Some(&meaning) = self.environment.lookup(name) {
            return Some(meaning);
        }
        let home = Some(self.environment.home(name));
        let is_interactive = self
            .session
            .as_ref()
            .is_some_and(|session| session.interaction == home);
        if !falls_back || !(is_interactive || self.is_script && self.program == home) {
            return None;
        }
        let mut libraries = loader::FALLBACKS.into_iter();
        libraries.find_map(|path| {
            self.library(Span::BUILT_IN, path)
                .ok()?
                .get(&name.name)
                .copied()
        })
    }

    /// The variable that stands for an unbound `name`, and the expression that gives its value.
    pub(super) fn unbound_reference(
        &mut self,
        span: Span,
        name: Identifier,
    ) -> Expansion<(Var, Expr)> {
        let key = (self.environment.home(name), name.name);
        let mut fault = Diagnostic::error(span, format!("unbound variable `{}`", name.name));
        if self.session.is_some() {
            // A later form may yet define it, and the evaluator checks each use.
            let is_later = self.environment.units[key.0].is_open
                && !super::advice::is_misplaced_keyword(name.name.as_str());
            if !is_later {
                fault.hint = self.advice_for(name.name);
                return Err(fault);
            }
            let var = self.context.names.named(name.name);
            self.environment
                .define(key.0, name.name.into(), Meaning::Variable(var));
            self.unbound.awaited.insert(var);
            return Ok((var, Expr::reference(span, var)));
        }
        if !self.unbound.names.contains_key(&key) {
            if self.unbound.names.len() < MOST_SUGGESTIONS {
                fault = fault.suggest(name.name.as_str(), self.environment.visible_names());
            }
            self.unbound
                .names
                .insert(key, (self.context.names.named(name.name), fault));
        }
        let var = self.unbound.names[&key].0;
        let callee = self.library_procedure(span, "defined-value");
        let operands = vec![
            Expr::reference(span, var),
            Expr::constant(span, Immediate::Symbol(name.name)),
        ];
        Ok((
            var,
            Call {
                span,
                callee,
                operands,
            }
            .into(),
        ))
    }

    pub(super) fn unbound_bindings(&mut self) -> Vec<Binding> {
        let vars = Vec::from_iter(
            self.unbound
                .names
                .values()
                .map(|(var, fault)| (*var, fault.span)),
        );
        let bind = |(var, span)| Binding {
            span,
            var,
            init: self.library_procedure(span, "no-value"),
        };
        vars.into_iter().map(bind).collect()
    }

    /// Makes a fault or a warning of each. `body` and the top-level bindings are the whole program.
    pub(super) fn report_unbound(&mut self, body: &Expr) {
        let names = std::mem::take(&mut self.unbound.names);
        if names.is_empty() {
            return;
        }
        let used = first_uses(&self.bindings, body, &self.unbound.commands);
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
            let advice = (count < MOST_SUGGESTIONS)
                .then(|| self.advice_for(name))
                .flatten();
            fault.hint = self
                .unbound
                .hints
                .get(&unit)
                .cloned()
                .or(advice)
                .or(fault.hint);
            let Some(excuse) = excuse else {
                self.errors.push(fault);
                continue;
            };
            fault.severity = Severity::Warning;
            fault.hint = Some(
                fault
                    .hint
                    .map_or(excuse.to_owned(), |hint| format!("{hint}\n{excuse}")),
            );
            self.context.warnings.push(fault);
        }
    }
}

/// The first place where each variable is used by a command, or by an earlier definition that it
/// uses.
fn first_uses(bindings: &[Binding], body: &Expr, commands: &HashSet<Var>) -> HashMap<Var, Span> {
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
    for (position, &(_, command)) in forms
        .iter()
        .enumerate()
        .rev()
        .filter(|(_, (var, _))| var.is_none())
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
        Expr::Begin(begin) => begin
            .effects
            .iter()
            .chain([&begin.last])
            .for_each(|part| flatten(part, forms)),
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
