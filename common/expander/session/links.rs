//! Finds what the running program has already: its variables, its primitives and its libraries.

use super::{Global, Scope, Session, State};
use crate::common::expander::environment::{CORE, Meaning};
use crate::common::expander::evaluator::Context;
use crate::common::expander::libraries::is_library;
use crate::common::expander::linkage::PROGRAM;
use crate::common::expander::operators::Operator;
use crate::common::expander::shapes::library_path;
use crate::common::parsed::{Binding, Expr};
use crate::common::prelude::*;
use crate::common::syntax::datum::Identifier;
use crate::common::syntax::reader;

impl Session<'_> {
    /// Whether the evaluator has `var`, or will once the built-in definitions have been run.
    pub(in crate::common::expander) fn is_global(&mut self, var: Var) -> bool {
        let state = self.state();
        state.places.contains_key(&var)
            || state.open_vars.contains(&var)
            || self.deferred_vars.contains(&var)
            || self.unbound.awaited.contains(&var)
            || self.is_supplied_last(var)
    }

    /// Whether `var` stands for a name that had no meaning when it was used.
    pub fn is_unbound(&self, var: Var) -> bool {
        self.unbound.vars.contains(&var) || self.unbound.awaited.contains(&var)
    }

    /// Where the top-level variable `var` is.
    pub fn place(&mut self, var: Var) -> Global {
        if let Some(&place) = self.state().places.get(&var) {
            return place;
        }
        let operator = self.wrappers.iter().find(|(_, wrapper)| wrapper.var == var).map(|it| *it.0);
        let state = self.state();
        let place = match operator.and_then(|operator| state.manifest.operators.get(&operator)) {
            Some(&index) => Global::Constant(index),
            None => {
                state.cell_count += 1;
                Global::Cell(state.cell_count - 1)
            }
        };
        state.places.insert(var, place);
        place
    }

    /// The position in the linkage of the procedure for `primitive`, if it has one.
    pub fn linked_primitive(&mut self, primitive: Primitive) -> Option<usize> {
        self.state().manifest.operators.get(&Operator::Primitive(primitive)).copied()
    }

    /// The context of a template that another expander has compiled into the library at `path`.
    /// Loading that may run transformers.
    pub fn context_of_library(&mut self, path: &str) -> Context {
        if self.context_if_loaded(path).is_none() {
            match path {
                PROGRAM => _ = self.interaction(),
                _ => _ = self.library(Span::BUILT_IN, path),
            }
        }
        self.context_if_loaded(path).unwrap_or(Context { mark: 0, scope: CORE, call: 0 })
    }

    pub fn context_if_loaded(&mut self, path: &str) -> Option<Context> {
        let unit = match path {
            PROGRAM => self.program.or(self.state().interaction)?,
            _ => self.libraries.loaded.get(path)?.unit,
        };
        Some(Context { mark: 0, scope: Scope::top(unit), call: 0 })
    }

    /// How deeply what is expanded may nest.
    pub fn deepest(&self) -> usize {
        self.deepest
    }

    /// Gives the definitions of the unit just scanned their compiled variables. Says whether the
    /// library at `path` was compiled, and so has been run.
    pub(in crate::common::expander) fn link(&mut self, path: &str) -> bool {
        let unit = self.environment.unit;
        let Some(State { manifest, places, links_only_built_ins, .. }) = &mut self.session else {
            return false;
        };
        let is_other = *links_only_built_ins
            && path != PROGRAM
            && !self.libraries.built_in_units.contains(&unit);
        let Some(compiled) = manifest.units.get(path).filter(|_| !is_other) else {
            return false;
        };
        for &(position, place) in compiled {
            // A transformer may have defined fewer this time.
            match self.environment.units[unit].definitions.get(position) {
                Some(&Meaning::Deferred(index)) => self.deferred[index].linked = Some(place),
                Some(&Meaning::Variable(var)) => {
                    self.phases.pending.remove(&var);
                    places.insert(var, place);
                }
                _ => {}
            }
        }
        true
    }

    /// The definition of the library at `path`, if it is in a file of the running program that is
    /// named after another.
    pub(in crate::common::expander) fn kept_definition(&mut self, path: &str) -> Option<Datum> {
        self.session.as_ref()?.files.clone().into_iter().find_map(|(name, text)| {
            let file = self.read(&name, text.as_bytes(), reader::DEEPEST_PROGRAM).ok()?;
            let is_named = |form: &&Datum| {
                form.children().nth(1).is_some_and(|it| library_path(it).is_ok_and(|it| it == path))
            };
            self.state().read[&file].iter().filter(|form| is_library(form)).find(is_named).cloned()
        })
    }

    /// From now on, the library at `path` is not the one that was compiled.
    pub(in crate::common::expander) fn unlink(&mut self, path: &str) {
        if let Some(session) = &mut self.session {
            session.manifest.units.remove(path);
        }
    }

    /// In the interaction environment, gives `name` a variable of its own with the value of the
    /// library's definition `index`. Code that uses it then sees a later definition of the name.
    pub(in crate::common::expander) fn own_copy(
        &mut self,
        name: Identifier,
        index: usize,
    ) -> Option<Var> {
        let unit = self.session.as_ref()?.interaction?;
        // A transformer runs before the steps of the form that it is in.
        if self.environment.home(name) != unit || self.phases.is_early {
            return None;
        }
        let (span, var) = (Span::NONE, self.context.names.named(name.name));
        let init = Expr::reference(span, self.demand(index));
        self.state().copies.push(Binding { span, var, init });
        self.environment.define(unit, name.name.into(), Meaning::Variable(var));
        Some(var)
    }
}
