//! Turns a call of a lambda expression into a `let`, which needs no closure and no call.
//!
//! A call with the wrong number of operands is left to fail when it runs. If the lambda has a rest
//! parameter, the `let` makes its list.
//!
//!     ((lambda (x.1 y.2) (cons x.1 y.2)) '1 '2)
//!  => (let ([x.1 '1] [y.2 '2]) (cons x.1 y.2))

use crate::languages::prelude::*;
use crate::languages::unassigned::{Call, Expr, Program, Rewrite};

pub fn optimize_direct_call(program: Program) -> Program {
    Optimize.program(program)
}

struct Optimize;

impl Rewrite for Optimize {
    fn on_call(&mut self, call: Call) -> Expr {
        match self.carry_call(call) {
            Call { span, callee: Expr::Lambda(lambda), mut operands }
                if lambda.formals.accepts(operands.len()) =>
            {
                if lambda.formals.rest.is_some() {
                    let rest = operands.split_off(lambda.formals.required.len());
                    operands.push(Expr::prim(span, Primitive::List, rest));
                }
                Expr::bind(span, lambda.formals.vars().zip(operands), lambda.body)
            }
            call => call.into(),
        }
    }
}
