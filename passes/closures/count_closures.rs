//! Makes the program count the closures and environments that it allocates, and its loads from
//! them.
//!
//! It runs only with `--stats`, so any other executable pays nothing.
//!
//!     (letrec ([f$1 (lambda (cp.2) (procedure-ref cp.2 '0))]) (make-procedure f$1 '1))
//!  => (letrec ([f$1 (lambda (cp.2)
//!                     (begin (count! 'loads '1) (procedure-ref cp.2 '0)))])
//!       (begin
//!         (count! 'closures '1)
//!         (count! 'closure-bytes '16)
//!         (make-procedure f$1 '1)))

use crate::common::layout::WORD;
use crate::common::tables::Counter;
use crate::languages::prelude::*;
use crate::languages::procedure_primitives::{
    CodeCall, Expr, MakeProcedure, Prim, Program, Rewrite,
};

pub fn count_closures(program: Program) -> Program {
    Count.program(program)
}

struct Count;

impl Rewrite for Count {
    fn on_make_procedure(&mut self, make: MakeProcedure) -> Expr {
        Expr::counting(
            &[(Counter::Closures, 1), (Counter::ClosureBytes, (1 + make.slots) * WORD)],
            make.into(),
        )
    }

    fn on_prim(&mut self, prim: Prim) -> Expr {
        let amounts = match (prim.primitive, prim.operands.first().and_then(Expr::as_constant)) {
            (Primitive::ProcedureRef | Primitive::EnvironmentRef, _) => vec![(Counter::Loads, 1)],
            (Primitive::MakeEnvironment, Some(Immediate::Fixnum(slots))) => {
                vec![(Counter::Environments, 1), (Counter::EnvironmentBytes, (1 + slots) * WORD)]
            }
            _ => Vec::new(),
        };
        Expr::counting(&amounts, self.carry_prim(prim).into())
    }

    /// The callee is also the first operand, and is loaded once.
    fn on_code_call(&mut self, call: CodeCall) -> Expr {
        CodeCall {
            operands: call.operands.into_iter().map(|operand| self.expr(operand)).collect(),
            ..call
        }
        .into()
    }
}
