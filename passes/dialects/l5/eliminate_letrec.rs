//! Turns each `letrec` into a `let` of a one-slot tuple.
//!
//! A closure copies its free variables when it is made, which is before a recursive function
//! exists. It can copy the tuple instead, and the function is put there afterwards.
//!
//!     (letrec ([f.1 (lambda (n.2) (f.1 n.2))]) (f.1 1))
//!  => (let ([f.1 (new-tuple 0)])
//!       (begin (aset f.1 0 (lambda (n.2) ((aref f.1 0) n.2))) ((aref f.1 0) 1)))

use crate::languages::l5;
use crate::languages::l5_without_letrec::{
    Begin, Constant, Expr, FromL5, Let, NewTuple, Prim, Program, Ref,
};
use crate::languages::prelude::*;

pub fn eliminate_letrec(program: l5::Program) -> Program {
    Eliminate::default().program(program)
}

#[derive(Default)]
struct Eliminate {
    recursive: HashSet<Var>,
}

fn zero(span: Span) -> Expr {
    Constant { span, value: Numeral(0) }.into()
}

impl FromL5 for Eliminate {
    fn on_letrec(&mut self, l5::Letrec { span, var, init, body }: l5::Letrec) -> Expr {
        self.recursive.insert(var);
        let operands = vec![Ref { span, var }.into(), zero(span), self.expr(init)];
        let fill = Prim { span, primitive: L5Primitive::ArraySet, operands };
        let body = Begin { span, first: fill.into(), last: self.expr(body) }.into();
        Let { span, var, init: NewTuple { span, items: vec![zero(span)] }.into(), body }.into()
    }

    fn on_ref(&mut self, l5::Ref { span, var }: l5::Ref) -> Expr {
        let reference = Ref { span, var }.into();
        if !self.recursive.contains(&var) {
            return reference;
        }
        Prim { span, primitive: L5Primitive::ArrayRef, operands: vec![reference, zero(span)] }
            .into()
    }
}
