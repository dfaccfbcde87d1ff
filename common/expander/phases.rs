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

use super::bodies::{Init, Item, Role};
use super::environment::Scope;
use super::evaluator::Evaluated;
use super::reach::free_variables;

use super::session::Step;
use super::{Expander, Expansion};
use crate::common::parsed::{Binding, Ref};
use crate::common::prelude::*;

/// The definitions of a top-level variable, in a unit that has not been run.
#[derive(Default)]
pub struct Pending {
    definitions: Vec<Definition>,
    /// The one that the evaluator has run.
    copied: Option<usize>,
}

struct Definition {
    span: Span,
    scope: Scope,
    position: usize,
    init: Init,
    /// Its place among all of them.
    order: usize,
}

#[derive(Default)]
pub struct Phases {
    /// Whether the code being expanded is for the evaluator to run while expanding.
    pub is_early: bool,
    /// Whether that code is the copy of a definition.
    pub is_copy: bool,
    /// Whether there has been any such code.
    pub has_early_code: bool,
    /// The top-level variables that such code mentions.
    pub roots: HashSet<Var>,
    pub pending: HashMap<Var, Pending>,
    noted: usize,
    /// The variables that such code has for names that had no meaning yet, by unit and name.
    pub awaited: HashMap<(usize, Symbol), Var>,
    /// The variables that the evaluator knows of, and that have been defined since, or more than
    /// once.
    changing: OrderedSet<Var>,
    pub properties: super::properties::Properties,
    pub remade: super::remaking::Remade,
    /// How many times transformers have been called.
    pub calls: usize,
    /// The first form that needed an evaluator, if there is none.
    pub first_need: Option<Span>,
}

impl Expander<'_> {
    /// Makes a top-level definition available to transformers.
    pub(super) fn note_definition(&mut self, item: &Item) {
        let (Role::Definition(var) | Role::Redefinition(var)) = item.role else {
            return;
        };
        if self.session.is_none() {
            return;
        }
        let Item { span, scope, position, .. } = *item;
        self.phases.noted += 1;
        let (init, order) = (item.init.clone(), self.phases.noted);
        let pending = self.phases.pending.entry(var).or_default();
        pending.definitions.push(Definition { span, scope, position, init, order });
        let is_changing = self.phases.roots.contains(&var) || pending.definitions.len() > 1;
        if is_changing && !self.environment.is_open() {
            self.phases.changing.insert(var);
        }
    }

    /// The number of the definition of `var` that holds at the current form, unless the evaluator
    /// has run that one.
    fn due_definition(&self, var: Var) -> Option<usize> {
        let Pending { definitions, copied } = self.phases.pending.get(&var)?;
        let is_past = |it: &Definition| {
            it.scope.unit != self.environment.unit || it.position <= self.environment.position
        };
        Some(definitions.iter().rposition(is_past).unwrap_or(0)).filter(|&due| *copied != Some(due))
    }

    /// `(meta . form)`: what `form` defines is only for transformers, and its commands run now.
    pub(super) fn scan_meta(&mut self, form: &Datum) -> Expansion<()> {
        let (items, tail) = form.items_and_tail();
        let inner = Datum::dotted(form.span, items[1..].to_vec(), tail.cloned());
        let unit = self.environment.unit;
        let count = self.environment.units[unit].definitions.len();
        self.environment.capture();
        self.phases.has_early_code = true;
        let items = self.scan(&[inner]);
        self.environment.units[unit].definitions.truncate(count);
        for item in items {
            match (&item.role, &item.init) {
                (Role::Command, Init::Expression(command)) => {
                    self.evaluate(command, item.scope, item.position)?;
                }
                _ => self.note_definition(&item),
            }
        }
        Ok(())
    }

    /// Does `work` on code that is for the evaluator, in `scope`.
    fn early<T>(&mut self, scope: Scope, position: usize, work: impl FnOnce(&mut Self) -> T) -> T {
        let outer = self.environment.visit(scope, position);
        let was_early = std::mem::replace(&mut self.phases.is_early, true);
        self.phases.has_early_code = true;
        let result = work(self);
        self.phases.is_early = was_early;
        self.environment.resume(outer);
        result
    }

    pub(super) fn expand_for_evaluator(
        &mut self,
        expression: &Datum,
        scope: Scope,
        position: usize,
    ) -> Expansion {
        let (known, was_copy) = (self.errors.len(), std::mem::take(&mut self.phases.is_copy));
        let expr = self.early(scope, position, |this| this.expr(expression));
        self.phases.is_copy = was_copy;
        match self.errors.len() > known {
            true => Err(self.errors.remove(known)),
            false => Ok(expr),
        }
    }

    /// The value of `expression`, now.
    pub(super) fn evaluate(
        &mut self,
        expression: &Datum,
        scope: Scope,
        position: usize,
    ) -> Expansion<Evaluated> {
        let expr = self.expand_for_evaluator(expression, scope, position)?;
        let evaluator = self.evaluator(expression.span)?;
        let mut steps = self.prerequisites(free_variables(&expr))?;
        steps.push(Step::Evaluate(expr));
        let outcome = evaluator.run(self, &steps, expression.span);
        outcome.map_err(|raised| self.fault_for(raised, expression.span, "while expanding, this"))
    }

    /// Brings up to date the definitions that transformers use, for a use of a macro at `span`.
    pub(super) fn catch_up(&mut self, span: Span) -> Expansion<()> {
        let is_due =
            |var: &&Var| self.phases.roots.contains(var) && self.due_definition(**var).is_some();
        let due = Vec::from_iter(
            self.phases.changing.iter().filter(is_due).map(|&var| Ref { span, var }),
        );
        // A copy may use macros too, and must not undo what it is part of.
        if due.is_empty() || self.phases.is_copy {
            return Ok(());
        }
        let (evaluator, steps) = (self.evaluator(span)?, self.prerequisites(due)?);
        let outcome = evaluator.run(self, &steps, span).map(drop);
        outcome.map_err(|raised| self.fault_for(raised, span, "a definition that this needs"))
    }

    /// The steps that give values to the variables of `mentions`.
    fn prerequisites(&mut self, mut mentions: Vec<Ref>) -> Expansion<Vec<Step>> {
        let (mut copies, mut of_libraries) = (Vec::new(), Vec::new());
        while let Some(Ref { span, var }) = mentions.pop() {
            if self.instances.owner(var).is_some() {
                of_libraries.push(var);
            } else if self.phases.pending.contains_key(&var) {
                if let Some(due) = self.due_definition(var) {
                    let (order, copy) = self.copy_definition(var, due);
                    mentions.extend(free_variables(&copy.init));
                    copies.push((order, copy));
                }
            } else if !self.is_global(var) {
                let message = format!(
                    "`{}` has no value until the program runs, so a transformer cannot use it",
                    var.name
                );
                return Err(Diagnostic::error(span, message)
                    .hint("define it at the top level, or inside the transformer"));
            }
            self.phases.roots.insert(var);
        }
        copies.sort_by_key(|(order, _)| *order);
        let mut steps = self.library_steps(of_libraries, false);
        steps.extend(copies.into_iter().map(|(_, copy)| Step::Define(copy.var, copy.init)));
        Ok(steps)
    }

    /// Gives its order too. Its faults are left for the definition itself to report.
    fn copy_definition(&mut self, var: Var, due: usize) -> (usize, Binding) {
        let pending = self.phases.pending.entry(var).or_default();
        pending.copied = Some(due);
        let Definition { span, scope, position, ref init, order } = pending.definitions[due];
        let (init, known) = (init.clone(), self.errors.len());
        let was_copy = std::mem::replace(&mut self.phases.is_copy, true);
        let init = self.early(scope, position, |this| this.init(span, &init));
        self.phases.is_copy = was_copy;
        if self.exhausted.is_none() {
            self.errors.truncate(known);
        }
        (order, Binding { span, var, init })
    }
}
