//! Spells out the making, filling and reading of closures with primitives.
//!
//! A free variable becomes a `procedure-ref` of the closure. All the closures of a group are made
//! before any is filled, because they may hold each other.
//!
//!     (let ([x.1 '10])
//!       (letrec ([f$2 (lambda (cp.4 y.3) (bind-free (cp.4 x.1) (+ y.3 x.1)))])
//!         (closures ([f.2 f$2 x.1]) (f.2 f.2 '1))))
//!  => (let ([x.1 '10])
//!       (letrec ([f$2 (lambda (cp.4 y.3) (+ y.3 (procedure-ref cp.4 '0)))])
//!         (let ([f.2 (make-procedure f$2 '1)])
//!           (begin (procedure-set! f.2 '0 x.1) ((procedure-code f.2) f.2 '1)))))

use crate::languages::closures_converted as source;
use crate::languages::{prelude::*, procedure_primitives::*};

pub fn introduce_procedure_primitives(program: source::Program) -> Program {
    Introduce { cp: None, free: OrderedSet::default() }.program(program)
}

/// The closure of the lambda being walked, and what it holds.
struct Introduce {
    cp: Option<Var>,
    free: OrderedSet<Var>,
}

impl FromClosuresConverted for Introduce {
    fn on_lambda(&mut self, lambda: source::Lambda) -> Lambda {
        let mut inside = Self { cp: lambda.closure, free: OrderedSet::from_iter(lambda.free) };
        lambda! { (lambda ,lambda.formals ,(inside.expr(lambda.body))) }
    }

    fn on_ref(&mut self, x: Var) -> Expr {
        match self.cp.zip(self.free.get_index_of(&x)) {
            Some((cp, slot)) => expr! { (procedure-ref ,cp (quote ,slot)) },
            None => expr! { ,x },
        }
    }

    fn on_letrec(&mut self, letrec: source::Letrec) -> Expr {
        let procedures = self.procedures(letrec.procedures);
        let (mut makes, mut fills) = (Vec::new(), Vec::new());
        for source::Closure { span, var: f, code, free, .. } in letrec.closures {
            at(span, || {
                makes.push(binding! { [,f (make-procedure ,code (quote ,(free.len() as i64)))] });
                for (slot, x) in free.into_iter().enumerate() {
                    fills.push(expr! { (procedure-set! ,f (quote ,slot) ,(self.on_ref(x))) });
                }
            });
        }
        expr! { (letrec (,@procedures) (let (,@makes) (begin ,@fills ,(self.expr(letrec.body))))) }
    }

    fn on_call(&mut self, callee: source::Expr, operands: Vec<source::Expr>) -> Expr {
        expr! { ((procedure-code ,(self.expr(callee))) ,@(self.exprs(operands))) }
    }
}
