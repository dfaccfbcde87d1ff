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

use crate::languages::{prelude::*, sanitized::*};
use crate::passes::analysis::tails::{any_tail, each_tail, take};

pub fn keep_caller_frames(program: Program, names: &mut Names) -> Program {
    let mut keep = Keep { names, returning: HashSet::default(), several: HashSet::default() };
    let mut program = keep.program(program);
    keep.keep_frames(&mut program.body);
    program
}

struct Keep<'a> {
    names: &'a mut Names,
    /// The library procedures whose tail calls go only to each other.
    returning: HashSet<Var>,
    /// Those of them that may return several values.
    several: HashSet<Var>,
}

impl Rewrite for Keep<'_> {
    fn on_letrec(&mut self, procedures: Vec<Procedure>, body: Expr) -> Expr {
        let is_library = procedures.iter().all(|procedure| procedure.lambda.span.is_library());
        // The procedures inside come first, and the whole group gets the benefit of the doubt.
        if is_library {
            self.returning.extend(procedures.iter().map(|procedure| procedure.var));
        }
        let mut procedures = self.procedures(procedures);
        if is_library && procedures.iter_mut().any(|it| self.may_leave(&mut it.lambda.body)) {
            for procedure in &procedures {
                self.returning.remove(&procedure.var);
            }
        }
        if is_library && procedures.iter_mut().any(|it| self.may_give_several(&mut it.lambda.body))
        {
            self.several.extend(procedures.iter().map(|procedure| procedure.var));
        }
        expr! { (letrec (,@procedures) ,(self.expr(body))) }
    }

    fn on_lambda(&mut self, formals: Formals, body: Expr) -> Lambda {
        let mut body = self.expr(body);
        self.keep_frames(&mut body);
        lambda! { (lambda ,formals ,body) }
    }
}

impl Keep<'_> {
    fn keep_frames(&mut self, body: &mut Expr) {
        each_tail(body, &mut |tail| {
            if !self.returns(tail) || here().stays_in_library() {
                return;
            }
            if self.may_give_several(tail) {
                *tail = expr! { (return-values (all-values ,(take(tail)))) };
            } else {
                let result = self.names.var("result");
                *tail = expr! { (let ([,result ,(take(tail))]) ,result) };
            }
        });
    }

    /// Whether `body` may pass its frame to code that is not known to return.
    fn may_leave(&self, body: &mut Expr) -> bool {
        any_tail(body, |tail| match tail {
            Expr::Call(_) => !self.returns(tail),
            Expr::Prim(prim) => prim.primitive.transfers_control(),
            _ => false,
        })
    }

    fn may_give_several(&self, body: &mut Expr) -> bool {
        any_tail(body, |tail| match tail {
            Expr::Call(call) => call.callee.as_var().is_some_and(|f| self.several.contains(&f)),
            Expr::Prim(prim) => prim.primitive == Primitive::ReturnValues,
            _ => false,
        })
    }

    fn returns(&self, tail: &Expr) -> bool {
        let Expr::Call(call) = tail else { return false };
        call.callee.as_var().is_some_and(|callee| self.returning.contains(&callee))
    }
}
