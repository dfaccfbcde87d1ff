//! Writes the program as assembly text, with its data and the runtime's tables.
//!
//! A procedure that can be called through a closure gets a second entry, which checks the number of
//! arguments and gathers any rest list. Out-of-line code goes after its procedure. Code refers to
//! local labels; the symbols in quotes are the Scheme names, for debuggers and profilers. The
//! user's procedures get comments: the source of each run of instructions, and what numbers mean.
//!
//!     (procedure main$1 (exactly 0) (mov edi 88) (ret))
//!  => # The program, at example:1
//!         .p2align 4
//!     "top level":
//!     .Lmain$1:
//!         # source: (mov edi 88)
//!         mov edi, 88                             # 88 is the fixnum 11
//!         # source: (ret)
//!         ret
//!         .type "top level", @function
//!         .size "top level", . - .Lmain$1

mod code;
mod comments;
mod data;
mod debug;
mod pieces;
mod rows;
mod symbols;
mod tables;
mod waiting_values;

use crate::common::layout::WORD;
use crate::common::syntax::source::Sources;
use crate::languages::framed::{Definition, Operand, Procedure, Program, Visit};
use crate::languages::machine::NEEDS_EXPANDER;
use crate::languages::prelude::*;
use crate::passes::Context;
use crate::passes::pass::{self, Outcome, Pass};
use pieces::add;

pub fn generate_x86_64(program: Program, context: &mut Context) -> Result<String, Vec<Diagnostic>> {
    generate(program, context, false)
}

/// Makes `pass`, which is this one, write for the assembler alone: with no comments on the code,
/// and with numbers for local labels. The executable is the same.
pub fn make_terse(pass: &mut Pass) {
    pass.set_function(|artifact, context| {
        let terse = |program, context: &mut Context| generate(program, context, true);
        pass::apply::<Program, String, Diagnostic>(&terse, artifact, context)
    });
}

fn generate(program: Program, context: &Context, is_terse: bool) -> Outcome<String> {
    let main = program
        .procedures
        .first()
        .ok_or_else(|| Diagnostic::error(program.span, "the program has no procedure"))?;
    let main = main.label;
    let survey = Survey::of(&program);
    let mut generator = Generator {
        sources: context.sources,
        symbols: symbols::Symbols::of(&program, is_terse),
        closure_sizes: survey.closure_sizes,
        text: format!(
            "{}    .intel_syntax noprefix\n    .text\n",
            if survey.needs_expander { NEEDS_EXPANDER } else { "" }
        ),
        data: data::Data::default(),
        tables: tables::Tables::default(),
        procedure: 0,
        is_terse,
        is_commenting: false,
        source: Span::NONE,
        debug: context.options.debug.then(debug::Debug::default),
    };
    // A debugger steps over a section that has no lines.
    let is_apart =
        |procedure: &Procedure| context.options.debug && procedure.span.stays_in_library();
    let (apart, together): (Vec<_>, Vec<_>) = program.procedures.into_iter().partition(is_apart);
    for (section, procedures) in [("", together), ("\n    .section .text.library\n", apart)] {
        if !procedures.is_empty() {
            generator.text += section;
        }
        for procedure in procedures {
            generator.procedure(&procedure, procedure.label == main);
        }
    }
    generator.definitions(&program.definitions);
    generator.tables(main, context.options.statistics);
    generator.debug_sections();
    Ok(generator.text)
}

struct Generator<'a> {
    sources: &'a Sources,
    symbols: symbols::Symbols,
    closure_sizes: HashMap<Label, i64>,
    text: String,
    data: data::Data,
    tables: tables::Tables,
    /// The name of the procedure being written, as an offset in the table of strings.
    procedure: u32,
    is_terse: bool,
    /// Whether that procedure gets comments. The library's are many, and seldom read.
    is_commenting: bool,
    /// What the latest instruction came from.
    source: Span,
    /// Present with `-g`.
    debug: Option<debug::Debug>,
}

/// Adds a line to some assembly.
macro_rules! put {
    ($text:expr, $($format:tt)*) => {{
        use std::fmt::Write;
        writeln!($text, $($format)*).expect("a string takes any text")
    }};
}
use put;

/// What must be known of the whole program before any of it is written.
#[derive(Default)]
struct Survey {
    /// The size in bytes of the closures of each procedure that has any.
    closure_sizes: HashMap<Label, i64>,
    /// The services that only the runtime with the expander in it has, and whether one is used.
    with_expander: HashSet<External>,
    needs_expander: bool,
}

impl Survey {
    fn of(program: &Program) -> Self {
        let mut survey = Self::default();
        for service in Service::all().filter(|service| service.needs_expander()) {
            survey.with_expander.insert(External::new(service.symbol()));
        }
        survey.program(program);
        survey
    }
}

impl Visit for Survey {
    fn operand(&mut self, operand: &Operand) {
        match operand {
            Operand::Entry(entry) => _ = self.closure_sizes.insert(entry.code, entry.bytes),
            Operand::External(it) => self.needs_expander |= self.with_expander.contains(it),
            _ => {}
        }
    }

    fn definition(&mut self, definition: &Definition) {
        if let Definition::DefineClosure(closure) = definition {
            self.closure_sizes.entry(closure.code).or_insert(WORD);
        }
    }
}
