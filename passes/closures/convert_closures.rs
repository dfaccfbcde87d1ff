//! Separates each procedure into its code, which gets a label, and its closure, which keeps the
//! name.
//!
//! The code takes the closure as a new first parameter, and `bind-free` says which variables it
//! will find there. `closures` says what to put in each. Every call passes the procedure to itself.
//!
//!     (let ([x.1 '10]) (letrec ([f.2 (lambda (y.3) (free (x.1) (+ y.3 x.1)))]) (f.2 '1)))
//!  => (let ([x.1 '10])
//!       (letrec ([f$2 (lambda (cp.4 y.3) (bind-free (cp.4 x.1) (+ y.3 x.1)))])
//!         (closures ([f.2 f$2 x.1]) (f.2 f.2 '1))))

use crate::languages::closures_converted::{
    Call, Closure, Expr, FromFreeUncovered, Lambda, Letrec, Procedure, Program,
};
use crate::languages::free_uncovered;
use crate::languages::prelude::*;

pub fn convert_closures(program: free_uncovered::Program, names: &mut Names) -> Program {
    Convert { names }.program(program)
}

struct Convert<'a> {
    names: &'a mut Names,
}

impl FromFreeUncovered for Convert<'_> {
    fn on_letrec(
        &mut self,
        free_uncovered::Letrec { span, procedures, body }: free_uncovered::Letrec,
    ) -> Expr {
        let closure =
            |&free_uncovered::Procedure { span, var, ref lambda }: &free_uncovered::Procedure| {
                Closure {
                    span,
                    var,
                    code: var.label(),
                    sharers: Vec::new(),
                    free: lambda.free.clone(),
                }
            };
        let closures = procedures.iter().map(closure).collect();
        let procedures =
            procedures.into_iter().map(|procedure| self.procedure(procedure)).collect();
        Letrec { span, procedures, closures, body: self.expr(body) }.into()
    }

    fn procedure(
        &mut self,
        free_uncovered::Procedure { span, var, lambda }: free_uncovered::Procedure,
    ) -> Procedure {
        Procedure { span, label: var.label(), lambda: self.lambda(lambda) }
    }

    fn lambda(
        &mut self,
        free_uncovered::Lambda { span, mut formals, free, body }: free_uncovered::Lambda,
    ) -> Lambda {
        let closure = self.names.var("cp");
        formals.required.insert(0, closure);
        Lambda { span, formals, closure: Some(closure), free, body: self.expr(body) }
    }

    fn on_call(
        &mut self,
        free_uncovered::Call { span, callee, operands }: free_uncovered::Call,
    ) -> Expr {
        // The callee is needed twice, but must be evaluated once.
        let (var, binding) = match self.expr(callee) {
            Expr::Ref(reference) => (reference.var, None),
            callee => {
                let var = self.names.var("t");
                (var, Some((var, callee)))
            }
        };
        let callee = Expr::reference(span, var);
        let operands = std::iter::once(callee.clone())
            .chain(operands.into_iter().map(|operand| self.expr(operand)))
            .collect();
        Expr::bind(span, binding, Call { span, callee, operands }.into())
    }
}
