//! Reuses loads, results and test outcomes that are already to hand, and sees through copies.
//!
//! `(if (pair? (cdr x)) (cadr x) ...)` then loads the cdr once and tests it once. What is known is
//! handed down to each block that has one way in. Only recent facts are kept, and no value past a
//! call, since saving it would cost more than working it out again.
//!
//!     (procedure f$1 (x.2)
//!       (entry$3 (set! a.4 (mref word [x.2 7])) (branch (is pair a.4) then$5 else$6))
//!       (then$5
//!         (set! b.7 (mref word [x.2 7])) (check (is pair b.7) (else pair 'car b.7)) (return b.7))
//!       (else$6 (return 6)))
//!  => (procedure f$1 (x.2)
//!       (entry$3
//!         (set! a.4 (mref word [x.2 7]))
//!         (branch (is pair a.4) then$5 else$6))
//!       (then$5
//!         (return a.4))
//!       (else$6
//!         (return 6)))

use crate::languages::blocks::Program;
use crate::passes::rewrites::redundancy::eliminate;

pub fn eliminate_redundancy(mut program: Program) -> Program {
    for procedure in &mut program.procedures {
        eliminate(procedure);
    }
    program
}
