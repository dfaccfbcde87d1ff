//! Calls a procedure's label directly when the closure being called is bound by `closures`.
//!
//! The call then needs no check that it has a procedure or the right number of arguments, and it
//! builds any rest list itself. A call with the wrong number is left to fail at run time.
//!
//!     (letrec ([f$1 (lambda (cp.2 x.3) (bind-free (cp.2) x.3))])
//!       (closures ([f.1 f$1]) (f.1 f.1 '1)))
//!  => (letrec ([f$1 (lambda (cp.2 x.3) (bind-free (cp.2) x.3))])
//!       (closures ([f.1 f$1]) (f$1 f.1 '1)))

use crate::languages::closures_converted::{
    Call, DirectCall, Expr, Formals, Letrec, Program, Rewrite,
};
use crate::languages::prelude::*;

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
        self.code.extend(letrec.closures.iter().map(|closure| (closure.var, closure.code)));
        self.formals.extend(
            letrec
                .procedures
                .iter()
                .map(|procedure| (procedure.label, procedure.lambda.formals.clone())),
        );
        self.carry_letrec(letrec).into()
    }

    fn on_call(&mut self, call: Call) -> Expr {
        let call = self.carry_call(call);
        let label = call.callee.as_var().and_then(|callee| self.code.get(&callee));
        match label.and_then(|label| self.formals.get_key_value(label)) {
            Some((&label, formals)) if formals.accepts(call.operands.len()) => {
                let Call { span, mut operands, .. } = call;
                if formals.rest.is_some() {
                    let rest = operands.split_off(formals.required.len());
                    operands.push(Expr::prim(span, Primitive::List, rest));
                }
                DirectCall { span, label, operands }.into()
            }
            _ => call.into(),
        }
    }
}
