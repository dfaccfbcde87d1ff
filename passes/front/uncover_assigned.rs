//! Lists, at each binding form, those of its variables that `set!` assigns.
//!
//! The next two passes must know this when they reach the binding, before they see the assignment.
//!
//!     (let ([x.1 '1] [y.2 '2]) (begin (set! x.1 y.2) x.1))
//!  => (let ([x.1 '1] [y.2 '2]) (assigned (x.1) (begin (set! x.1 y.2) x.1)))

use crate::languages::assigned_uncovered::{
    Binding, Expr, FromHoisted, Lambda, Let, Letrec, Program, Scope,
};
use crate::languages::hoisted;
use crate::languages::prelude::*;

pub fn uncover_assigned(program: hoisted::Program) -> Program {
    Uncover::default().program(program)
}

#[derive(Default)]
struct Uncover {
    assigned: HashSet<Var>,
}

impl Uncover {
    /// Call it last, so that every assignment to `vars` has been seen.
    fn scope(&mut self, vars: impl Iterator<Item = Var>, body: hoisted::Expr) -> Scope {
        let body = self.expr(body);
        Scope {
            span: body.span(),
            assigned: vars.filter(|var| self.assigned.contains(var)).collect(),
            body,
        }
    }

    fn bindings(
        &mut self,
        bindings: Vec<hoisted::Binding>,
        body: hoisted::Expr,
    ) -> (Vec<Binding>, Scope) {
        let bindings: Vec<Binding> =
            bindings.into_iter().map(|binding| self.binding(binding)).collect();
        let scope = self.scope(bindings.iter().map(|binding| binding.var), body);
        (bindings, scope)
    }
}

impl FromHoisted for Uncover {
    fn on_set(&mut self, set: hoisted::Set) -> Expr {
        self.assigned.insert(set.var);
        self.carry_set(set).into()
    }

    fn lambda(&mut self, hoisted::Lambda { span, formals, body }: hoisted::Lambda) -> Lambda {
        Lambda { span, scope: self.scope(formals.vars(), body), formals }
    }

    fn on_let(&mut self, hoisted::Let { span, bindings, body }: hoisted::Let) -> Expr {
        let (bindings, scope) = self.bindings(bindings, body);
        Let { span, bindings, scope }.into()
    }

    fn on_letrec(&mut self, hoisted::Letrec { span, bindings, body, .. }: hoisted::Letrec) -> Expr {
        let (bindings, scope) = self.bindings(bindings, body);
        Letrec { span, bindings, scope }.into()
    }
}
