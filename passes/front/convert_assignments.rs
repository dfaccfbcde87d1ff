//! Puts each assigned variable's value in a box, so that the variable itself never changes.
//!
//! Closures and continuations copy variables. Copies of a box all see an assignment; copies of a
//! value would not.
//!
//!     (lambda (x.1) (assigned (x.1) (begin (set! x.1 '2) x.1)))
//!  => (lambda (x.2) (let ([x.1 (box x.2)]) (begin (set-box! x.1 '2) (unbox x.1))))

use crate::languages::prelude::*;
use crate::languages::purified;
use crate::languages::unassigned::{Binding, Expr, Formals, FromPurified, Lambda, Let, Program};

pub fn convert_assignments(program: purified::Program, names: &mut Names) -> Program {
    Convert { names, boxed: HashSet::default() }.program(program)
}

struct Convert<'a> {
    names: &'a mut Names,
    boxed: HashSet<Var>,
}

fn in_box(value: Expr) -> Expr {
    Expr::prim(value.span(), Primitive::Box, [value])
}

impl Convert<'_> {
    /// Gives each assigned one of `vars` a stand-in, and boxes those at the start of the scope.
    fn scope<'v>(
        &mut self,
        vars: impl Iterator<Item = &'v mut Var>,
        scope: purified::Scope,
    ) -> Expr {
        self.boxed.extend(&scope.assigned);
        let boxes = vars.filter(|var| self.boxed.contains(var)).map(|var| {
            let value = self.names.named(var.name);
            (std::mem::replace(var, value), in_box(Expr::reference(scope.span, value)))
        });
        let boxes: Vec<(Var, Expr)> = boxes.collect();
        Expr::bind(scope.span, boxes, self.expr(scope.body))
    }
}

impl FromPurified for Convert<'_> {
    fn on_ref(&mut self, purified::Ref { span, var }: purified::Ref) -> Expr {
        let reference = Expr::reference(span, var);
        if self.boxed.contains(&var) {
            Expr::prim(span, Primitive::Unbox, [reference])
        } else {
            reference
        }
    }

    fn on_set(&mut self, purified::Set { span, var, value }: purified::Set) -> Expr {
        assert!(self.boxed.contains(&var), "{var} is assigned, but is in no `assigned` list");
        Expr::prim(span, Primitive::SetBox, [Expr::reference(span, var), self.expr(value)])
    }

    fn lambda(&mut self, purified::Lambda { span, formals, scope }: purified::Lambda) -> Lambda {
        let Formals { mut required, mut rest, .. } = formals;
        let body = self.scope(required.iter_mut().chain(&mut rest), scope);
        Lambda { span, formals: Formals { span: formals.span, required, rest }, body }
    }

    fn on_let(&mut self, purified::Let { span, bindings, scope }: purified::Let) -> Expr {
        let mut bindings: Vec<Binding> =
            bindings.into_iter().map(|binding| self.binding(binding)).collect();
        // A continuation that returns to an init twice must get new boxes for the variables before
        // it too. So only the last can be boxed in place.
        let last = bindings.pop().map(|binding| match scope.assigned.contains(&binding.var) {
            true => Binding { init: in_box(binding.init), ..binding },
            false => binding,
        });
        let body = self.scope(bindings.iter_mut().map(|binding| &mut binding.var), scope);
        bindings.extend(last);
        Let { span, bindings, body }.into()
    }
}
