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
use crate::languages::closures_converted::{
    Definition, DirectCall, Expr, Procedure, Program, Rewrite,
};
use crate::languages::prelude::*;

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
    fn procedure(&mut self, mut procedure: Procedure) -> Procedure {
        if self.open.contains(&procedure.label) {
            procedure.lambda.closure = None;
            procedure.lambda.formals.required.remove(0);
        }
        self.carry_procedure(procedure)
    }

    fn on_direct_call(&mut self, mut call: DirectCall) -> Expr {
        if self.open.contains(&call.label) {
            call.operands.remove(0);
        }
        self.carry_direct_call(call).into()
    }
}
