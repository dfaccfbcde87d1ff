//! Checks the types again, now that closures are vectors, with the checker that read the source.
//!
//! That this succeeds is the point of converting types: a closure that holds the wrong things, or a
//! call that forgets to pass it, is caught here and not at run time. The program does not change.
//!
//!     (define (f.1 [fvs.2 : (Vector _ Integer)]) : Integer (vector-ref fvs.2 1))
//!     (define (main) : Integer
//!       (let ([app.3 (vector (fun-ref f.1) 42)]) ((vector-ref app.3 0) app.3)))
//!  => (define (f.1 [fvs.2 : (Vector _ Integer)]) : Integer (vector-ref fvs.2 1))
//!     (define (main) : Integer
//!       (let ([app.3 (vector (fun-ref f.1) 42)]) ((vector-ref app.3 0) app.3)))

use super::checker::check;
use crate::language::functions_revealed::FromTypedClosures;
use crate::language::typed_closures::Program;
use crate::passes::Context;
use crate::passes::dialects::unless_faulty;
use crate::passes::pass::Outcome;

pub fn type_check_closures(program: Program, _: &mut Context) -> Outcome<Program> {
    let typing = check(&Embed.program(program.clone()));
    unless_faulty(program, typing.faults)
}

/// The checker's language has every form that this one has, so there is nothing to override.
struct Embed;

impl FromTypedClosures for Embed {}
