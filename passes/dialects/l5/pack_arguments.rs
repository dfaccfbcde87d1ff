//! Passes three or more arguments in one tuple.
//!
//! A function of L4 has at most three parameters, and the next pass needs one for the closure's
//! variables. Two arguments or fewer are still passed directly, so most calls allocate nothing.
//!
//!     ((lambda (a.1 b.2 c.3) (+ a.1 c.3)) 1 2 3)
//!  => ((lambda (args.4)
//!        (let ([a.1 (aref args.4 0)])
//!          (let ([b.2 (aref args.4 1)]) (let ([c.3 (aref args.4 2)]) (+ a.1 c.3)))))
//!      (new-tuple 1 2 3))

use super::MOST_DIRECT_ARGUMENTS;
use crate::languages::{l5_wrapped::*, prelude::*};

pub fn pack_arguments(program: Program, names: &mut Names) -> Program {
    Pack { names }.program(program)
}

struct Pack<'a> {
    names: &'a mut Names,
}

impl Rewrite for Pack<'_> {
    fn on_lambda(&mut self, params: Vec<Var>, body: Expr) -> Expr {
        let mut body = self.expr(body);
        if params.len() <= MOST_DIRECT_ARGUMENTS {
            return expr! { (lambda (,@params) ,body) };
        }
        let tuple = self.names.var("args");
        for (position, x) in params.into_iter().enumerate().rev() {
            body = expr! { (let ([,x (aref ,tuple ,(Numeral(position as i64)))]) ,body) };
        }
        expr! { (lambda (,tuple) ,body) }
    }

    fn on_call(&mut self, callee: Expr, operands: Vec<Expr>) -> Expr {
        let (callee, operands) = (self.expr(callee), self.exprs(operands));
        if operands.len() <= MOST_DIRECT_ARGUMENTS {
            return expr! { (,callee ,@operands) };
        }
        expr! { (,callee (new-tuple ,@operands)) }
    }
}
