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

use crate::languages::{functions_revealed::*, prelude::*};
use crate::passes::analysis::free_variables::FreeVariables;

pub fn convert_assignments(program: Program, names: &mut Names) -> Program {
    let mut uses = Uses::default();
    uses.program(&program);
    let shared = uses.assigned.intersection(&uses.captured).copied().collect();
    Convert { names, shared }.program(program)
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

/// The slot of a vector that holds a shared variable's value.
const SLOT: TypedLiteral = TypedLiteral::Integer(0);

impl Rewrite for Convert<'_> {
    fn on_function(&mut self, mut function: Function) -> Function {
        function.body = self.body(&mut function.params, function.body);
        function
    }

    fn on_lambda(&mut self, mut params: Vec<Parameter>, result: StaticType, body: Expr) -> Expr {
        let body = self.body(&mut params, body);
        expr! { (lambda: (,@params) : ,result ,body) }
    }

    fn on_let(&mut self, x: Var, init: Expr, body: Expr) -> Expr {
        let mut init = self.expr(init);
        if self.shared.contains(&x) {
            init = at(init.span(), || expr! { (vector ,init) });
        }
        expr! { (let ([,x ,init]) ,(self.expr(body))) }
    }

    fn on_ref(&mut self, x: Var) -> Expr {
        if self.shared.contains(&x) {
            expr! { (vector-ref ,x ,SLOT) }
        } else {
            expr! { ,x }
        }
    }

    fn on_set(&mut self, x: Var, value: Expr) -> Expr {
        match self.expr(value) {
            value if self.shared.contains(&x) => expr! { (vector-set! ,x ,SLOT ,value) },
            value => expr! { (set! ,x ,value) },
        }
    }
}

impl Convert<'_> {
    /// A shared parameter arrives under a new name, and the body starts by putting it in a vector.
    fn body(&mut self, params: &mut [Parameter], body: Expr) -> Expr {
        let mut body = self.expr(body);
        for param in params.iter_mut().rev().filter(|param| self.shared.contains(&param.var)) {
            let x = param.var;
            param.var = self.names.like(x);
            body = at(param.span, || expr! { (let ([,x (vector ,param.var)]) ,body) });
        }
        body
    }
}
