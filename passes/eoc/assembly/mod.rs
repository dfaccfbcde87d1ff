//! Reads x86 in AT&T's notation, as far as the compilers of the course use it.

mod lines;
mod operands;

use crate::common::syntax::source::File;
use crate::common::terminals::notation::Terminal;
use crate::languages::eoc::Verb;
use crate::languages::{prelude::*, x86_text::*};
use crate::passes::{dialects::unless_faulty, pass::Outcome};
use lines::{Line, lines};

/// What is known of where in a compiler some assembly comes from.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Stage {
    Unknown,
    /// From a pass of a student's compiler. Until that has made the preludes, a jump to a missing
    /// label is a jump to a conclusion, whatever its name.
    Intermediate,
    /// The same, from the last pass, which may leave no variable if it has made them.
    Last,
}

/// These say nothing that matters to code.
const DIRECTIVES: [&str; 15] = [
    ".globl",
    ".global",
    ".text",
    ".align",
    ".balign",
    ".p2align",
    ".section",
    ".type",
    ".size",
    ".file",
    ".ident",
    ".extern",
    ".loc",
    ".att_syntax",
    ".subsections_via_symbols",
];

pub fn read(file: &File, stage: Stage, names: &mut Names) -> Outcome<Program> {
    if file.text.contains('\0') {
        let hint = "give the `.s` file that the compiler has written, not what is made from it";
        return Err(Diagnostic::error(Span::NONE, "the assembly is not text").hint(hint).into());
    }
    let lines = lines(file);
    let is_finished = lines.iter().any(|(_, line)| match line {
        Line::Instruction("ret" | "retq", _) => stage != Stage::Intermediate,
        Line::Instruction("push" | "pushq", operands) => operands[..] == ["%rbp"],
        _ => false,
    });
    let (labels, variables, faults) = Default::default();
    let mut reader = Reader { names, stage, is_finished, labels, variables, faults };
    for (span, line) in &lines {
        if let Line::Label(name) = line {
            at(*span, || reader.define(name));
        }
    }
    let mut blocks = vec![Block {
        span: Span::NONE,
        label: reader.names.label("top"),
        instructions: Vec::new(),
    }];
    for (span, line) in &lines {
        let span = *span;
        match line {
            Line::Label(name) => {
                blocks.push(Block { span, label: reader.labels[name], instructions: Vec::new() })
            }
            Line::Instruction(word, _)
                if DIRECTIVES.contains(word) || word.starts_with(".cfi_") => {}
            Line::Instruction(word, operands) => {
                match at(span, || reader.instruction(&word.to_ascii_lowercase(), operands)) {
                    Ok(it) => blocks.last_mut().expect("there is a first").instructions.push(it),
                    Err(fault) => reader.faults.push(fault),
                }
            }
        }
    }
    let top = if blocks[0].instructions.is_empty() {
        blocks.remove(0);
        None
    } else {
        Some(blocks[0].label)
    };
    let entry = reader.entry(top, &lines, file)?;
    let unfinished = (!is_finished).then_some(Unfinished::Unfinished);
    unless_faulty(Program { span: file.span(), entry, unfinished, blocks }, reader.faults)
}

struct Reader<'a> {
    names: &'a mut Names,
    stage: Stage,
    is_finished: bool,
    labels: HashMap<&'a str, Label>,
    variables: HashMap<&'a str, Var>,
    faults: Vec<Diagnostic>,
}

fn fault(message: String) -> Diagnostic {
    Diagnostic::error(here(), message)
}

/// The member of a kind of word that is spelled `word`.
fn spelled<T: Terminal>(word: &str) -> Option<T> {
    T::from_datum(&Datum::word(word))
}

/// The same for a symbol of the runtime, before which macOS puts an underscore.
fn of_runtime<T: Terminal>(symbol: &str) -> Option<T> {
    spelled(symbol.strip_prefix('_').unwrap_or(symbol))
}

fn condition_code(suffix: &str) -> Option<ConditionCode> {
    spelled(match suffix {
        "z" => "e",
        "nz" => "ne",
        "nge" => "l",
        "ng" => "le",
        "nle" => "g",
        "nl" => "ge",
        "c" | "nae" => "b",
        "na" => "be",
        "nbe" => "a",
        "nc" | "nb" => "ae",
        other => other,
    })
}

impl<'a> Reader<'a> {
    fn define(&mut self, name: &'a str) {
        let is_foreign =
            |it: &char| it.is_ascii() && !it.is_ascii_alphanumeric() && !"_.$".contains(*it);
        if let Some(letter) = name.chars().find(is_foreign).filter(|_| self.is_finished) {
            self.faults.push(fault(format!("an assembler does not take `{letter}` in a label")));
        }
        if self.labels.insert(name, self.names.label(name)).is_some() {
            self.faults.push(fault(format!("the label `{name}` is defined twice")));
        }
    }

    /// Until there are preludes, a function is entered at its start block.
    fn function(&self, name: &str) -> Option<Label> {
        let endings: &[&str] = if self.is_finished { &[""] } else { &["", "_start", "start"] };
        endings.iter().find_map(|ending| self.labels.get(&*format!("{name}{ending}")).copied())
    }

    fn entry(
        &self, top: Option<Label>, lines: &[(Span, Line)], file: &File,
    ) -> Result<Label, Diagnostic> {
        let is_exported = |entry: &str| {
            lines.iter().any(|(_, line)| {
                matches!(line, Line::Instruction(".globl" | ".global", names) if names.contains(&entry))
            })
        };
        let start = Span::new(file.start, file.start);
        let names =
            if self.is_finished { &["main", "_main"][..] } else { &["main", "_main", "", "_"] };
        match names.iter().find_map(|&name| Some((name, self.function(name)?))) {
            Some((name, _)) if self.is_finished && !is_exported(name) => {
                let place =
                    lines.iter().find(|(_, line)| matches!(line, Line::Label(it) if *it == name));
                let hint = format!("add `.globl {name}`, or the linker will not find it");
                Err(Diagnostic::error(
                    place.map_or(start, |it| it.0),
                    format!("`{name}` is not global"),
                )
                .hint(hint))
            }
            Some((_, entry)) => Ok(entry),
            None => top.filter(|_| !self.is_finished).ok_or_else(|| {
                Diagnostic::error(
                    start,
                    "there is no label `main`, at which the program would start",
                )
            }),
        }
    }

    fn missing(&self, name: &str) -> Diagnostic {
        let functions = RuntimeFunction::ALL.iter().map(|it| it.name());
        let runtime = functions.chain(RuntimeVariable::ALL.iter().map(|it| it.name()));
        fault(format!("there is no label `{name}`, in the program or in the runtime"))
            .suggest(name, runtime.chain(self.labels.keys().copied()))
    }

    fn instruction(&mut self, word: &str, operands: &[&'a str]) -> Result<Instruction, Diagnostic> {
        let code_after = |start: &str| condition_code(word.strip_prefix(start)?);
        let moved_if = code_after("cmov")
            .or_else(|| condition_code(word.strip_prefix("cmov")?.strip_suffix('q')?));
        Ok(match (word, operands) {
            ("call" | "callq", [target]) => self.call(target)?,
            ("jmp" | "jmpq", [target]) => self.jump(target)?,
            ("tailjmp" | "tail-jmp", [target]) if !self.is_finished => {
                instruction! { (tail-jmp ,(self.arg(target.trim_start_matches('*'))?) ,0_i64) }
            }
            (_, [target]) if let Some(code) = code_after("j") => {
                let label = *self.labels.get(target).ok_or_else(|| self.missing(target))?;
                instruction! { (jmp-if ,code ,label) }
            }
            (_, [target]) if let Some(code) = code_after("set") => {
                instruction! { (set ,code ,(self.arg(target)?)) }
            }
            // This is how the support code's trees have it.
            ("set", [code, target])
                if !self.is_finished
                    && let Some(code) = condition_code(code) =>
            {
                instruction! { (set ,code ,(self.arg(target)?)) }
            }
            (_, [source, target]) if let Some(code) = moved_if => {
                instruction! { (cmov ,code ,(self.arg(source)?) ,(self.arg(target)?)) }
            }
            ("mov" | "movq", [entry, target])
                if let Some(symbol) = entry.strip_suffix("@GOTPCREL(%rip)") =>
            {
                let operation = Suffixed { verb: Verb::Lea, width: Width::Qword };
                instruction! { (,operation ,(self.global(symbol)?) ,(self.arg(target)?)) }
            }
            _ => {
                let operation = operation(word, operands)?;
                let args: Result<Vec<Arg>, _> = operands.iter().map(|it| self.arg(it)).collect();
                instruction! { (,operation ,@(args?)) }
            }
        })
    }

    fn call(&mut self, target: &'a str) -> Result<Instruction, Diagnostic> {
        let name = target.trim_end_matches("@PLT");
        Ok(match (self.function(name), of_runtime::<RuntimeFunction>(name)) {
            _ if let Some(pointer) = indirect(target) => {
                instruction! { (indirect-callq ,(self.arg(pointer)?) ,0_i64) }
            }
            (Some(label), _) => instruction! { (direct-callq ,label) },
            (_, Some(function)) => instruction! { (callq ,function ,0_i64) },
            _ => return Err(self.missing(name)),
        })
    }

    fn jump(&mut self, target: &'a str) -> Result<Instruction, Diagnostic> {
        let is_conclusion = self.stage != Stage::Unknown || target.contains("conclusion");
        Ok(match self.labels.get(target) {
            _ if let Some(pointer) = indirect(target) => {
                instruction! { (indirect-jmp ,(self.arg(pointer)?)) }
            }
            Some(&label) => instruction! { (jmp ,label) },
            None if is_conclusion && !self.is_finished => {
                instruction! { (jmp ,Conclusion::Conclusion) }
            }
            None => return Err(self.missing(target)),
        })
    }
}

/// What holds the address that a call or a jump goes to. An assembler lets a register go without its star.
fn indirect(target: &str) -> Option<&str> {
    target.strip_prefix('*').map(str::trim_start).or(target.starts_with('%').then_some(target))
}

/// An instruction with no suffix is as wide as the last register among its `operands`.
fn operation(word: &str, operands: &[&str]) -> Result<Suffixed, Diagnostic> {
    let usual = match word {
        "cqo" => "cqto".to_owned(),
        "movzx" => "movzb".to_owned(),
        _ => word.replace("movabs", "mov").replace("shl", "sal"),
    };
    let width_of = |operand: &&str| {
        let name = operand.strip_prefix('%')?;
        let byte = spelled::<ByteRegister>(name).map(|_| Width::Byte);
        byte.or_else(|| Some(spelled::<Part>(name)?.width))
    };
    // A shift's first operand is only its count.
    let is_shift = matches!(spelled(&usual), Some(Verb::Sal | Verb::Sar | Verb::Shr));
    let sized = operands.iter().rev().take(if is_shift { 1 } else { 2 }).find_map(width_of);
    let width = sized.unwrap_or(Width::Qword);
    let bare = || Some(Suffixed { verb: spelled(&usual)?, width });
    bare().or_else(|| Suffixed::named(&usual)).ok_or_else(|| {
        let (what, known) =
            (if word.starts_with('.') { "directive" } else { "instruction" }, Opcode::ALL);
        fault(format!("`{word}` is no {what} of the book's x86 that takes these operands"))
            .suggest(word, known.iter().map(|it| it.name()))
    })
}
