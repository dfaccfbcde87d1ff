//! Finds what the running program has already: its variables, its primitives and its libraries.

use super::Purpose;
use super::manifest::Manifest;
use crate::common::expander::hygiene::regions::{Handle, ROOT};
use crate::common::expander::hygiene::{CORE, Operator};
use crate::common::expander::phases::evaluator::{Context, Global};
use crate::common::expander::prelude::*;
use crate::common::expander::program::linkage::PROGRAM;

/// Where the running program has the top-level variables that were compiled.
#[derive(Default)]
pub struct Links {
    pub(super) manifest: Manifest,
    places: HashMap<Var, Global>,
}

impl Links {
    pub fn put(&mut self, var: Var, place: Global) {
        self.places.insert(var, place);
    }

    /// Whether the library at `path` was compiled into the running program.
    pub fn has_unit(&self, path: &str) -> bool {
        self.manifest.units.contains_key(path)
    }

    /// From now on, the library at `path` is not the one that was compiled.
    pub fn unlink(&mut self, path: &str) {
        self.manifest.units.remove(path);
    }
}

impl Expander<'_> {
    /// Whether the evaluator has `var`, or will once the built-in definitions have been run.
    pub(crate) fn is_global(&self, var: Var) -> bool {
        self.session.links.places.contains_key(&var)
            || self.environment.regions.has_cell(var)
            || self.libraries.standard.has(var)
            || self.top_level.unbound.is_awaited(var)
            || self.top_level.is_supplied_last(var)
    }

    /// Whether `var` stands for a name that had no meaning when it was used.
    pub fn is_unbound(&self, var: Var) -> bool {
        self.top_level.unbound.has(var) || self.top_level.unbound.is_awaited(var)
    }

    /// Where the top-level variable `var` is. One that has no place yet gets a cell.
    pub fn place(&mut self, var: Var) -> Global {
        let (links, regions) = (&self.session.links, &mut self.environment.regions);
        if let Some(&place) = links.places.get(&var) {
            return place;
        }
        if regions.has_cell(var) {
            return Global::Cell(regions.cell(var));
        }
        let operator = self.top_level.wrappers.operator_of(var);
        if let Some(&index) = operator.and_then(|it| links.manifest.operators.get(&it)) {
            return Global::Constant(index);
        }
        // It is built in, or else a transformer has used it before its definition.
        let cell = regions.cell(var);
        if self.libraries.standard.has(var) || self.top_level.unbound.has(var) {
            regions.hold(ROOT, cell);
        }
        Global::Cell(cell)
    }

    /// Each variable that has a cell, with that.
    pub fn cells(&self) -> impl Iterator<Item = (Var, Handle)> {
        self.environment.regions.cells()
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

    /// `context`, for a compiled template that was inside local bindings of these `names`.
    pub fn context_losing(&mut self, context: Context, names: &[Symbol]) -> Context {
        let inside = |this: &mut Self| {
            for &name in names {
                this.environment.bind_import(name.into(), Meaning::Lost(name));
            }
            Context { scope: this.environment.capture(), ..context }
        };
        self.at(context.scope, usize::MAX, |this| this.scoped(ScopeKind::Body, inside))
    }

    /// Gives the definitions of the unit just scanned their compiled variables. Says whether the
    /// library at `path` was compiled, and so has been run.
    pub(crate) fn link(&mut self, path: &str) -> bool {
        let unit = &self.environment.units[self.environment.unit];
        let Links { manifest, places, .. } = &mut self.session.links;
        // The executable of the REPL was compiled with none of the user's libraries.
        let may_be_same =
            self.session.purpose == Purpose::Eval || path == PROGRAM || unit.is_built_in;
        let Some((count, compiled)) = manifest.units.get(path).filter(|_| may_be_same) else {
            return false;
        };
        // The positions would name the wrong variables.
        if *count != unit.definitions.len() && !unit.is_built_in {
            let name = if path == PROGRAM { "the program".into() } else { library_name(path) };
            let cause = "its macros define other variables than they did when it was compiled";
            self.faults.add(fault!(Span::NONE, "`eval` cannot use {name}: {cause}"));
            return true;
        }
        let deferred = &mut self.libraries.standard.all;
        for &(position, place) in compiled {
            match unit.definitions.get(position) {
                Some(&Meaning::Deferred(index)) => deferred[index].linked = Some(place),
                Some(&Meaning::Variable(var)) => _ = places.insert(var, place),
                _ => {}
            }
        }
        true
    }
}
