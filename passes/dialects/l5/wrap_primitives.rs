//! Wraps each primitive that is used as a value in a lambda.
//!
//! A primitive is not a closure, but the lambda will become one. A primitive that is called stays
//! as it is, and costs no call.
//!
//!     (let ([f.1 +]) (print (f.1 1 2)))
//!  => (let ([f.1 (lambda (x.2 y.3) (+ x.2 y.3))]) (print (f.1 1 2)))

use crate::languages::{l5_without_letrec as source, l5_wrapped::*, prelude::*};

pub fn wrap_primitives(program: source::Program, names: &mut Names) -> Program {
    Wrap { names }.program(program)
}

struct Wrap<'a> {
    names: &'a mut Names,
}

impl FromL5WithoutLetrec for Wrap<'_> {
    fn on_primitive_value(&mut self, primitive: L5Primitive) -> Expr {
        let names = &["x", "y", "z"][..primitive.arity()];
        let params: Vec<Var> = names.iter().map(|name| self.names.var(name)).collect();
        expr! { (lambda (,@(params.clone())) (,primitive ,@params)) }
    }
}
