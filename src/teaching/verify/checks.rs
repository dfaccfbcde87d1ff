//! The rules that the output of a pass must follow, beyond its grammar.

use crate::interpreter;
pub use crate::interpreter::Checked;
use crate::languages::Program;
use crate::languages::prelude::*;
use crate::passes::pipeline::facts_after;

/// Checks `program`, which `pass` made, and which was read from `forms`.
pub fn check<'a>(
    program: &Program, forms: &'a Datum, pass: &str,
) -> Result<Checked<'a>, Vec<Diagnostic>> {
    interpreter::load(program, forms, facts_after(pass, program.language()))
}
