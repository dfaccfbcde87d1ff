//! Traces each line of assembly to the source, through the instruction that it was written from.
//!
//! The last pass writes one line for each instruction, and keeps in order those that follow a
//! label.

use super::listing::{Listing, origin};
use crate::difference::offset_in;
use crate::language::Program;
use crate::language::framed::Instruction;
use crate::language::prelude::*;
use crate::source::Sources;
use std::collections::VecDeque;

/// The code from one label to the next.
#[derive(Default)]
struct Stretch {
    span: Span,
    instructions: VecDeque<(&'static str, Span)>,
}

/// `text` is what the last pass made of `input`.
pub fn listing(text: &str, input: Option<&Program>, sources: &Sources) -> Listing {
    let mut stretches = HashMap::default();
    if let Some(Program::Framed(program)) = input {
        for procedure in &program.procedures {
            divide(
                procedure.label,
                procedure.span,
                &procedure.instructions,
                &mut stretches,
            );
        }
    }
    let (mut runs, mut current) = (Vec::new(), Stretch::default());
    for line in text.lines() {
        let mnemonic = line.split_whitespace().next();
        let span = match label_number(line).and_then(|number| stretches.remove(&number)) {
            Some(stretch) => {
                current = stretch;
                current.span
            }
            // A comment on a line of its own is about the instruction after it.
            None if line.starts_with("    #") => {
                let next = current.instructions.front();
                next.map_or(Span::NONE, |&(_, span)| span)
            }
            None => {
                let next = current
                    .instructions
                    .pop_front_if(|(name, _)| Some(*name) == mnemonic);
                next.map_or(Span::NONE, |(_, span)| span)
            }
        };
        runs.push((offset_in(text, line), origin(span, sources)));
    }
    runs.dedup_by(|next, run| next.1 == run.1);
    Listing::of_text(text, runs)
}

/// The assembler's name for a label keeps its number, as in `.Lfail$12:`.
fn label_number(line: &str) -> Option<u32> {
    let code = line.split('#').next()?;
    code.strip_suffix(':')?.rsplit_once('$')?.1.parse().ok()
}

fn divide(
    mut label: Label,
    span: Span,
    code: &[Instruction],
    stretches: &mut HashMap<u32, Stretch>,
) {
    let starting = |span| Stretch {
        span,
        ..Stretch::default()
    };
    let mut current = starting(span);
    for instruction in code {
        match instruction {
            Instruction::Mark(mark) => {
                stretches.insert(label.number, current);
                (label, current) = (mark.label, starting(mark.span));
            }
            Instruction::OutOfLine(block) => {
                divide(block.label, block.span, &block.instructions, stretches)
            }
            Instruction::Jump(jump) => current
                .instructions
                .push_back((Mnemonic::Jmp.name(), jump.span)),
            Instruction::JumpIf(jump) => current
                .instructions
                .push_back((jump.condition.name(), jump.span)),
            Instruction::Machine(machine) => current
                .instructions
                .push_back((machine.mnemonic.name(), machine.span)),
            Instruction::Site(_) => {}
        }
    }
    stretches.insert(label.number, current);
}
