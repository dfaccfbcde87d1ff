//! Drops the slot in which a closure holds itself: its code already has it, as the first argument.
//!
//!     (let ([x.1 (cons '1 '2)])
//!       (letrec ([f$2 (lambda (cp.3) (bind-free (cp.3 x.1 f.2) (cons x.1 f.2)))])
//!         (closures ([f.2 f$2 x.1 f.2]) f.2)))
//!  => (let ([x.1 (cons '1 '2)])
//!       (letrec ([f$2 (lambda (cp.3) (bind-free (cp.3 x.1) (cons x.1 cp.3)))])
//!         (closures ([f.2 f$2 x.1]) f.2)))

use super::substitution::{Substitution, substitute_everywhere};
use crate::languages::{closures_converted::*, prelude::*};

/// # Method
///
/// The variable is dropped from the closure's list and from those of its procedures. While each
/// body is walked, and only then, it is an alias of the closure parameter, so closures made inside
/// capture that instead. It is one linear walk.
pub fn optimize_self_reference(program: Program) -> Program {
    Optimize::default().program(program)
}

#[derive(Default)]
struct Optimize {
    substitution: Substitution,
    /// The variable that names each procedure's closure.
    closures: HashMap<Label, Var>,
}

impl Rewrite for Optimize {
    substitute_everywhere!();

    fn on_letrec(&mut self, mut letrec: Letrec) -> Expr {
        for closure in &mut letrec.closures {
            let itself = closure.var;
            closure.free.retain(|&var| var != itself);
            self.closures.extend(closure.users().map(|label| (label, itself)));
        }
        self.carry_letrec(letrec).into()
    }

    fn on_procedure(&mut self, label: Label, mut lambda: Lambda) -> Procedure {
        let Some((&itself, parameter)) = self.closures.get(&label).zip(lambda.closure) else {
            return self.carry_procedure(label, lambda);
        };
        lambda.free.retain(|&var| var != itself);
        self.substitution.alias(itself, parameter);
        let procedure = self.carry_procedure(label, lambda);
        self.substitution.remove(itself);
        procedure
    }
}
