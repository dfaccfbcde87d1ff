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
mod rows;
mod symbols;
mod tables;
mod units;
mod waiting_values;

use crate::common::layout::WORD;
use crate::common::syntax::source::Sources;
use crate::languages::framed::{Definition, Operand, Procedure, Program, Visit};
use crate::languages::{machine::NEEDS_EXPANDER, prelude::*};
use crate::passes::Context;
use crate::passes::pass::Outcome;
pub use units::generate_in_units;

pub fn generate_x86_64(program: Program, context: &mut Context) -> Outcome<String> {
    Ok(Generator::new(&program, context, Style::Commented)?.whole(program))
}

/// Whom the text is for. The instructions and the data are the same in each.
#[derive(Clone, Copy, PartialEq)]
enum Style {
    Commented,
    /// For the assembler alone: no comments on the code, and numbers for local labels.
    Terse,
    /// The same, in several files that must see each other's procedures and data.
    Divided,
}

struct Generator<'a> {
    sources: &'a Sources,
    style: Style,
    main: Label,
    reports_statistics: bool,
    symbols: symbols::Symbols,
    survey: Survey,
    text: String,
    data: data::Data,
    tables: tables::Tables,
    /// The name of the procedure being written, as an offset in the table of strings.
    procedure: u32,
    /// Whether that procedure gets comments. The library's are many, and seldom read.
    is_commenting: bool,
    /// What the latest instruction came from.
    source: Span,
    /// Present with `-g`.
    debug: Option<debug::Debug>,
}

impl<'a> Generator<'a> {
    fn new(program: &Program, context: &'a Context, style: Style) -> Outcome<Self> {
        let Some(main) = program.procedures.first() else {
            return Err(Diagnostic::error(program.span, "the program has no procedure").into());
        };
        let survey = Survey::of(program);
        Ok(Self {
            sources: context.sources,
            style,
            main: main.label,
            reports_statistics: context.options.statistics,
            symbols: symbols::Symbols::of(program, style),
            text: survey.preamble(),
            survey,
            data: data::Data::new(style),
            tables: tables::Tables::default(),
            procedure: 0,
            is_commenting: false,
            source: Span::NONE,
            debug: context.options.debug.then(debug::Debug::default),
        })
    }

    fn whole(mut self, program: Program) -> String {
        // A debugger steps over a section that has no lines.
        let is_apart = |it: &Procedure| self.debug.is_some() && it.span.stays_in_library();
        let (apart, together): (Vec<_>, Vec<_>) =
            program.procedures.into_iter().partition(is_apart);
        for procedure in together {
            self.procedure(&procedure);
        }
        if !apart.is_empty() {
            put!(self.text, "\n    .section .text.library");
        }
        for procedure in apart {
            self.procedure(&procedure);
        }
        self.finish(&program.definitions)
    }

    /// Adds all that follows the code.
    fn finish(mut self, definitions: &[Definition]) -> String {
        self.definitions(definitions);
        self.tables();
        self.debug_sections();
        self.text
    }
}

/// Without this, the linker would make the stack executable.
const STACK_NOTE: &str = "    .section .note.GNU-stack, \"\", @progbits";

/// Adds to the last line of some assembly.
macro_rules! add {
    ($text:expr, $($format:tt)*) => {{
        use std::fmt::Write;
        write!($text, $($format)*).expect("a string takes any text")
    }};
}
use add;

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

    /// How each file of assembly starts.
    fn preamble(&self) -> String {
        let request = if self.needs_expander { NEEDS_EXPANDER } else { "" };
        format!("{request}    .intel_syntax noprefix\n    .text\n")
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
