//! Lists each lambda's free variables, so that the next pass knows what a closure must hold.
//!
//! A procedure's own name is free in its body: `letrec` binds it outside the lambda.
//!
//!     (let ([x.1 '10]) (letrec ([f.2 (lambda (y.3) (+ y.3 x.1))]) (f.2 '1)))
//!  => (let ([x.1 '10])
//!       (letrec ([f.2 (lambda (y.3) (free (x.1) (+ y.3 x.1)))]) (f.2 '1)))

use crate::language::free_uncovered::{Expr, FromSanitized, Join, Lambda, Program};
use crate::language::prelude::*;
use crate::language::sanitized;

pub fn uncover_free(program: sanitized::Program) -> Program {
    Uncover::default().program(program)
}

#[derive(Default)]
struct Uncover {
    /// The variables seen so far in the innermost lambda, less those that it binds.
    free: OrderedSet<Var>,
}

impl Uncover {
    /// Call it once the scope of `vars` has been walked.
    fn bind(&mut self, vars: impl IntoIterator<Item = Var>) {
        for var in vars {
            self.free.swap_remove(&var);
        }
    }
}

impl FromSanitized for Uncover {
    fn on_ref(&mut self, reference: sanitized::Ref) -> Expr {
        self.free.insert(reference.var);
        self.carry_ref(reference).into()
    }

    fn lambda(&mut self, sanitized::Lambda { span, formals, body }: sanitized::Lambda) -> Lambda {
        let outer = std::mem::take(&mut self.free);
        let body = self.expr(body);
        self.bind(formals.vars());
        let mut free = Vec::from_iter(std::mem::replace(&mut self.free, outer));
        free.sort_unstable();
        // The enclosing code needs them too, to build this closure.
        self.free.extend(&free);
        Lambda { span, formals, free, body }
    }

    fn on_let(&mut self, form: sanitized::Let) -> Expr {
        let form = self.carry_let(form);
        self.bind(form.bindings.iter().map(|binding| binding.var));
        form.into()
    }

    fn on_letrec(&mut self, form: sanitized::Letrec) -> Expr {
        let form = self.carry_letrec(form);
        self.bind(form.procedures.iter().map(|procedure| procedure.var));
        form.into()
    }

    fn join(&mut self, join: sanitized::Join) -> Join {
        let join = self.carry_join(join);
        self.bind(join.params.iter().copied());
        join
    }
}
