//! Lists, at each binding form, those of its variables that `set!` assigns.
//!
//! The next two passes must know this when they reach the binding, before they see the assignment.
//!
//!     (let ([x.1 '1] [y.2 '2]) (begin (set! x.1 y.2) x.1))
//!  => (let ([x.1 '1] [y.2 '2]) (assigned (x.1) (begin (set! x.1 y.2) x.1)))

use crate::languages::{assigned_uncovered::*, hoisted as source, prelude::*};

pub fn uncover_assigned(program: source::Program) -> Program {
    Uncover::default().program(program)
}

#[derive(Default)]
struct Uncover {
    assigned: HashSet<Var>,
}

impl FromHoisted for Uncover {
    fn on_set(&mut self, x: Var, value: source::Expr) -> Expr {
        self.assigned.insert(x);
        expr! { (set! ,x ,(self.expr(value))) }
    }

    fn on_lambda(&mut self, formals: Formals, body: source::Expr) -> Lambda {
        let scope = self.scope(formals.vars(), body);
        lambda! { (lambda ,formals ,scope) }
    }

    fn on_let(&mut self, bindings: Vec<source::Binding>, body: source::Expr) -> Expr {
        let bindings = self.bindings(bindings);
        let scope = self.scope(bindings.iter().map(|binding| binding.var), body);
        expr! { (let (,@bindings) ,scope) }
    }

    fn on_letrec(&mut self, _: LetrecKind, old: Vec<source::Binding>, body: source::Expr) -> Expr {
        let bindings = self.bindings(old);
        let scope = self.scope(bindings.iter().map(|binding| binding.var), body);
        expr! { (letrec* (,@bindings) ,scope) }
    }
}

impl Uncover {
    /// Call it last, so that every assignment to `vars` has been seen.
    fn scope(&mut self, vars: impl Iterator<Item = Var>, body: source::Expr) -> Scope {
        let body = self.expr(body);
        let assigned = vars.filter(|var| self.assigned.contains(var));
        at(body.span(), || scope! { (assigned (,@assigned) ,body) })
    }
}
