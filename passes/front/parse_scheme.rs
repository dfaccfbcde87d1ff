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
use crate::passes::analysis::library_calls;
use crate::passes::pass::{Outcome, Pass, Stage};

pub fn parse_scheme(forms: Vec<Datum>, context: &mut Context) -> Outcome<Program> {
    parse(&forms, context, false)
}

/// Makes `pass`, which must be this one, do what `--allow-unbound` asks.
pub fn allow_unbound(pass: &mut Pass) {
    pass.set_function(|source, context| {
        let forms: Vec<Datum> = Stage::unwrap(source).expect("the first pass is given source");
        parse(&forms, context, true).map(Stage::wrap)
    });
}

fn parse(forms: &[Datum], context: &mut Context, allows_unbound: bool) -> Outcome<Program> {
    let surroundings = Surroundings {
        names: &mut context.names,
        sources: context.sources,
        loader: context.loader,
        warnings: &mut context.warnings,
        allows_unbound,
    };
    let program = expander::expand(forms, surroundings)?;
    Ok(library_calls::trace(
        program,
        &context.names,
        context.sources,
    ))
}
