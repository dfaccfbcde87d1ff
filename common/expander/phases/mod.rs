//! Implicit phasing: works out what a transformer needs, and has that run first.
//!
//! A top-level variable has one name at every phase. The evaluator keeps a cell for it, and fills
//! that when a transformer first mentions it, directly or not:
//!
//! | The variable is of | What is run |
//! |---|---|
//! | A built-in library | Its one definition, unless the evaluator has that compiled |
//! | A library of the user's | The whole library, once |
//! | The unit that is being expanded | A copy of its one definition |
//! | A `lambda` or a `let` | Nothing can be, which is a fault |

mod definitions;
pub mod evaluator;
pub mod reach;
mod remaking;
mod transformers;

use super::forms::bodies::{Init, Item, Role};
use super::{hygiene::Environment, prelude::*};
use evaluator::{Evaluated, Evaluator, Step};
use reach::free_variables;

/// What the code that is being expanded is for.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Phase {
    #[default]
    Program,
    /// The evaluator runs it while expanding.
    Early,
    /// The same, and it is the copy of a definition.
    Copy,
}

#[derive(Default)]
pub struct Phases {
    pub evaluator: Option<&'static dyn Evaluator>,
    /// The first form that needed an evaluator, if there is none.
    pub first_need: Option<Span>,
    pub current: Phase,
    pub definitions: definitions::Definitions,
    /// Whether any code has been for the evaluator to run while expanding.
    pub has_early_code: bool,
    /// The code for each object that has been quoted, by its identity. One that is `None` is still
    /// being worked out.
    remade: HashMap<usize, Option<Expr>>,
    /// How many times transformers have been called.
    calls: usize,
    /// The faults that stand for objects which transformers have raised.
    raised: Vec<(Diagnostic, usize)>,
}

impl Phases {
    pub fn is_early(&self) -> bool {
        self.current != Phase::Program
    }

    /// Makes a top-level definition available to transformers.
    pub fn note_definition(&mut self, item: &Item, here: &Environment) {
        if let Role::Definition(var) | Role::Redefinition(var) = item.role
            && self.evaluator.is_some()
        {
            self.definitions.note(var, item, here);
        }
    }

    /// The number of the object that `fault` stands for, if any. All others are forgotten.
    pub fn take_raised(&mut self, fault: Option<&Diagnostic>) -> Option<usize> {
        take(&mut self.raised).into_iter().find(|it| Some(&it.0) == fault).map(|it| it.1)
    }
}

/// An expression for the evaluator, and where it was written.
#[derive(Clone)]
pub struct Source {
    pub expression: Datum,
    pub scope: Scope,
    pub position: usize,
}

impl Expander<'_> {
    /// `(meta . form)`: what `form` defines is only for transformers, and its commands run now.
    pub(crate) fn scan_meta(&mut self, form: &Datum) -> Expansion<()> {
        let unit = self.environment.capture().unit;
        let count = self.environment.units[unit].definitions.len();
        self.phases.has_early_code = true;
        let items = self.scan(&[form.rest()]);
        self.environment.units[unit].definitions.truncate(count);
        for item in items {
            let Item { role, scope, position, .. } = item;
            if let (Role::Command, Init::Expression(expression)) = (role, &item.init) {
                self.evaluate(&Source { expression: expression.clone(), scope, position })?;
            } else {
                self.phases.note_definition(&item, &self.environment);
            }
        }
        Ok(())
    }

    fn in_phase<T>(&mut self, phase: Phase, work: impl FnOnce(&mut Self) -> T) -> T {
        let outer = replace(&mut self.phases.current, phase);
        self.phases.has_early_code = true;
        let result = work(self);
        self.phases.current = outer;
        result
    }

    pub(crate) fn expand_for_evaluator(&mut self, source: &Source) -> Expansion {
        let known = self.faults.count();
        let expr = self.in_phase(Phase::Early, |this| {
            this.at(source.scope, source.position, |this| this.expr(&source.expression))
        });
        self.faults.take_first_since(known).map_or(Ok(expr), Err)
    }

    /// The value of `source`, now.
    pub(crate) fn evaluate(&mut self, source: &Source) -> Expansion<Evaluated> {
        let (expr, span) = (self.expand_for_evaluator(source)?, source.expression.span);
        let evaluator = self.evaluator(span)?;
        let mut steps = self.prerequisites(free_variables(&expr))?;
        steps.push(Step::Evaluate(expr));
        let outcome = evaluator.run(self, &steps, span);
        outcome.map_err(|raised| self.fault_for(raised, span, "while expanding, this"))
    }

    /// Brings up to date the definitions that transformers use, for a use of a macro at `span`.
    fn catch_up(&mut self, span: Span) -> Expansion<()> {
        let stale = self.phases.definitions.stale(&self.environment);
        let stale = Vec::from_iter(stale.map(|var| Ref { span, var }));
        // A copy may use macros too, and must not undo what it is part of.
        if stale.is_empty() || self.phases.current == Phase::Copy {
            return Ok(());
        }
        let (evaluator, steps) = (self.evaluator(span)?, self.prerequisites(stale)?);
        let outcome = evaluator.run(self, &steps, span).map(drop);
        outcome.map_err(|raised| self.fault_for(raised, span, "a definition that this needs"))
    }

    /// The steps that give values to the variables of `mentions`.
    fn prerequisites(&mut self, mut mentions: Vec<Ref>) -> Expansion<Vec<Step>> {
        let (mut copies, mut of_libraries) = (Vec::new(), Vec::new());
        while let Some(Ref { span, var }) = mentions.pop() {
            let definitions = &mut self.phases.definitions;
            if self.libraries.instances.has(var) {
                of_libraries.push(var);
            } else if let Some((order, item)) = definitions.take_due(var, &self.environment) {
                let copy = self.copy_definition(&item);
                mentions.extend(free_variables(&copy));
                copies.push((order, Step::Define(var, copy)));
            } else if !definitions.has(var) && !self.is_global(var) {
                let cause = "has no value until the program runs, so a transformer cannot use it";
                return Err(fault!(span, "`{}` {cause}", var.name)
                    .hint("define it at the top level, or inside the transformer"));
            }
            self.phases.definitions.add_root(var);
        }
        copies.sort_by_key(|(order, _)| *order);
        let mut steps = self.library_steps(of_libraries, false);
        steps.extend(copies.into_iter().map(|(_, copy)| copy));
        Ok(steps)
    }

    /// Its faults are left for the definition itself to report.
    fn copy_definition(&mut self, item: &Item) -> Expr {
        let known = self.faults.count();
        let copy = self.in_phase(Phase::Copy, |this| {
            this.at(item.scope, item.position, |this| this.init(item.span, &item.init))
        });
        if self.budget.check().is_ok() {
            self.faults.forget_since(known);
        }
        copy
    }
}
