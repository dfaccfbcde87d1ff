//! Moves every procedure to one `letrec` at the top. None has a free variable, so none is harmed.
//!
//!     (let ([x.1 '1]) (letrec ([f$2 (lambda (y.3) y.3)]) (f$2 x.1)))
//!  => (letrec ([f$2 (lambda (y.3) y.3)]) (let ([x.1 '1]) (f$2 x.1)))

use crate::languages::{lifted::*, procedure_primitives as source};

pub fn lift_letrec(program: source::Program) -> Program {
    Lift { lifted: Vec::new() }.program(program)
}

struct Lift {
    lifted: Vec<Procedure>,
}

impl FromProcedurePrimitives for Lift {
    fn on_program(&mut self, definitions: Vec<Definition>, body: source::Expr) -> Program {
        let body = self.expr(body);
        program! { ,@definitions (letrec (,@(self.lifted.drain(..))) ,body) }
    }

    fn on_letrec(&mut self, procedures: Vec<source::Procedure>, body: source::Expr) -> Expr {
        for procedure in procedures {
            let procedure = self.procedure(procedure);
            self.lifted.push(procedure);
        }
        self.expr(body)
    }
}
