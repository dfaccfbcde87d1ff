//! Gives a name to each lambda that has none, so that its code can have a label.
//!
//!     (let ([f.1 (lambda (x.2) (lambda () x.2))]) f.1)
//!  => (let ([f.1 (lambda (x.2) (letrec ([anon.3 (lambda () x.2)]) anon.3))]) f.1)

use crate::languages::named::{Binding, Expr, FromUnassigned, Letrec, Procedure, Program};
use crate::languages::prelude::*;
use crate::languages::unassigned;

pub fn remove_anonymous_lambda(program: unassigned::Program, names: &mut Names) -> Program {
    Remove { names }.program(program)
}

#[doc(hidden)]
pub use crate::common::terminals::names::ANONYMOUS;

struct Remove<'a> {
    names: &'a mut Names,
}

impl FromUnassigned for Remove<'_> {
    fn on_lambda_expr(&mut self, lambda: unassigned::Lambda) -> Expr {
        let (span, var) = (lambda.span, self.names.var(ANONYMOUS));
        let procedures = vec![Procedure { span, var, lambda: self.lambda(lambda) }];
        Letrec { span, procedures, body: Expr::reference(span, var) }.into()
    }

    fn binding(&mut self, unassigned::Binding { span, var, init }: unassigned::Binding) -> Binding {
        match init {
            unassigned::Expr::Lambda(lambda) => {
                Binding { span, var, init: self.lambda(*lambda).into() }
            }
            init => Binding { span, var, init: self.expr(init).into() },
        }
    }
}
