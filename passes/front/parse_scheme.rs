//! Expands macros and derived forms, and gives every variable a unique name.
//!
//! After this pass nothing is shadowed, so later passes can move code without renaming it. The
//! definitions of a program, and of the libraries that it uses, become one `letrec*`. The work
//! is done in `src/expander/`.
//!
//!     (let ([x 1]) (let ([x (+ x 2 3)]) (and x (not x))))
//!  => (let ([x.1 '1]) (let ([x.2 (+ (+ x.1 '2) '3)]) (if x.2 (if x.2 '#f '#t) '#f)))

use crate::expander::{self, Surroundings};
use crate::language::parsed::Program;
use crate::language::prelude::*;
use crate::passes::Context;
use crate::passes::pass::Outcome;

pub fn parse_scheme(forms: Vec<Datum>, context: &mut Context) -> Outcome<Program> {
    let surroundings = Surroundings {
        names: &mut context.names,
        sources: context.sources,
        loader: context.loader,
        warnings: &mut context.warnings,
    };
    expander::expand(&forms, surroundings)
}
