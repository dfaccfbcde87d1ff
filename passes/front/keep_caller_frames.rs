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
use crate::passes::analysis::returns::Returns;
use crate::passes::analysis::tails::{each_tail, take};

pub fn keep_caller_frames(program: Program, names: &mut Names) -> Program {
    let mut keep = Keep { names, returns: Returns::of(&program) };
    let mut program = keep.program(program);
    keep.keep_frames(&mut program.body);
    program
}

struct Keep<'a> {
    names: &'a mut Names,
    returns: Returns,
}

impl Rewrite for Keep<'_> {
    fn on_lambda(&mut self, formals: Formals, body: Expr) -> Lambda {
        let mut body = self.expr(body);
        self.keep_frames(&mut body);
        lambda! { (lambda ,formals ,body) }
    }
}

impl Keep<'_> {
    fn keep_frames(&mut self, body: &mut Expr) {
        each_tail(body, &mut |tail| {
            if let Expr::Call(call) = tail
                && let Some(callee) = call.callee.as_var()
                && self.returns.surely.contains(&callee)
                && !here().stays_in_library()
            {
                *tail = self.returning(callee, take(tail));
            }
        });
    }

    /// Returns what `call` does. A variable would get only the first of several values.
    fn returning(&mut self, callee: Var, call: Expr) -> Expr {
        if self.returns.several.contains(&callee) {
            return expr! { (return-values (all-values ,call)) };
        }
        let result = self.names.var("result");
        expr! { (let ([,result ,call]) ,result) }
    }
}
