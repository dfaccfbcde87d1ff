//! Keeps each variable that is both assigned and captured in a vector of one slot.
//!
//! A closure copies its free variables. Copies of the vector all see an assignment; copies of the
//! value would not. A variable that no lambda captures keeps its `set!`.
//!
//!     (define (main) : Integer
//!       (let ([x.1 0])
//!         (let ([f.2 (lambda: () : Integer x.1)]) (begin (set! x.1 42) (f.2)))))
//!  => (define (main) : Integer
//!       (let ([x.1 (vector 0)])
//!         (let ([f.2 (lambda: () : Integer (vector-ref x.1 0))])
//!           (begin (vector-set! x.1 0 42) (f.2)))))

use crate::languages::functions_revealed::*;
use crate::languages::prelude::*;
use crate::passes::analysis::free_variables::FreeVariables;

pub fn convert_assignments(program: Program, names: &mut Names) -> Program {
    let mut uses = Uses::default();
    uses.program(&program);
    Convert { names, shared: uses.assigned.intersection(&uses.captured).copied().collect() }
        .program(program)
}

#[derive(Default)]
struct Uses {
    free: FreeVariables,
    assigned: HashSet<Var>,
    captured: HashSet<Var>,
}

impl Visit for Uses {
    fn var(&mut self, var: &Var) {
        self.free.mention(*var);
    }

    fn on_set(&mut self, set: &Set) {
        self.assigned.insert(set.var);
        self.carry_set(set);
    }

    fn on_let(&mut self, form: &Let) {
        self.carry_let(form);
        self.free.bind([form.var]);
    }

    fn on_lambda(&mut self, lambda: &Lambda) {
        let outer = self.free.enter();
        self.expr(&lambda.body);
        self.captured.extend(self.free.leave(outer, lambda.params.iter().map(|param| param.var)));
    }
}

struct Convert<'a> {
    names: &'a mut Names,
    shared: HashSet<Var>,
}

fn in_vector(value: Expr) -> Expr {
    Prim { span: value.span(), primitive: TypedPrimitive::Vector, operands: vec![value] }.into()
}

/// The operands that pick out the slot of the shared variable `var`.
fn slot(span: Span, var: Var) -> Vec<Expr> {
    vec![Ref { span, var }.into(), Constant { span, value: TypedLiteral::Integer(0) }.into()]
}

impl Convert<'_> {
    /// A shared parameter arrives under a new name, and the body starts by putting it in a vector.
    fn body(&mut self, params: &mut [Parameter], body: Expr) -> Expr {
        let body = self.expr(body);
        params.iter_mut().filter(|param| self.shared.contains(&param.var)).rfold(
            body,
            |body, param| {
                let (span, var) = (param.span, param.var);
                param.var = self.names.named(var.name);
                Let { span, var, init: in_vector(Ref { span, var: param.var }.into()), body }.into()
            },
        )
    }
}

impl Rewrite for Convert<'_> {
    fn function(&mut self, mut function: Function) -> Function {
        function.body = self.body(&mut function.params, function.body);
        function
    }

    fn on_lambda(&mut self, mut lambda: Lambda) -> Expr {
        lambda.body = self.body(&mut lambda.params, lambda.body);
        lambda.into()
    }

    fn on_let(&mut self, form: Let) -> Expr {
        let form = self.carry_let(form);
        if self.shared.contains(&form.var) {
            Let { init: in_vector(form.init), ..form }
        } else {
            form
        }
        .into()
    }

    fn on_ref(&mut self, Ref { span, var }: Ref) -> Expr {
        if !self.shared.contains(&var) {
            return Ref { span, var }.into();
        }
        Prim { span, primitive: TypedPrimitive::VectorRef, operands: slot(span, var) }.into()
    }

    fn on_set(&mut self, set: Set) -> Expr {
        let set = self.carry_set(set);
        if !self.shared.contains(&set.var) {
            return set.into();
        }
        let mut operands = slot(set.span, set.var);
        operands.push(set.value);
        Prim { span: set.span, primitive: TypedPrimitive::VectorSet, operands }.into()
    }
}
