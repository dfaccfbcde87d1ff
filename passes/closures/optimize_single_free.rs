//! Uses the variable itself in place of a well-known closure that holds only that variable.
//!
//! Its callers pass the value where the closure used to go, and its code finds the value there.
//!
//!     (let ([x.1 (cons '1 '2)])
//!       (letrec ([f$2 (lambda (cp.3) (bind-free (cp.3 x.1) (car x.1)))])
//!         (closures ([f.2 f$2 x.1]) (f$2 f.2))))
//!  => (let ([x.1 (cons '1 '2)])
//!       (letrec ([f$2 (lambda (cp.3) (bind-free (cp.3) (car cp.3)))])
//!         (closures () (f$2 x.1))))

use super::substitution::{Escaping, Substitution, substitute_everywhere};
use crate::languages::{closures_converted::*, prelude::*};

/// # Method
///
/// A closure that does not escape, and holds one variable apart from itself, becomes an alias of
/// that variable. Inside its procedures, the variable in turn is an alias of the closure parameter.
///
/// Closures are judged once each, in order, by what they hold after the aliases so far. So one that
/// held both `f` and `x` is down to one variable if `f` has already become `x`. A closure is never
/// made an alias of itself, so aliases form no cycle. With the search for escapes, the cost is
/// linear.
pub fn optimize_single_free(program: Program) -> Program {
    let escaping = Escaping::of(&program).vars;
    Optimize { escaping, ..Optimize::default() }.program(program)
}

#[derive(Default)]
struct Optimize {
    escaping: HashSet<Var>,
    substitution: Substitution,
    /// The variable that each procedure now gets in place of its closure.
    passed: HashMap<Label, Var>,
}

impl Rewrite for Optimize {
    substitute_everywhere!();

    fn on_letrec(&mut self, mut letrec: Letrec) -> Expr {
        letrec.closures.retain(|closure| {
            let mut others = self.substitution.captured(&closure.free);
            others.retain(|&var| var != closure.var);
            let (&[only], false) = (&others[..], self.escaping.contains(&closure.var)) else {
                return true;
            };
            self.substitution.alias(closure.var, only);
            self.passed.extend(closure.users().map(|label| (label, only)));
            false
        });
        self.carry_letrec(letrec).into()
    }

    fn on_procedure(&mut self, label: Label, mut lambda: Lambda) -> Procedure {
        let Some((&only, parameter)) = self.passed.get(&label).zip(lambda.closure) else {
            return self.carry_procedure(label, lambda);
        };
        // It may itself have been replaced since.
        let only = self.substitution.captured(&[only])[0];
        lambda.free.clear();
        self.substitution.alias(only, parameter);
        let procedure = self.carry_procedure(label, lambda);
        self.substitution.remove(only);
        procedure
    }
}
