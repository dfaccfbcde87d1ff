//! Puts each assigned variable's value in a pair, so that the variable itself never changes.
//!
//! Closures copy variables. Copies of a pair all see an assignment; copies of a value would not. A
//! new variable receives the value, and the old one is bound to `(cons value (void))`. A use of it
//! becomes `car`, and an assignment `set-car!`.
//!
//!     (lambda (x.1) (assigned (x.1) (begin (set! x.1 '2) x.1)))
//!  => (lambda (x.2)
//!       (let ([x.1 (cons x.2 (void))]) (begin (set-car! x.1 '2) (car x.1))))

use crate::languages::course_purified::{self as source, Body};
use crate::languages::course_unassigned::*;
use crate::languages::prelude::*;
use CoursePrimitive::{Car, Cons, SetCar, Void};

pub fn convert_assignments(program: source::Program, names: &mut Names) -> Program {
    Convert { names, assigned: HashSet::default() }.program(program)
}

struct Convert<'a> {
    names: &'a mut Names,
    assigned: HashSet<Var>,
}

fn prim(span: Span, primitive: CoursePrimitive, operands: Vec<Expr>) -> Expr {
    Prim { span, primitive: SourcePrimitive(primitive), operands }.into()
}

impl Convert<'_> {
    /// Gives each assigned one of `vars` a stand-in, and makes the pairs at the start of the scope.
    fn scope<'v>(&mut self, vars: impl Iterator<Item = &'v mut Var>, scope: source::Scope) -> Expr {
        let source::Scope { span, assigned, body } = scope;
        self.assigned.extend(assigned);
        let mut bindings = Vec::new();
        for place in vars.filter(|var| self.assigned.contains(var)) {
            let var = std::mem::replace(place, self.names.like(*place));
            let operands = vec![Ref { span, var: *place }.into(), prim(span, Void, Vec::new())];
            bindings.push(Binding { span, var, init: prim(span, Cons, operands) });
        }
        let body = self.expr(body);
        if bindings.is_empty() { body } else { Let { span, bindings, body }.into() }
    }
}

impl FromCoursePurified for Convert<'_> {
    fn on_ref(&mut self, source::Ref { span, var }: source::Ref) -> Expr {
        let reference = Ref { span, var }.into();
        if self.assigned.contains(&var) { prim(span, Car, vec![reference]) } else { reference }
    }

    fn on_set(&mut self, source::Set { span, var, value }: source::Set) -> Expr {
        prim(span, SetCar, vec![Ref { span, var }.into(), self.expr(value)])
    }

    fn lambda(&mut self, source::Lambda { span, mut params, scope }: source::Lambda) -> Lambda {
        let body = self.scope(params.iter_mut(), scope);
        Lambda { span, params, body }
    }

    fn on_let(&mut self, source::Let { span, bindings, scope }: source::Let) -> Expr {
        let mut bindings: Vec<Binding> =
            bindings.into_iter().map(|one| self.binding(one)).collect();
        let body = self.scope(bindings.iter_mut().map(|binding| &mut binding.var), scope);
        Let { span, bindings, body }.into()
    }

    fn on_letrec(&mut self, source::Letrec { span, procedures, body }: source::Letrec) -> Expr {
        let procedures = procedures.into_iter().map(|one| self.procedure(one)).collect();
        let body = match body {
            Body::NoneAssigned(scope) => self.expr(scope.body),
            Body::Expr(body) => self.expr(body),
        };
        Letrec { span, procedures, body }.into()
    }
}
