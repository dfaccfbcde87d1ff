//! Lists each lambda's free variables, so that the next pass knows what a closure must hold.
//!
//! A procedure's own name is free in its body: `letrec` binds it outside the lambda.
//!
//!     (let ([x.1 '10]) (letrec ([f.2 (lambda (y.3) (+ y.3 x.1))]) (f.2 '1)))
//!  => (let ([x.1 '10])
//!       (letrec ([f.2 (lambda (y.3) (free (x.1) (+ y.3 x.1)))]) (f.2 '1)))

use crate::languages::{free_uncovered::*, prelude::*, sanitized as source};
use crate::passes::analysis::free_variables::FreeVariables;

pub fn uncover_free(program: source::Program) -> Program {
    Uncover::default().program(program)
}

#[derive(Default)]
struct Uncover {
    free: FreeVariables,
}

impl FromSanitized for Uncover {
    fn on_ref(&mut self, var: Var) -> Expr {
        self.free.mention(var);
        expr! { ,var }
    }

    fn on_lambda(&mut self, formals: Formals, body: source::Expr) -> Lambda {
        let outer = self.free.enter();
        let body = self.expr(body);
        let free = self.free.leave(outer, formals.vars());
        lambda! { (lambda ,formals (free (,@free) ,body)) }
    }

    fn on_let(&mut self, bindings: Vec<source::Binding>, body: source::Expr) -> Expr {
        let form = self.carry_let(bindings, body);
        self.free.bind(form.bindings.iter().map(|binding| binding.var));
        form.into()
    }

    fn on_letrec(&mut self, procedures: Vec<source::Procedure>, body: source::Expr) -> Expr {
        let form = self.carry_letrec(procedures, body);
        self.free.bind(form.procedures.iter().map(|procedure| procedure.var));
        form.into()
    }

    fn on_join(&mut self, label: Label, params: Vec<Var>, body: source::Expr) -> Join {
        let join = self.carry_join(label, params, body);
        self.free.bind(join.params.iter().copied());
        join
    }
}
