//! Makes the program test each index of an array, and `exit` with status 255 if it is out of bounds.
//!
//! The operands are needed twice, but must be evaluated once, so they are bound first. The length
//! of a new array is tested too: it must not be negative, or so large that its size overflows.
//!
//!     (define (f.1 [a.2 : (Vectorof Integer)]) : Integer (vectorof-ref a.2 (read)))
//!     0
//!  => (define (f.1 [a.2 : (Vectorof Integer)]) : Integer
//!       (let ([tmp.3 a.2])
//!         (let ([tmp.4 (read)])
//!           (begin
//!             (if (if (< tmp.4 0) #f (< tmp.4 (vectorof-length tmp.3))) (void) (exit))
//!             (vectorof-ref tmp.3 tmp.4)))))
//!     0

use crate::languages::eoc::contract::Header;
use crate::languages::{eoc_closures::*, prelude::*};

pub fn check_bounds(program: Program, names: &mut Names) -> Program {
    Check { names }.program(program)
}

struct Check<'a> {
    names: &'a mut Names,
}

impl Rewrite for Check<'_> {
    fn on_prim(&mut self, primitive: TypedPrimitive, operands: Vec<Expr>) -> Expr {
        use TypedPrimitive::{ArrayRef, ArraySet, MakeVector};
        let operands = self.exprs(operands);
        if !matches!(primitive, ArrayRef | ArraySet | MakeVector) {
            return expr! { (,primitive ,@operands) };
        }
        let vars = Vec::from_iter(operands.iter().map(|_| self.names.var("tmp")));
        let (number, limit) = match primitive {
            MakeVector => (vars[0], expr! { ,(TypedLiteral::Integer(Header::MOST_ELEMENTS)) }),
            _ => (vars[1], expr! { (vectorof-length ,(vars[0])) }),
        };
        let is_within =
            expr! { (if (< ,number ,TypedLiteral::ZERO) ,TypedLiteral::FALSE (< ,number ,limit)) };
        let body = expr! { (begin (if ,is_within (void) (exit)) (,primitive ,@(vars.clone()))) };
        vars.into_iter()
            .zip(operands)
            .rfold(body, |body, (x, init)| expr! { (let ([,x ,init]) ,body) })
    }
}
