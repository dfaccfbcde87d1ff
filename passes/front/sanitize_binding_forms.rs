//! Moves each lambda that a `let` binds into a `letrec`, so that closures are made in one place.
//!
//! Names are unique, so the wider scope of `letrec` captures nothing.
//!
//!     (let ([f.1 (lambda () '1)] [x.2 '2]) (+ (f.1) x.2))
//!  => (let ([x.2 '2]) (letrec ([f.1 (lambda () '1)]) (+ (f.1) x.2)))

use crate::languages::named::{self, Init};
use crate::languages::sanitized::{Binding, Expr, FromNamed, Let, Letrec, Procedure, Program};

pub fn sanitize_binding_forms(program: named::Program) -> Program {
    Sanitize.program(program)
}

struct Sanitize;

impl FromNamed for Sanitize {
    fn on_let(&mut self, named::Let { span, bindings, body }: named::Let) -> Expr {
        let (mut procedures, mut values) = (Vec::new(), Vec::new());
        for named::Binding { span, var, init } in bindings {
            match init {
                Init::Lambda(lambda) => {
                    procedures.push(Procedure { span, var, lambda: self.lambda(*lambda) })
                }
                Init::Expr(init) => values.push(Binding { span, var, init: self.expr(init) }),
            }
        }
        let mut body = self.expr(body);
        if !procedures.is_empty() {
            body = Letrec { span, procedures, body }.into();
        }
        if values.is_empty() { body } else { Let { span, bindings: values, body }.into() }
    }

    fn binding(&mut self, _: named::Binding) -> Binding {
        unreachable!("`on_let` takes every binding apart")
    }
}
