//! Expands a program that has procedural macros.
//!
//! Transformers need a heap, continuations and every library, which only compiled code has. So the
//! whole expansion moves to another process: the executable of the REPL, which has the same
//! expander and an evaluator. `cache` builds that, and `watch` serves and limits it.

#[cfg(target_os = "linux")]
pub mod cache;
#[cfg(target_os = "linux")]
mod watch;

use crate::common::expander::{Elsewhere, Surroundings};
use crate::languages::{parsed::Program, prelude::*};
use crate::passes::pass::Outcome;

pub struct MacroProcess;

impl Elsewhere for MacroProcess {
    #[cfg(target_os = "linux")]
    fn expand(&self, forms: &[Datum], span: Span, context: &mut Surroundings) -> Outcome<Program> {
        let outcome = watch::run(forms, span, context)?;
        context.warnings.extend(outcome.warnings);
        context.sources.blame.exempt.extend(outcome.exempt);
        *context.names = outcome.names;
        outcome.program
    }

    #[cfg(not(target_os = "linux"))]
    fn expand(&self, _: &[Datum], span: Span, _: &mut Surroundings) -> Outcome<Program> {
        let message = "procedural macros run as compiled code, which needs x86-64 Linux";
        Err(Diagnostic::error(span, message).hint("`syntax-rules` works everywhere").into())
    }
}
