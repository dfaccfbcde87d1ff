//! Checks the program's types, and reports every fault with the type wanted and the type found.
//!
//! The program's result must be an Integer. One slip is mended, with a warning, because the checker
//! of Essentials of Compilation lets it by and programs written for that have it: a function that
//! returns a function of no parameters, but declares some. Every other program is left as it is.
//!
//!     (define (f.1) : (Integer -> Integer) (lambda: () : Integer 42))
//!     ((f.1))
//!  => (define (f.1) : (-> Integer) (lambda: () : Integer 42))
//!     ((f.1))

use super::source_types::check_source;
use crate::languages::typed::Program;
use crate::passes::{Context, pass::Outcome};

pub fn type_check(program: Program, context: &mut Context) -> Outcome<Program> {
    check_source(program, context)
}
