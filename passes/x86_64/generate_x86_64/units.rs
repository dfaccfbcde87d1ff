//! Writes a large program as several files, or *units*, so that the assembler can work on some
//! while the rest are being written.
//!
//! Each unit but the last has a run of procedures, and their rows of the table of sites. The last
//! has the data and the other tables. The linker must be given the units in order: it then joins
//! their code in order, and their rows into one table that is sorted by address.
//!
//! Where a unit ends depends only on the program, and so the executable does too.

use super::{Generator, STACK_NOTE, Style, put};
use crate::languages::framed::{Procedure, Program};
use crate::passes::Context;
use crate::passes::pass::Outcome;
use std::mem;

/// Fewer would not repay the start of an assembler.
const FEWEST_INSTRUCTIONS: usize = 10_000;
const MOST_UNITS: usize = 8;

/// Hands each unit of code to `assemble` as soon as it is written, and gives the last unit. For a
/// small program, that is the only one.
pub fn generate_in_units(
    program: Program, context: &Context, assemble: &mut dyn FnMut(&str),
) -> Outcome<String> {
    let size = |procedure: &Procedure| procedure.instructions.len();
    let total: usize = program.procedures.iter().map(size).sum();
    let units = (total / FEWEST_INSTRUCTIONS).min(MOST_UNITS);
    // What `-g` adds describes the program as a single range of code.
    if units < 2 || context.options.debug {
        return Ok(Generator::new(&program, context, Style::Terse)?.whole(program));
    }
    let mut generator = Generator::new(&program, context, Style::Divided)?;
    let (mut procedures, mut filled) = (program.procedures.into_iter().peekable(), 0);
    while let Some(procedure) = procedures.next() {
        generator.procedure(&procedure);
        filled += size(&procedure);
        if filled >= total.div_ceil(units) || procedures.peek().is_none() {
            assemble(&generator.end_unit());
            filled = 0;
        }
    }
    Ok(generator.finish(&program.definitions))
}

impl Generator<'_> {
    fn end_unit(&mut self) -> String {
        let (symbol, rows) = self.tables.take_sites();
        put!(self.text, "    .section .schist_sites, \"a\", @progbits\n    .p2align 2");
        put!(self.text, "    .globl {symbol}\n{symbol}:\n{rows}{STACK_NOTE}");
        mem::replace(&mut self.text, self.survey.preamble())
    }
}
