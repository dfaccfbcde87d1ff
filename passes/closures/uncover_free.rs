//! Lists each lambda's free variables, so that the next pass knows what a closure must hold.
//!
//! A procedure's own name is free in its body: `letrec` binds it outside the lambda.
//!
//!     (let ([x.1 '10]) (letrec ([f.2 (lambda (y.3) (+ y.3 x.1))]) (f.2 '1)))
//!  => (let ([x.1 '10])
//!       (letrec ([f.2 (lambda (y.3) (free (x.1) (+ y.3 x.1)))]) (f.2 '1)))

use crate::languages::free_uncovered::{Expr, FromSanitized, Join, Lambda, Program};
use crate::languages::sanitized;
use crate::passes::analysis::free_variables::FreeVariables;

pub fn uncover_free(program: sanitized::Program) -> Program {
    Uncover::default().program(program)
}

#[derive(Default)]
struct Uncover {
    free: FreeVariables,
}

impl FromSanitized for Uncover {
    fn on_ref(&mut self, reference: sanitized::Ref) -> Expr {
        self.free.mention(reference.var);
        self.carry_ref(reference).into()
    }

    fn lambda(&mut self, sanitized::Lambda { span, formals, body }: sanitized::Lambda) -> Lambda {
        let outer = self.free.enter();
        let body = self.expr(body);
        Lambda { span, free: self.free.leave(outer, formals.vars()), formals, body }
    }

    fn on_let(&mut self, form: sanitized::Let) -> Expr {
        let form = self.carry_let(form);
        self.free.bind(form.bindings.iter().map(|binding| binding.var));
        form.into()
    }

    fn on_letrec(&mut self, form: sanitized::Letrec) -> Expr {
        let form = self.carry_letrec(form);
        self.free.bind(form.procedures.iter().map(|procedure| procedure.var));
        form.into()
    }

    fn join(&mut self, join: sanitized::Join) -> Join {
        let join = self.carry_join(join);
        self.free.bind(join.params.iter().copied());
        join
    }
}
