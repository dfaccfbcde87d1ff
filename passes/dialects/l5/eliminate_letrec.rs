//! Turns each `letrec` into a `let` of a one-slot tuple.
//!
//! A closure copies its free variables when it is made, which is before a recursive function
//! exists. It can copy the tuple instead, and the function is put there afterwards.
//!
//!     (letrec ([f.1 (lambda (n.2) (f.1 n.2))]) (f.1 1))
//!  => (let ([f.1 (new-tuple 0)])
//!       (begin (aset f.1 0 (lambda (n.2) ((aref f.1 0) n.2))) ((aref f.1 0) 1)))

use crate::languages::{l5 as source, l5_without_letrec::*, prelude::*};

pub fn eliminate_letrec(program: source::Program) -> Program {
    Eliminate::default().program(program)
}

#[derive(Default)]
struct Eliminate {
    recursive: HashSet<Var>,
}

const ZERO: Numeral = Numeral(0);

impl FromL5 for Eliminate {
    fn on_letrec(&mut self, x: Var, init: source::Expr, body: source::Expr) -> Expr {
        self.recursive.insert(x);
        let (init, body) = (self.expr(init), self.expr(body));
        expr! { (let ([,x (new-tuple ,ZERO)]) (begin (aset ,x ,ZERO ,init) ,body)) }
    }

    fn on_ref(&mut self, x: Var) -> Expr {
        if self.recursive.contains(&x) {
            expr! { (aref ,x ,ZERO) }
        } else {
            expr! { ,x }
        }
    }
}
