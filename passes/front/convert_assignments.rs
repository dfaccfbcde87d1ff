//! Puts each assigned variable's value in a box, so that the variable itself never changes.
//!
//! Closures and continuations copy variables. Copies of a box all see an assignment; copies of a
//! value would not.
//!
//!     (lambda (x.1) (assigned (x.1) (begin (set! x.1 '2) x.1)))
//!  => (lambda (x.2) (let ([x.1 (box x.2)]) (begin (set-box! x.1 '2) (unbox x.1))))

use crate::languages::{prelude::*, purified as source, unassigned::*};

pub fn convert_assignments(program: source::Program, names: &mut Names) -> Program {
    Convert { names, boxed: HashSet::default() }.program(program)
}

struct Convert<'a> {
    names: &'a mut Names,
    boxed: HashSet<Var>,
}

impl FromPurified for Convert<'_> {
    fn on_ref(&mut self, x: Var) -> Expr {
        if self.boxed.contains(&x) {
            expr! { (unbox ,x) }
        } else {
            expr! { ,x }
        }
    }

    fn on_set(&mut self, x: Var, value: source::Expr) -> Expr {
        assert!(self.boxed.contains(&x), "{x} is assigned, but is in no `assigned` list");
        expr! { (set-box! ,x ,(self.expr(value))) }
    }

    fn on_lambda(&mut self, mut formals: Formals, scope: source::Scope) -> Lambda {
        let vars = formals.required.iter_mut().chain(&mut formals.rest);
        let body = self.scope(vars.collect(), scope);
        lambda! { (lambda ,formals ,body) }
    }

    fn on_let(&mut self, bindings: Vec<source::Binding>, scope: source::Scope) -> Expr {
        let mut bindings = self.bindings(bindings);
        // A continuation that returns to an init twice must get new boxes for the variables before
        // it too. So only the last can be boxed in place.
        let last = bindings.pop().map(|mut last| {
            if scope.assigned.contains(&last.var) {
                last.init = at(last.init.span(), || expr! { (box ,last.init) });
            }
            last
        });
        let body = self.scope(bindings.iter_mut().map(|binding| &mut binding.var).collect(), scope);
        expr! { (let (,@bindings ,@last) ,body) }
    }
}

impl Convert<'_> {
    /// Gives each assigned one of `vars` a stand-in, and boxes those at the start of the scope.
    fn scope(&mut self, vars: Vec<&mut Var>, scope: source::Scope) -> Expr {
        self.boxed.extend(scope.assigned);
        at(scope.span, || {
            let mut boxes = Vec::new();
            for var in vars.into_iter().filter(|var| self.boxed.contains(var)) {
                let (x, stand_in) = (*var, self.names.named(var.name));
                boxes.push(binding! { [,x (box ,stand_in)] });
                *var = stand_in;
            }
            expr! { (let (,@boxes) ,(self.expr(scope.body))) }
        })
    }
}
