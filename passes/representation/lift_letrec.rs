//! Moves every procedure to one `letrec` at the top. None has a free variable, so none is harmed.
//!
//!     (let ([x.1 '1]) (letrec ([f$2 (lambda (y.3) y.3)]) (f$2 x.1)))
//!  => (letrec ([f$2 (lambda (y.3) y.3)]) (let ([x.1 '1]) (f$2 x.1)))

use crate::languages::lifted::{Expr, FromProcedurePrimitives, Procedure, Program};
use crate::languages::procedure_primitives as source;

pub fn lift_letrec(program: source::Program) -> Program {
    Lift::default().program(program)
}

#[derive(Default)]
struct Lift {
    procedures: Vec<Procedure>,
}

impl FromProcedurePrimitives for Lift {
    fn program(&mut self, source::Program { span, definitions, body }: source::Program) -> Program {
        Program {
            span,
            definitions,
            body: self.expr(body),
            procedures: std::mem::take(&mut self.procedures),
        }
    }

    fn on_letrec(&mut self, letrec: source::Letrec) -> Expr {
        for procedure in letrec.procedures {
            let procedure = self.procedure(procedure);
            self.procedures.push(procedure);
        }
        self.expr(letrec.body)
    }
}
