//! Writes the program in AT&T's notation, for the system's assembler.
//!
//! A label keeps only the characters that an assembler takes, and its number keeps it apart from the
//! others. The entry is `main`. The result links with the book's `runtime.c`, as well as with ours.
//!
//!     (x86-program main$1 (main$1 (movq 42 rax) (retq)))
//!  => main:
//!         movq $42, %rax
//!         retq

use crate::common::terminals::names::stem;
use crate::languages::{prelude::*, x86_text::*};

pub fn print_x86(program: Program) -> String {
    let printer = Printer { entry: program.entry };
    let mut text = String::from("\t.globl main\n");
    for block in &program.blocks {
        text += &format!("\n{}:\n", printer.label(block.label));
        for instruction in &block.instructions {
            text += &format!("\t{}\n", printer.instruction(instruction));
        }
    }
    text
}

struct Printer {
    entry: Label,
}

fn spelled(name: Symbol, number: u32) -> String {
    let letters = stem(name.as_str()).trim_start_matches(|it: char| it.is_ascii_digit());
    format!("{}_{number}", letters.replace(|it: char| !it.is_ascii_alphanumeric(), "_"))
}

impl Printer {
    fn label(&self, label: Label) -> String {
        if label == self.entry { "main".to_owned() } else { spelled(label.name, label.number) }
    }

    fn instruction(&self, instruction: &Instruction) -> String {
        match instruction {
            Instruction::Instr(it) => {
                let args = Vec::from_iter(it.args.iter().map(|arg| self.arg(arg)));
                format!("{} {}", it.operation, args.join(", ")).trim_end().to_owned()
            }
            Instruction::Callq(it) => format!("callq {}", it.function.name()),
            Instruction::DirectCallq(it) => format!("callq {}", self.label(it.label)),
            Instruction::IndirectCallq(it) => format!("callq *{}", self.arg(&it.target)),
            Instruction::IndirectJmp(it) => format!("jmp *{}", self.arg(&it.target)),
            Instruction::TailJmp(it) => format!("tailjmp {}", self.arg(&it.target)),
            Instruction::Jmp(it) => match it.target {
                Target::Label(label) => format!("jmp {}", self.label(label)),
                Target::Conclusion(_) => "jmp conclusion".to_owned(),
            },
            Instruction::JmpIf(it) => format!("j{} {}", it.code.name(), self.label(it.label)),
            Instruction::SetByte(it) => format!("set{} {}", it.code.name(), self.arg(&it.target)),
            Instruction::MoveIf(it) => {
                format!("cmov{} {}, {}", it.code.name(), self.arg(&it.source), self.arg(&it.target))
            }
        }
    }

    fn arg(&self, arg: &Arg) -> String {
        match arg {
            Arg::Integer(number) => format!("${number}"),
            Arg::Register(register) => format!("%{}", register.name()),
            Arg::ByteRegister(byte) => format!("%{}", byte.name()),
            Arg::Part(part) => format!("%{}", part.name()),
            Arg::Var(x) => spelled(x.name, x.number),
            Arg::Deref(it) => format!("{}(%{})", it.offset, it.base.name()),
            Arg::Indexed(it) => {
                format!("{}(%{},%{},{})", it.offset, it.base.name(), it.index.name(), it.scale)
            }
            Arg::Global(it) => match it.name {
                Address::RuntimeVariable(name) => format!("{}(%rip)", name.name()),
                Address::Label(label) => format!("{}(%rip)", self.label(label)),
            },
        }
    }
}
