//! Removes each static closure that is well known, and the parameter that it was passed in.
//!
//! A closure is *well known* if it is only passed to its own code, by direct calls. That code never
//! looks inside a static one, and nothing else can get hold of it.
//!
//!     (define-closure f$4 f$1)
//!     (letrec ([f$1 (lambda (cp.2 x.3) (bind-free (cp.2) x.3))])
//!       (closures () (f$1 (static f$4) '1)))
//!  => (letrec ([f$1 (lambda (x.3) (bind-free () x.3))]) (closures () (f$1 '1)))

use super::substitution::Escaping;
use crate::languages::{closures_converted::*, prelude::*};

/// # Method
///
/// A survey finds the static closures that are used other than as the first operand of a direct
/// call of code that takes a closure. For each of the rest, every call is in sight, so one walk can
/// drop the parameter and the operands together. Dropping one uncovers no more, and the cost is
/// linear.
pub fn eliminate_closures(mut program: Program) -> Program {
    let escaping = Escaping::of(&program);
    let mut eliminate = Eliminate::default();
    program.definitions.retain(|definition| match definition {
        Definition::DefineClosure(closure) if !escaping.statics.contains(&closure.label) => {
            eliminate.open.insert(closure.code);
            false
        }
        _ => true,
    });
    eliminate.program(program)
}

#[derive(Default)]
struct Eliminate {
    /// The procedures that lose their closure.
    open: HashSet<Label>,
}

impl Rewrite for Eliminate {
    fn on_procedure(&mut self, label: Label, mut lambda: Lambda) -> Procedure {
        if self.open.contains(&label) {
            lambda.closure = None;
            lambda.formals.required.remove(0);
        }
        self.carry_procedure(label, lambda)
    }

    fn on_direct_call(&mut self, label: Label, mut operands: Vec<Expr>) -> Expr {
        if self.open.contains(&label) {
            operands.remove(0);
        }
        expr! { (,label ,@(self.exprs(operands))) }
    }
}
