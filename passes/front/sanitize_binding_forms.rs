//! Moves each lambda that a `let` binds into a `letrec`, so that closures are made in one place.
//!
//! Names are unique, so the wider scope of `letrec` captures nothing.
//!
//!     (let ([f.1 (lambda () '1)] [x.2 '2]) (+ (f.1) x.2))
//!  => (let ([x.2 '2]) (letrec ([f.1 (lambda () '1)]) (+ (f.1) x.2)))

use crate::languages::named::{self as source, Init};
use crate::languages::{prelude::*, sanitized::*};

pub fn sanitize_binding_forms(program: source::Program) -> Program {
    Sanitize.program(program)
}

struct Sanitize;

impl FromNamed for Sanitize {
    fn on_let(&mut self, bindings: Vec<source::Binding>, body: source::Expr) -> Expr {
        let (mut procedures, mut values) = (Vec::new(), Vec::new());
        for source::Binding { span, var, init } in bindings {
            at(span, || match init {
                Init::Lambda(lambda) => {
                    procedures.push(procedure! { [,var ,(self.lambda(*lambda))] })
                }
                Init::Expr(init) => values.push(binding! { [,var ,(self.expr(init))] }),
            });
        }
        expr! { (let (,@values) (letrec (,@procedures) ,(self.expr(body)))) }
    }

    fn on_binding(&mut self, _: Var, _: Init) -> Binding {
        unreachable!("`on_let` takes every binding apart")
    }
}
