//! What the closure optimisations share: replacing a variable wherever it is used or captured.
//!
//! # Method
//!
//! They follow Keep, Hearn and Dybvig, "Optimizing Closures in O(0) Time", with a pass for each
//! case. Each walks the program once from the outside in. It decides something at a binding, and
//! records it here for the code in that binding's scope. An inner closure is therefore judged by
//! what it holds after the outer ones have been dealt with, and no pass iterates over the program.
//!
//! The invariant is that a closure and the code that runs with it list the same variables in the
//! same order. Both lists go through [`Substitution::captured`], which drops those that have become
//! constants and merges those that have become one.
//!
//! Every variable is bound once, so one table serves for all scopes. A replacement may itself be
//! replaced, but never by way of the variable that it stands for, so a lookup ends. A walk costs
//! the size of the program, counting its lists of free variables.

use crate::languages::{closures_converted::*, prelude::*};

#[derive(Default)]
pub struct Substitution {
    /// Each replacement is a variable, or a constant that costs nothing to repeat.
    replacements: HashMap<Var, Expr>,
}

impl Substitution {
    pub fn insert(&mut self, var: Var, replacement: Expr) {
        self.replacements.insert(var, replacement);
    }

    pub fn alias(&mut self, var: Var, other: Var) {
        self.insert(var, expr! { ,other });
    }

    pub fn remove(&mut self, var: Var) {
        self.replacements.remove(&var);
    }

    pub fn reference(&self, var: Var) -> Expr {
        match self.replacements.get(&var) {
            Some(Expr::Ref(other)) => self.reference(other.var),
            Some(constant) => constant.clone(),
            None => expr! { ,var },
        }
    }

    /// What a closure must now hold: no constants, and nothing twice. A closure's list and its
    /// code's `bind-free` list both come through here, so they keep the same order.
    pub fn captured(&self, free: &[Var]) -> Vec<Var> {
        let vars = free.iter().filter_map(|&var| self.reference(var).as_var());
        vars.collect::<OrderedSet<Var>>().into_iter().collect()
    }
}

/// The methods of `Rewrite` that apply the field `substitution`.
macro_rules! substitute_everywhere {
    () => {
        fn on_ref(&mut self, var: Var) -> Expr {
            self.substitution.reference(var)
        }

        fn on_closure(&mut self, closure: Closure) -> Closure {
            Closure { free: self.substitution.captured(&closure.free), ..closure }
        }

        fn on_lambda(&mut self, lambda: Lambda) -> Lambda {
            let free = self.substitution.captured(&lambda.free);
            Lambda { free, body: self.expr(lambda.body), ..lambda }
        }
    };
}
pub(crate) use substitute_everywhere;

impl Closure {
    /// The labels of the procedures that use this closure.
    pub fn users(&self) -> impl Iterator<Item = Label> {
        std::iter::once(self.code).chain(self.sharers.iter().copied())
    }
}

/// The variables and static closures that are used as values. Any other closure is *well known*:
/// it is only passed to its own code by direct calls, so it may take any form that both agree on.
#[derive(Default)]
pub struct Escaping {
    pub vars: HashSet<Var>,
    pub statics: HashSet<Label>,
}

impl Escaping {
    pub fn of(program: &Program) -> Self {
        let mut closed = Closed::default();
        closed.program(program);
        let mut survey = Survey { escaping: Self::default(), closed: closed.0 };
        survey.program(program);
        survey.escaping
    }
}

/// The procedures that take a closure.
#[derive(Default)]
struct Closed(HashSet<Label>);

impl Visit for Closed {
    fn procedure(&mut self, procedure: &Procedure) {
        let Lambda { closure, body, .. } = &procedure.lambda;
        if closure.is_some() {
            self.0.insert(procedure.label);
        }
        self.expr(body);
    }
}

struct Survey {
    escaping: Escaping,
    closed: HashSet<Label>,
}

impl Visit for Survey {
    fn on_ref(&mut self, reference: &Ref) {
        self.escaping.vars.insert(reference.var);
    }

    fn on_static(&mut self, address: &Static) {
        self.escaping.statics.insert(address.label);
    }

    fn on_direct_call(&mut self, call: &DirectCall) {
        let passes_closure = self.closed.contains(&call.label)
            && matches!(call.operands.first(), Some(Expr::Ref(_) | Expr::Static(_)));
        for operand in call.operands.iter().skip(usize::from(passes_closure)) {
            self.expr(operand);
        }
    }
}
