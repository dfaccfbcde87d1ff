//! Expands macros and derived forms, and gives every variable a unique name.
//!
//! After this pass nothing is shadowed, so later passes can move code without renaming it. The
//! definitions of a program, and of the libraries that it uses, become one `letrec*`. The work
//! is done in `common/expander/`.
//!
//!     (let ([x 1]) (let ([x (+ x 2 3)]) (and x (not x))))
//!  => (let ([x.1 '1]) (let ([x.2 (+ (+ x.1 '2) '3)]) (if x.2 (if x.2 '#f '#t) '#f)))

use crate::common::expander::Surroundings;
use crate::driver::macro_process::{self, Limits};
use crate::languages::parsed::Program;
use crate::languages::prelude::*;
use crate::passes::Context;
use crate::passes::analysis::library_calls;
use crate::passes::pass::{Outcome, Pass, Stage};

pub fn parse_scheme(forms: Vec<Datum>, context: &mut Context) -> Outcome<Program> {
    parse(&forms, context, Settings::USUAL)
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Settings {
    /// Whether an unbound variable is only a warning.
    pub allows_unbound: bool,
    /// Without them, procedural macros are refused, and none of the program's code is run.
    pub macro_limits: Option<Limits>,
}

impl Settings {
    pub const USUAL: Self = Self { allows_unbound: false, macro_limits: Some(Limits::USUAL) };

    /// Makes `pass`, which must be this one, go by these.
    pub fn apply_to(self, pass: &mut Pass) {
        pass.set_function(move |source, context| {
            let forms: Vec<Datum> = Stage::unwrap(source).expect("the first pass is given source");
            parse(&forms, context, self).map(Stage::wrap)
        });
    }
}

fn parse(forms: &[Datum], context: &mut Context, settings: Settings) -> Outcome<Program> {
    let surroundings = Surroundings {
        names: &mut context.names,
        sources: context.sources,
        loader: context.loader,
        warnings: &mut context.warnings,
        allows_unbound: settings.allows_unbound,
    };
    let program = macro_process::expand(forms, surroundings, settings.macro_limits)?;
    Ok(library_calls::trace(program, &context.names, context.sources))
}
