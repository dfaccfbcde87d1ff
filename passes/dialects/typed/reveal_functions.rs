//! Marks each use of a top-level function with `fun-ref`, and makes the program's body a function.
//!
//! A function is an address that is fixed for the whole run, and a variable is not. Closure
//! conversion must tell them apart: only variables are captured.
//!
//!     (define (f.1 [x.2 : Integer]) : Integer x.2)
//!     (let ([g.3 f.1]) (g.3 (f.1 42)))
//!  => (define (f.1 [x.2 : Integer]) : Integer x.2)
//!     (define (main) : Integer (let ([g.3 (fun-ref f.1)]) (g.3 ((fun-ref f.1) 42))))

use super::carrying::reveal;
use crate::languages::functions_revealed::Program;
use crate::languages::typed;

pub fn reveal_functions(program: typed::Program) -> Program {
    reveal(program)
}
