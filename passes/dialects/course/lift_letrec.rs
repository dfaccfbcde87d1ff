//! Moves every procedure to one `letrec` at the top.
//!
//! None has a free variable, and labels are unique, so nothing is lost or captured on the way.
//!
//!     (let ([x.1 '1]) (letrec ([f$2 (lambda (y.3) y.3)]) (make-procedure f$2 '0)))
//!  => (letrec ([f$2 (lambda (y.3) y.3)]) (let ([x.1 '1]) (make-procedure f$2 '0)))

use crate::languages::{course_lifted::*, course_procedures as source};

pub fn lift_letrec(program: source::Program) -> Program {
    Lift { lifted: Vec::new() }.program(program)
}

struct Lift {
    lifted: Vec<Procedure>,
}

impl FromCourseProcedures for Lift {
    fn on_program(&mut self, body: source::Expr) -> Program {
        let body = self.expr(body);
        program! { (letrec (,@(self.lifted.drain(..))) ,body) }
    }

    fn on_letrec(&mut self, procedures: Vec<source::Procedure>, body: source::Expr) -> Expr {
        for procedure in procedures {
            let procedure = self.procedure(procedure);
            self.lifted.push(procedure);
        }
        self.expr(body)
    }
}
