//! Makes the user's tail calls of library procedures ordinary calls, where that cannot grow the
//! stack.
//!
//! An error inside the library is reported at the call that led to it, so that call's frame must
//! still be there. A procedure such as `apply`, which may itself tail-call the user's code, is left
//! alone: a loop through it has to run in constant space.
//!
//!     (letrec ([zero?.1 (lambda (z.2) (= z.2 '0))]) ; library
//!       (letrec ([done?.3 (lambda (n.4) (zero?.1 n.4))]) done?.3))
//!  => (letrec ([zero?.1 (lambda (z.2) (= z.2 '0))])
//!       (letrec ([done?.3 (lambda (n.4) (let ([result.5 (zero?.1 n.4)]) result.5))])
//!         done?.3))

use crate::languages::prelude::*;
use crate::languages::sanitized::{Expr, Lambda, Letrec, Program, Rewrite};
use crate::passes::analysis::tails::each_tail;

pub fn keep_caller_frames(program: Program, names: &mut Names) -> Program {
    let mut keep = Keep { names, returning: HashSet::default() };
    let mut program = keep.program(program);
    keep.keep_frames(&mut program.body);
    program
}

struct Keep<'a> {
    names: &'a mut Names,
    /// The library procedures whose tail calls go only to each other.
    returning: HashSet<Var>,
}

impl Keep<'_> {
    fn keep_frames(&mut self, body: &mut Expr) {
        each_tail(body, &mut |tail| {
            let span = tail.span();
            if let Expr::Call(call) = tail
                && !span.stays_in_library()
                && self.returns(&call.callee)
            {
                let result = self.names.var("result");
                let call = std::mem::replace(tail, Expr::constant(span, Immediate::Void));
                *tail = Expr::bind(span, [(result, call)], Expr::reference(span, result));
            }
        });
    }

    fn returns(&self, callee: &Expr) -> bool {
        callee.as_var().is_some_and(|callee| self.returning.contains(&callee))
    }
}

impl Rewrite for Keep<'_> {
    fn on_letrec(&mut self, mut letrec: Letrec) -> Expr {
        let is_library =
            letrec.procedures.iter().all(|procedure| procedure.lambda.span.is_library());
        let group: Vec<Var> = letrec
            .procedures
            .iter()
            .map(|procedure| procedure.var)
            .filter(|_| is_library)
            .collect();
        // The procedures inside come first, and the whole group gets the benefit of the doubt.
        self.returning.extend(&group);
        letrec.procedures =
            letrec.procedures.into_iter().map(|procedure| self.procedure(procedure)).collect();
        let mut leaves = false;
        for procedure in letrec.procedures.iter_mut().filter(|_| is_library) {
            each_tail(&mut procedure.lambda.body, &mut |tail| {
                leaves |= match tail {
                    Expr::Call(call) => !self.returns(&call.callee),
                    Expr::Prim(prim) => prim.primitive.transfers_control(),
                    _ => false,
                };
            });
        }
        if leaves {
            for var in &group {
                self.returning.remove(var);
            }
        }
        Letrec { body: self.expr(letrec.body), ..letrec }.into()
    }

    fn lambda(&mut self, lambda: Lambda) -> Lambda {
        let mut lambda = self.carry_lambda(lambda);
        self.keep_frames(&mut lambda.body);
        lambda
    }
}
