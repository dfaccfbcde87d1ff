//! What the expander needs of whoever runs it.

use crate::common::syntax::source::Sources;
use crate::common::{loader::Loader, parsed::Program, prelude::*};
use std::time::Duration;

pub struct Surroundings<'a> {
    pub names: &'a mut Names,
    /// The program's own file comes first. Each library and included file is added.
    pub sources: &'a mut Sources,
    pub loader: &'a dyn Loader,
    pub warnings: &'a mut Vec<Diagnostic>,
    pub settings: Settings,
}

#[derive(Clone, Copy, Default)]
pub struct Settings {
    /// Whether an unbound variable is only a warning, and an error if it is reached.
    pub allows_unbound: bool,
    /// Without it, procedural macros are refused, and none of the program's code is run.
    pub elsewhere: Option<&'static dyn Elsewhere>,
    pub macro_limits: MacroLimits,
}

/// A way to expand a program where there is an evaluator to run its transformers.
pub trait Elsewhere {
    /// `span` is the first form that needs this.
    fn expand(
        &self, forms: &[Datum], span: Span, context: &mut Surroundings,
    ) -> Result<Program, Vec<Diagnostic>>;
}

#[derive(Clone, Copy)]
pub struct MacroLimits {
    /// For each use of a macro in the source, with all that it expands into.
    pub time: Duration,
    /// For the whole expansion.
    pub megabytes: u64,
}

impl Default for MacroLimits {
    fn default() -> Self {
        Self { time: Duration::from_secs(10), megabytes: 2000 }
    }
}
