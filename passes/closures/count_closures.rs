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

use crate::common::{layout::WORD, tables::Counter};
use crate::languages::{prelude::*, procedure_primitives::*};

pub fn count_closures(program: Program) -> Program {
    Count.program(program)
}

fn closure_of(words: i64) -> Vec<(Counter, i64)> {
    vec![(Counter::Closures, 1), (Counter::ClosureBytes, words * WORD)]
}

struct Count;

impl Rewrite for Count {
    fn on_make_procedure(&mut self, code: Label, slots: i64) -> Expr {
        Expr::counting(&closure_of(1 + slots), expr! { (make-procedure ,code (quote ,slots)) })
    }

    fn on_prim(&mut self, primitive: Primitive, operands: Vec<Expr>) -> Expr {
        let amounts = match (primitive, operands.first().and_then(Expr::as_constant)) {
            (Primitive::ProcedureRef | Primitive::EnvironmentRef | Primitive::ClosureField, _) => {
                vec![(Counter::Loads, 1)]
            }
            (Primitive::ClosureRecord, _) => closure_of(operands.len() as i64),
            (Primitive::MakeEnvironment, Some(Immediate::Fixnum(slots))) => {
                vec![(Counter::Environments, 1), (Counter::EnvironmentBytes, (1 + slots) * WORD)]
            }
            _ => Vec::new(),
        };
        Expr::counting(&amounts, expr! { (,primitive ,@(self.exprs(operands))) })
    }

    /// The callee is also the first operand, and is loaded once.
    fn on_code_call(&mut self, closure: Expr, operands: Vec<Expr>) -> Expr {
        expr! { ((procedure-code ,closure) ,@(self.exprs(operands))) }
    }
}
