//! Removes jumps to jumps, joins blocks that always run together, and puts the rest in order.
//!
//! Every block then comes after one that leads to it, and a loop's blocks come before its exits.
//! Cold blocks go last. Later passes count on that order, and it is the order of the assembly.
//!
//!     (procedure main$1 ()
//!       (entry$2 (jump a$3))
//!       (b$4 (return x.5))
//!       (a$3 (set! x.5 8) (jump b$4)))
//!  => (procedure main$1 ()
//!       (entry$2
//!         (set! x.5 8)
//!         (return x.5)))

use crate::languages::blocks::Program;
use crate::passes::rewrites::tidy::tidy;

pub fn optimize_jumps(mut program: Program) -> Program {
    for procedure in &mut program.procedures {
        procedure.blocks = tidy(std::mem::take(&mut procedure.blocks));
    }
    program
}
