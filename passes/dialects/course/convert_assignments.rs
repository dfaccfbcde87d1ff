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
use crate::languages::{course_unassigned::*, prelude::*};

pub fn convert_assignments(program: source::Program, names: &mut Names) -> Program {
    Convert { names, assigned: HashSet::default() }.program(program)
}

struct Convert<'a> {
    names: &'a mut Names,
    assigned: HashSet<Var>,
}

impl FromCoursePurified for Convert<'_> {
    fn on_ref(&mut self, x: Var) -> Expr {
        if self.assigned.contains(&x) {
            expr! { (car ,x) }
        } else {
            expr! { ,x }
        }
    }

    fn on_set(&mut self, x: Var, value: source::Expr) -> Expr {
        expr! { (set-car! ,x ,(self.expr(value))) }
    }

    fn on_lambda(&mut self, mut params: Vec<Var>, scope: source::Scope) -> Lambda {
        let body = self.scope(params.iter_mut().collect(), scope);
        lambda! { (lambda (,@params) ,body) }
    }

    fn on_let(&mut self, bindings: Vec<source::Binding>, scope: source::Scope) -> Expr {
        let mut bindings = self.bindings(bindings);
        let body = self.scope(bindings.iter_mut().map(|binding| &mut binding.var).collect(), scope);
        expr! { (let (,@bindings) ,body) }
    }

    fn on_letrec(&mut self, procedures: Vec<source::Procedure>, body: Body) -> Expr {
        let body = match body {
            Body::NoneAssigned(scope) => scope.body,
            Body::Expr(body) => body,
        };
        expr! { (letrec (,@(self.procedures(procedures))) ,(self.expr(body))) }
    }
}

impl Convert<'_> {
    /// Gives each assigned one of `vars` a stand-in, and makes the pairs at the start of the scope.
    fn scope(&mut self, vars: Vec<&mut Var>, scope: source::Scope) -> Expr {
        self.assigned.extend(scope.assigned);
        at(scope.span, || {
            let mut pairs = Vec::new();
            for var in vars.into_iter().filter(|var| self.assigned.contains(var)) {
                let (x, stand_in) = (*var, self.names.like(*var));
                pairs.push(binding! { [,x (cons ,stand_in (void))] });
                *var = stand_in;
            }
            expr! { (let (,@pairs) ,(self.expr(scope.body))) }
        })
    }
}
