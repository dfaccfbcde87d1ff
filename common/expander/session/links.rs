//! Finds what the running program has already: its variables, its primitives and its libraries.

use super::Purpose;
use super::manifest::Manifest;
use crate::common::expander::hygiene::{CORE, Operator};
use crate::common::expander::phases::evaluator::{Context, Global};
use crate::common::expander::prelude::*;
use crate::common::expander::program::linkage::PROGRAM;

/// Where the evaluator has each top-level variable.
#[derive(Default)]
pub struct Links {
    pub(super) manifest: Manifest,
    places: HashMap<Var, Global>,
    cell_count: usize,
}

impl Links {
    pub fn put(&mut self, var: Var, place: Global) {
        self.places.insert(var, place);
    }

    pub fn variable_in(&self, cell: usize) -> Option<Var> {
        self.places.iter().find(|(_, place)| **place == Global::Cell(cell)).map(|(&var, _)| var)
    }

    /// Whether the library at `path` was compiled into the running program.
    pub fn has_unit(&self, path: &str) -> bool {
        self.manifest.units.contains_key(path)
    }

    /// From now on, the library at `path` is not the one that was compiled.
    pub fn unlink(&mut self, path: &str) {
        self.manifest.units.remove(path);
    }

    /// A variable that has no place yet gets a cell, unless it stands for a compiled `operator`.
    fn place(&mut self, var: Var, operator: impl FnOnce() -> Option<Operator>) -> Global {
        *self.places.entry(var).or_insert_with(|| {
            if let Some(&index) = operator().and_then(|it| self.manifest.operators.get(&it)) {
                return Global::Constant(index);
            }
            self.cell_count += 1;
            Global::Cell(self.cell_count - 1)
        })
    }
}

impl Expander<'_> {
    /// Whether the evaluator has `var`, or will once the built-in definitions have been run.
    pub(crate) fn is_global(&self, var: Var) -> bool {
        self.session.links.places.contains_key(&var)
            || self.session.open_vars.contains(&var)
            || self.libraries.standard.has(var)
            || self.top_level.unbound.is_awaited(var)
            || self.top_level.is_supplied_last(var)
    }

    /// Whether `var` stands for a name that had no meaning when it was used.
    pub fn is_unbound(&self, var: Var) -> bool {
        self.top_level.unbound.has(var) || self.top_level.unbound.is_awaited(var)
    }

    /// Where the top-level variable `var` is.
    pub fn place(&mut self, var: Var) -> Global {
        self.session.links.place(var, || self.top_level.wrappers.operator_of(var))
    }

    /// The position in the linkage of the procedure for `primitive`, if it has one.
    pub fn linked_primitive(&self, primitive: Primitive) -> Option<usize> {
        self.session.links.manifest.operators.get(&Operator::Primitive(primitive)).copied()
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

    pub fn context_if_loaded(&self, path: &str) -> Option<Context> {
        let unit = match path {
            PROGRAM => self.top_level.unit.or(self.session.interaction)?,
            _ => self.libraries.registry.get(path)?.unit,
        };
        Some(Context { mark: 0, scope: Scope::top(unit), call: 0 })
    }

    /// Gives the definitions of the unit just scanned their compiled variables. Says whether the
    /// library at `path` was compiled, and so has been run.
    pub(crate) fn link(&mut self, path: &str) -> bool {
        let unit = &self.environment.units[self.environment.unit];
        let Links { manifest, places, .. } = &mut self.session.links;
        // The executable of the REPL was compiled with none of the user's libraries.
        let may_be_same =
            self.session.purpose == Purpose::Eval || path == PROGRAM || unit.is_built_in;
        let Some(compiled) = manifest.units.get(path).filter(|_| may_be_same) else { return false };
        let deferred = &mut self.libraries.standard.all;
        for &(position, place) in compiled {
            // A transformer may have defined fewer this time.
            match unit.definitions.get(position) {
                Some(&Meaning::Deferred(index)) => deferred[index].linked = Some(place),
                Some(&Meaning::Variable(var)) => _ = places.insert(var, place),
                _ => {}
            }
        }
        true
    }
}
