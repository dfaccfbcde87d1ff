//! Writes the program as text for the system's assembler, with its data and the runtime's tables.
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
mod rows;
mod symbols;
mod tables;
mod waiting_values;

use crate::language::framed::{Definition, Entry, Operand, Procedure, Program, Visit};
use crate::language::prelude::*;
use crate::passes::Context;
use crate::shared::layout::WORD;
use crate::source::Sources;

pub fn generate_x86_64(program: Program, context: &mut Context) -> Result<String, Vec<Diagnostic>> {
    let main = program
        .procedures
        .first()
        .ok_or_else(|| Diagnostic::error(program.span, "the program has no procedure"))?;
    let mut closure_sizes = ClosureSizes::default();
    closure_sizes.program(&program);
    let mut generator = Generator {
        sources: context.sources,
        symbols: symbols::Symbols::of(&program),
        closure_sizes: closure_sizes.0,
        text: format!(
            "{}    .intel_syntax noprefix\n    .text\n",
            runtime_line(&program)
        ),
        data: data::Data::default(),
        tables: tables::Tables::default(),
        procedure: 0,
        is_commenting: false,
        source: Span::NONE,
        debug: context.options.debug.then(debug::Debug::default),
    };
    // A debugger steps over a section that has no lines.
    let is_apart =
        |procedure: &&Procedure| context.options.debug && procedure.span.stays_in_library();
    let (apart, together): (Vec<_>, Vec<_>) = program.procedures.iter().partition(is_apart);
    for (section, procedures) in [("", together), ("\n    .section .text.library\n", apart)] {
        if !procedures.is_empty() {
            generator.text += section;
        }
        for procedure in procedures {
            generator.procedure(procedure, procedure.label == main.label);
        }
    }
    generator.definitions(&program.definitions);
    generator.tables(main.label, context.options.statistics);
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
    /// Whether that procedure is the user's. The library's are many, and seldom read.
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

/// The size in bytes of the closures of each procedure that has any.
#[derive(Default)]
struct ClosureSizes(HashMap<Label, i64>);

impl Visit for ClosureSizes {
    fn on_entry(&mut self, entry: &Entry) {
        self.0.insert(entry.code, entry.bytes);
    }

    fn definition(&mut self, definition: &Definition) {
        if let Definition::DefineClosure(closure) = definition {
            self.0.entry(closure.code).or_insert(WORD);
        }
    }
}

/// The line that asks for the runtime with the expander in it, if `program` needs that.
fn runtime_line(program: &Program) -> &'static str {
    struct Search {
        wanted: Vec<External>,
        is_found: bool,
    }
    impl Visit for Search {
        fn operand(&mut self, operand: &Operand) {
            self.is_found |= matches!(operand, Operand::External(it) if self.wanted.contains(it));
        }
    }
    let services = Service::all().filter(|service| service.needs_expander());
    let wanted = services
        .map(|service| External::new(service.symbol()))
        .collect();
    let mut search = Search {
        wanted,
        is_found: false,
    };
    search.program(program);
    if search.is_found {
        crate::language::machine::NEEDS_EXPANDER
    } else {
        ""
    }
}
