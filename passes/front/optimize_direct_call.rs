//! Turns a call of a lambda expression into a `let`, which needs no closure and no call.
//!
//! A call with the wrong number of operands is left to fail when it runs. If the lambda has a rest
//! parameter, the `let` makes its list.
//!
//!     ((lambda (x.1 y.2) (cons x.1 y.2)) '1 '2)
//!  => (let ([x.1 '1] [y.2 '2]) (cons x.1 y.2))

use crate::languages::unassigned::*;

pub fn optimize_direct_call(program: Program) -> Program {
    Optimize.program(program)
}

struct Optimize;

impl Rewrite for Optimize {
    fn on_call(&mut self, callee: Expr, operands: Vec<Expr>) -> Expr {
        match (self.expr(callee), self.exprs(operands)) {
            (Expr::Lambda(lambda), operands) if lambda.formals.accepts(operands.len()) => {
                let inits = lambda.formals.fit(operands, |rest| expr! { (list ,@rest) });
                let bindings = lambda.formals.vars().zip(inits).map(|(x, e)| binding! { [,x ,e] });
                expr! { (let (,@bindings) ,lambda.body) }
            }
            (callee, operands) => expr! { (,callee ,@operands) },
        }
    }
}
