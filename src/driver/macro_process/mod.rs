//! Expands a program that has procedural macros.
//!
//! Transformers need a heap, continuations and every library, which only compiled code has. So the
//! whole expansion moves to another process: the executable of the REPL, which has the same
//! expander and an evaluator. `cache` builds that, and `watch` serves and limits it.

#[cfg(target_os = "linux")]
pub mod cache;
#[cfg(target_os = "linux")]
mod watch;

use crate::common::expander::{self, Surroundings};
use crate::languages::parsed::Program;
use crate::languages::prelude::*;
use std::time::Duration;
#[cfg(target_os = "linux")]
use watch::expand_elsewhere;

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Limits {
    /// For each use of a macro in the source, with all that it expands into.
    pub time: Duration,
    /// For the whole process.
    pub megabytes: u64,
}

impl Limits {
    pub const USUAL: Self = Self { time: Duration::from_secs(10), megabytes: 2000 };
}

/// The program that `forms` make. It is expanded here as far as the first procedural macro, and
/// then from the start in the other process, if there are `limits` for that.
pub fn expand(
    forms: &[Datum],
    mut context: Surroundings,
    limits: Option<Limits>,
) -> Result<Program, Vec<Diagnostic>> {
    let before = (context.names.clone(), context.sources.counts(), context.warnings.len());
    let refusal = match expander::expand(forms, context.reborrow()) {
        Ok(program) => return Ok(program),
        Err(refusal) => refusal,
    };
    let (Some(span), Some(limits)) = (refusal.needs_evaluator, limits) else {
        return Err(refusal.faults);
    };
    // The span may be in a file that is about to be taken out.
    let read = context.sources.files_since(before.1);
    *context.names = before.0;
    context.sources.truncate(before.1);
    context.warnings.truncate(before.2);
    expand_elsewhere(forms, span, &mut context, limits).inspect_err(|_| {
        if context.sources.counts() == before.1 {
            context.sources.adopt(read);
        }
    })
}

#[cfg(not(target_os = "linux"))]
fn expand_elsewhere(
    _: &[Datum],
    span: Span,
    _: &mut Surroundings,
    _: Limits,
) -> Result<Program, Vec<Diagnostic>> {
    let message = "procedural macros run as compiled code, which needs x86-64 Linux";
    Err(Diagnostic::error(span, message).hint("`syntax-rules` works everywhere").into())
}
