//! Turns procedures that are only ever jumped to into loops, which need no closure and no call.
//!
//! If every use of a `letrec`'s procedures is a call that returns to where the `letrec` does, they
//! are just labels. Any other procedure gets a loop inside for its own tail calls, over only the
//! parameters that change. It is then no longer recursive, and the inliner can take it.
//!
//!     (letrec ([count.1 (lambda (n.2) (if (= n.2 '0) '0 (count.1 (- n.2 '1))))]) (count.1 '9))
//!  => (loop ([count$1 (n.2) (if (= n.2 '0) '0 (goto count$1 (- n.2 '1)))])
//!       (goto count$1 '9))

use crate::languages::{prelude::*, sanitized::Program};
use crate::passes::rewrites::loops;

pub fn recognize_loops(program: Program, names: &mut Names) -> Program {
    loops::recognize(program, names)
}
