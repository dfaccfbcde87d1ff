//! Gives a name to each lambda that has none, so that its code can have a label.
//!
//!     (let ([f.1 (lambda (x.2) (lambda () x.2))]) f.1)
//!  => (let ([f.1 (lambda (x.2) (letrec ([anon.3 (lambda () x.2)]) anon.3))]) f.1)

use crate::common::terminals::names::ANONYMOUS;
use crate::languages::{named::*, prelude::*, unassigned as source};

pub fn remove_anonymous_lambda(program: source::Program, names: &mut Names) -> Program {
    Remove { names }.program(program)
}

struct Remove<'a> {
    names: &'a mut Names,
}

impl FromUnassigned for Remove<'_> {
    fn on_lambda_expr(&mut self, lambda: source::Lambda) -> Expr {
        let anon = self.names.var(ANONYMOUS);
        expr! { (letrec ([,anon ,(self.lambda(lambda))]) ,anon) }
    }

    fn on_binding(&mut self, x: Var, init: source::Expr) -> Binding {
        match init {
            source::Expr::Lambda(lambda) => binding! { [,x ,(self.lambda(*lambda))] },
            init => binding! { [,x ,(self.expr(init))] },
        }
    }
}
