//! Moves every procedure to one `letrec` at the top.
//!
//! None has a free variable, and labels are unique, so nothing is lost or captured on the way.
//!
//!     (let ([x.1 '1]) (letrec ([f$2 (lambda (y.3) y.3)]) (make-procedure f$2 '0)))
//!  => (letrec ([f$2 (lambda (y.3) y.3)]) (let ([x.1 '1]) (make-procedure f$2 '0)))

use crate::languages::course_lifted::{Expr, FromCourseProcedures, Procedure, Program};
use crate::languages::course_procedures as source;

pub fn lift_letrec(program: source::Program) -> Program {
    Lift(Vec::new()).program(program)
}

struct Lift(Vec<Procedure>);

impl FromCourseProcedures for Lift {
    fn program(&mut self, source::Program { span, body }: source::Program) -> Program {
        let body = self.expr(body);
        Program { span, procedures: std::mem::take(&mut self.0), body }
    }

    fn on_letrec(&mut self, letrec: source::Letrec) -> Expr {
        for procedure in letrec.procedures {
            let lifted = self.procedure(procedure);
            self.0.push(lifted);
        }
        self.expr(letrec.body)
    }
}
