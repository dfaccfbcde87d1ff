//! Replaces calls of known procedures by their bodies, and folds the constants that this reveals.
//!
//! A procedure that is called once is moved to its call. A small one is copied, and so is a larger
//! one that is given a lambda, such as `map`: the copy then calls that lambda directly. Each step
//! can enable others, so the pass makes two rounds, within a budget for the program's growth.
//!
//!     (letrec ([twice.1 (lambda (f.2 x.3) (f.2 (f.2 x.3)))])
//!       (twice.1 (letrec ([anon.4 (lambda (n.5) (* n.5 '2))]) anon.4) '10))
//!  => '40

use crate::languages::sanitized::Program;
use crate::passes::rewrites::inlining::{Round, inline};
use crate::passes::{Context, pass::Outcome};

pub fn inline_procedures(program: Program, context: &mut Context) -> Outcome<Program> {
    Ok(inline(program, &[Round::Plain, Round::Plain], |size| 3000 + size / 4, context))
}
