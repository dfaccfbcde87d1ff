//! Checks the types again, now that closures are vectors, with the checker that read the source.
//!
//! That this succeeds is the point of converting types: a closure that holds the wrong things, or a
//! call that forgets to pass it, is caught here and not at run time. A sound program passes
//! unchanged. This closure holds a Boolean where its code wants an Integer:
//!
//!     (define (f.1 [fvs.2 : (Vector _ Integer)]) : Integer (vector-ref fvs.2 1))
//!     (define (main) : Integer
//!       (let ([app.3 (vector (fun-ref f.1) #t)]) ((vector-ref app.3 0) app.3)))
//!  => error: the closure of this function must be (Vector _ Integer),
//!     but this is (Vector _ Boolean)

use super::{carrying::embed, checker::check};
use crate::languages::typed_closures::Program;
use crate::passes::Context;
use crate::passes::{dialects::unless_faulty, pass::Outcome};

pub fn type_check_closures(program: Program, _: &mut Context) -> Outcome<Program> {
    let typing = check(&embed(program.clone()));
    unless_faulty(program, typing.faults)
}
