//! Checks that the source is a well-typed program of its chapter.
//!
//! The reader and the checker are those of the typed language. A program that passes them is left as
//! it was written.
//!
//!     (let ([x 1]) (if x 2 3))
//!  => error: the test of `if` must be Boolean, but this is Integer

use crate::languages::{eoc_source::Program, prelude::*};
use crate::passes::dialects::typed::{reader::read, source_types::check_source};
use crate::passes::{Context, pass::Outcome};

pub fn read_program(forms: Vec<Datum>, context: &mut Context) -> Outcome<Program> {
    let checked = check_source(read(&forms, context.options.chapter, context)?, context)?;
    let mut program = Program::read(&Datum::proper(checked.span, forms))?;
    for (function, mended) in program.functions.iter_mut().zip(checked.functions) {
        function.result = mended.result;
    }
    // Numbering the variables is left to `uniquify`.
    context.names = Names::default();
    Ok(program)
}
