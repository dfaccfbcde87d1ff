//! Inlines once more, since `defunctionalize` has given many calls a known target.
//!
//! It also copies each small recursive procedure into itself, so that one call does two levels of
//! recursion.
//!
//!     (letrec ([double.1 (lambda (n.2) (* n.2 '2))]) (cons (double.1 '4) double.1))
//!  => (letrec ([double.1 (lambda (n.2) (* n.2 '2))]) (cons '8 double.1))

use crate::languages::sanitized::Program;
use crate::passes::rewrites::inlining::{Round, inline};
use crate::passes::{Context, pass::Outcome};

pub fn inline_targets(program: Program, context: &mut Context) -> Outcome<Program> {
    // The rounds leave the nodes strewn over memory. A copy has them together, and every later pass
    // walks it faster.
    Ok(inline(program, &[Round::Unrolling], |size| 1000 + size / 32, context).clone())
}
