//! Finds the variables that must live in boxes, since closures and frames hold copies.
//!
//! Those are the ones that are assigned, and the ones of a `letrec` that are mentioned before they
//! have a value. A procedure's mention of itself does not count: its closure is made to hold itself.
//! The pass `protect-letrec` says why a `letrec` that is not a `letrec*` may need more.

use crate::common::parsed::{Binding, Expr, Letrec, Ref, Set, Visit};
use crate::common::parsed::{case_lambda::clauses, early_uses::is_inert};
use crate::common::prelude::*;

#[derive(Default)]
pub struct Boxes {
    pub assigned: HashSet<Var>,
    /// Their boxes are made before any init of their `letrec` runs.
    pub early: HashSet<Var>,
    /// Those of the `letrec`s around that have no value yet.
    awaited: HashSet<Var>,
}

pub fn is_procedure(expr: &Expr) -> bool {
    matches!(expr, Expr::Lambda(_)) || clauses(expr).is_some()
}

/// Whether a second return from one of its inits must assign its variables again.
pub fn may_assign_again(letrec: &Letrec) -> bool {
    letrec.kind == LetrecKind::Parallel && !letrec.bindings.iter().all(|it| is_inert(&it.init))
}

impl Boxes {
    pub fn of(expr: &Expr) -> Self {
        let mut boxes = Self::default();
        boxes.expr(expr);
        boxes
    }

    fn mention(&mut self, var: Var) {
        if self.awaited.contains(&var) {
            self.early.insert(var);
        }
    }
}

impl Visit for Boxes {
    fn on_ref(&mut self, reference: &Ref) {
        self.mention(reference.var);
    }

    fn on_set(&mut self, Set { var, value, .. }: &Set) {
        self.assigned.insert(*var);
        self.mention(*var);
        self.expr(value);
    }

    fn on_letrec(&mut self, letrec @ Letrec { bindings, body, .. }: &Letrec) {
        self.awaited.extend(bindings.iter().map(|it| it.var));
        for Binding { var, init, .. } in bindings {
            if is_procedure(init) {
                self.awaited.remove(var);
            }
            self.expr(init);
            self.awaited.remove(var);
        }
        self.expr(body);
        let assigns_again = may_assign_again(letrec);
        for Binding { var, init, .. } in bindings {
            // A procedure that is assigned must find itself through its box.
            let is_assigned = self.assigned.contains(var);
            if is_assigned && is_procedure(init)
                || assigns_again && (is_assigned || !is_inert(init))
            {
                self.early.insert(*var);
            }
        }
    }
}
