//! Finds where a `letrec` variable might be used before it has its value.
//!
//! Only an init that runs code can use a variable, and only one that it leads to: one that it
//! mentions, or that is mentioned by a procedure that it leads to. So the inits are taken in order,
//! and each marks what it reaches. A binding is marked once, which makes the cost linear.

use super::{case_lambda::clauses, dependencies::Dependencies};
use crate::common::parsed::{Binding, Expr, Letrec, Program, Visit};
use crate::common::prelude::*;

/// Whether evaluating `init` runs none of the program's code.
pub fn is_inert(init: &Expr) -> bool {
    matches!(init, Expr::Lambda(_) | Expr::Constant(_) | Expr::Quote(_)) || clauses(init).is_some()
}

#[derive(Default)]
pub struct EarlyUses {
    dependencies: Dependencies,
    /// Pairs of a binding and a variable that its code might use too early.
    pairs: HashSet<(Var, Var)>,
}

impl EarlyUses {
    pub fn of(program: &Program) -> Self {
        let mut uses = Self::default();
        uses.program(program);
        uses
    }

    /// Those in the inits of one `letrec`.
    pub fn among(bindings: &[Binding]) -> Self {
        let mut uses = Self::default();
        uses.survey(bindings);
        uses
    }

    /// Whether the init of `user` might use `used` too early.
    pub fn contains(&self, user: Var, used: Var) -> bool {
        self.pairs.contains(&(user, used))
    }

    /// The variables that might be used too early, in no order.
    pub fn used(&self) -> impl Iterator<Item = Var> {
        self.pairs.iter().map(|&(_, used)| used)
    }

    fn survey(&mut self, bindings: &[Binding]) {
        self.dependencies.enter(bindings.iter().map(|binding| binding.var));
        for (position, binding) in bindings.iter().enumerate() {
            self.dependencies.move_to(Some(position));
            self.expr(&binding.init);
        }
        let edges = self.dependencies.leave().edges;

        // A procedure may first run during the first init that leads to it, but not before it is
        // made. One that is wanted before then is *awaited*, and is taken to run once it exists.
        let mut is_reached = vec![false; bindings.len()];
        let mut is_awaited = vec![false; bindings.len()];
        for now in 0..bindings.len() {
            let runs_code = !is_inert(&bindings[now].init);
            let mut running = if runs_code || is_awaited[now] { vec![now] } else { Vec::new() };
            while let Some(user) = running.pop() {
                if std::mem::replace(&mut is_reached[user], true) {
                    continue;
                }
                for &used in &edges[user] {
                    if used > now || used == now && runs_code {
                        self.pairs.insert((bindings[user].var, bindings[used].var));
                        is_awaited[used] = true;
                    } else {
                        running.push(used);
                    }
                }
            }
        }
    }
}

impl Visit for EarlyUses {
    fn var(&mut self, var: &Var) {
        self.dependencies.mention(*var);
    }

    fn on_letrec(&mut self, letrec: &Letrec) {
        self.survey(&letrec.bindings);
        self.expr(&letrec.body);
    }
}
