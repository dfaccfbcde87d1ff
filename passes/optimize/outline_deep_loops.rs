//! Makes a procedure of each loop that is inside very many others, as generated code can have.
//!
//! The variables of every outer loop are live in an inner one, so n nested loops would cost n² in
//! each pass that follows liveness. In a procedure of its own, a loop has only those that it uses.
//! It takes a depth of 12. The program does not change.
//!
//!     (loop ([again$1 () (goto again$1)]) (goto again$1))
//!  => (loop ([again$1 () (goto again$1)]) (goto again$1))

use crate::languages::{prelude::*, sanitized::*};

const DEEPEST: usize = 12;

pub fn outline_deep_loops(program: Program, names: &mut Names) -> Program {
    Outline { names, depth: 0 }.program(program)
}

struct Outline<'a> {
    names: &'a mut Names,
    /// How many loops of the current procedure the walk is in.
    depth: usize,
}

impl Rewrite for Outline<'_> {
    fn on_lambda(&mut self, formals: Formals, body: Expr) -> Lambda {
        let outer = std::mem::take(&mut self.depth);
        let lambda = self.carry_lambda(formals, body);
        self.depth = outer;
        lambda
    }

    fn on_join(&mut self, label: Label, params: Vec<Var>, body: Expr) -> Join {
        self.depth += 1;
        let join = self.carry_join(label, params, body);
        self.depth -= 1;
        join
    }

    fn on_begin(&mut self, effects: Vec<Expr>, last: Expr) -> Expr {
        let effects = Vec::from_iter(effects.into_iter().map(|effect| self.apart(effect)));
        expr! { (begin ,@effects ,(self.expr(last))) }
    }

    fn on_binding(&mut self, x: Var, init: Expr) -> Binding {
        binding! { [,x ,(self.apart(init))] }
    }
}

impl Outline<'_> {
    /// `expr` is not in tail position, so it has no `goto` to an outer loop.
    fn apart(&mut self, expr: Expr) -> Expr {
        if self.depth < DEEPEST || !matches!(expr, Expr::Loop(_)) {
            return self.expr(expr);
        }
        at(expr.span(), || {
            let (f, formals) = (self.names.var("loop"), Formals::fixed(here(), Vec::new()));
            expr! { (letrec ([,f ,(self.on_lambda(formals, expr))]) (,f)) }
        })
    }
}
