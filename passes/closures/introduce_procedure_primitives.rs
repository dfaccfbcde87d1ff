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

use crate::languages::closures_converted::{self as source, Closure};
use crate::languages::prelude::*;
use crate::languages::procedure_primitives::{
    CodeCall, Expr, FromClosuresConverted, Lambda, Letrec, MakeProcedure, Program,
};

pub fn introduce_procedure_primitives(program: source::Program) -> Program {
    Introduce::default().program(program)
}

/// The closure of the lambda being walked.
#[derive(Default)]
struct Introduce {
    closure: Option<Var>,
    free: OrderedSet<Var>,
}

impl FromClosuresConverted for Introduce {
    fn lambda(
        &mut self,
        source::Lambda { span, formals, closure, free, body }: source::Lambda,
    ) -> Lambda {
        Lambda {
            span,
            formals,
            body: Self { closure, free: free.into_iter().collect() }.expr(body),
        }
    }

    fn on_ref(&mut self, source::Ref { span, var }: source::Ref) -> Expr {
        match self.closure.zip(self.free.get_index_of(&var)) {
            Some((closure, slot)) => {
                let operands =
                    [Expr::reference(span, closure), Expr::constant(span, Immediate::index(slot))];
                Expr::prim(span, Primitive::ProcedureRef, operands)
            }
            None => Expr::reference(span, var),
        }
    }

    fn on_letrec(
        &mut self,
        source::Letrec { span, procedures, closures, body }: source::Letrec,
    ) -> Expr {
        let procedures =
            procedures.into_iter().map(|procedure| self.procedure(procedure)).collect();
        let (mut makes, mut fills) = (Vec::new(), Vec::new());
        // The sharers only use this closure. It is `code` that goes in it.
        for Closure { span, var, code, free, .. } in closures {
            makes.push((var, MakeProcedure { span, code, slots: free.len() as i64 }.into()));
            fills.extend(free.into_iter().enumerate().map(|(slot, held)| {
                let value = self.on_ref(source::Ref { span, var: held });
                Expr::prim(
                    span,
                    Primitive::ProcedureSet,
                    [
                        Expr::reference(span, var),
                        Expr::constant(span, Immediate::index(slot)),
                        value,
                    ],
                )
            }));
        }
        Letrec {
            span,
            procedures,
            body: Expr::bind(span, makes, Expr::sequence(span, fills, self.expr(body))),
        }
        .into()
    }

    fn on_call(&mut self, source::Call { span, callee, operands }: source::Call) -> Expr {
        CodeCall {
            span,
            closure: self.expr(callee),
            operands: operands.into_iter().map(|operand| self.expr(operand)).collect(),
        }
        .into()
    }
}
