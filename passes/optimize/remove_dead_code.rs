//! Removes procedures that nothing reaches, and values that nothing uses and that cannot fail.
//!
//! It walks each scope before its bindings, so one sweep removes whole chains of them.
//!
//!     (let ([x.1 (cons '1 '2)] [y.2 (car '3)]) (letrec ([f.3 (lambda () (f.3))]) '4))
//!  => (begin (car '3) '4)

use crate::languages::sanitized::Program;
use crate::passes::rewrites::dead_code;

pub fn remove_dead_code(program: Program) -> Program {
    dead_code::remove(program)
}
