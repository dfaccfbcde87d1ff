//! Calls a procedure's label directly when the closure being called is bound by `closures`.
//!
//! The call then needs no check that it has a procedure or the right number of arguments, and it
//! builds any rest list itself. A call with the wrong number is left to fail at run time.
//!
//!     (letrec ([f$1 (lambda (cp.2 x.3) (bind-free (cp.2) x.3))])
//!       (closures ([f.1 f$1]) (f.1 f.1 '1)))
//!  => (letrec ([f$1 (lambda (cp.2 x.3) (bind-free (cp.2) x.3))])
//!       (closures ([f.1 f$1]) (f$1 f.1 '1)))

use crate::languages::{closures_converted::*, prelude::*};

/// # Method
///
/// No variable is assigned any more, so one that `closures` binds always holds a closure of that
/// code. One linear walk notes each group on the way in, before it meets any call in its scope. It
/// follows no values: a procedure that arrives as an argument or in a data structure stays unknown.
pub fn optimize_known_call(program: Program) -> Program {
    Optimize::default().program(program)
}

#[derive(Default)]
struct Optimize {
    code: HashMap<Var, Label>,
    formals: HashMap<Label, Formals>,
}

impl Rewrite for Optimize {
    fn on_letrec(&mut self, letrec: Letrec) -> Expr {
        for closure in &letrec.closures {
            self.code.insert(closure.var, closure.code);
        }
        for procedure in &letrec.procedures {
            self.formals.insert(procedure.label, procedure.lambda.formals.clone());
        }
        self.carry_letrec(letrec).into()
    }

    fn on_call(&mut self, callee: Expr, operands: Vec<Expr>) -> Expr {
        let (callee, operands) = (self.expr(callee), self.exprs(operands));
        if let Some(&label) = callee.as_var().and_then(|f| self.code.get(&f))
            && let Some(formals) = self.formals.get(&label)
            && formals.accepts(operands.len())
        {
            return expr! { (,label ,@(formals.fit(operands, |rest| expr! { (list ,@rest) }))) };
        }
        expr! { (,callee ,@operands) }
    }
}
