//! Expands macros and derived forms, and gives every variable a unique name.
//!
//! After this pass nothing is shadowed, so later passes can move code without renaming it. The
//! definitions of a program, and of the libraries that it uses, become one `letrec*`. The work
//! is done in `common/expander/`.
//!
//!     (let ([x 1]) (let ([x (+ x 2 3)]) (and x (not x))))
//!  => (let ([x.1 '1]) (let ([x.2 (+ (+ x.1 '2) '3)]) (if x.2 (if x.2 '#f '#t) '#f)))

use crate::common::expander::{self, Surroundings};
use crate::languages::{parsed::Program, prelude::*};
use crate::passes::Context;
use crate::passes::{analysis::library_calls, pass::Outcome};

pub fn parse_scheme(forms: Vec<Datum>, context: &mut Context) -> Outcome<Program> {
    let Context { names, sources, loader, warnings, expansion, .. } = context;
    let surroundings =
        Surroundings { names, sources, loader: *loader, warnings, settings: *expansion };
    let program = expander::expand(&forms, surroundings)?;
    Ok(library_calls::trace(program, names, sources))
}
