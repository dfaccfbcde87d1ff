//! Procedures and instructions.

use super::comments::{self, Window};
use super::{Generator, Style, add, put};
use super::{rows::row, waiting_values::WaitingValues};
use crate::common::layout::{OBJECT_TAG, WORD};
use crate::common::syntax::lexical::pretty_name;
use crate::common::tables::ProcedureHeader;
use crate::common::terminals::names::stem;
use crate::languages::framed::{Base, Instruction, Machine, Memory, Operand, OutOfLine, Procedure};
use crate::languages::prelude::*;

impl Generator<'_> {
    pub(super) fn procedure(&mut self, procedure: &Procedure) {
        let Procedure { span, label, arity, instructions } = procedure;
        let is_main = *label == self.main;
        let name = if is_main { "" } else { label.name.as_str() };
        self.procedure = self.tables.string(pretty_name(name));
        self.is_commenting = self.style == Style::Commented && !span.stays_in_library();
        self.source = *span;
        let place = self.sources.position(*span).map_or(String::new(), |at| {
            format!(", at {}:{}", at.file.name.escape_debug(), at.line)
        });
        let title = if is_main {
            "The program".to_owned()
        } else {
            format!("Procedure {}", Datum::word(name))
        };
        let symbol = self.symbols.get(*label).to_owned();
        put!(self.text, "\n# {title}{place}\n    .p2align 4");
        let shown = self.symbols.shown(*label, if is_main { "top level" } else { stem(name) });
        self.begin_frame(procedure);
        if let Some(&bytes) = self.survey.closure_sizes.get(label) {
            let (entry, shown) = (format!("{symbol}.entry"), format!("{shown} (entry)"));
            self.checked_entry(&entry, &shown, *arity, bytes);
        }
        self.begin_function(&shown, &symbol);
        let mut out_of_line = Vec::new();
        let values = WaitingValues::in_procedure(procedure);
        self.instructions(instructions, &loop_heads(instructions), &values, &mut out_of_line);
        let mut next = 0;
        while let Some(&block) = out_of_line.get(next) {
            put!(self.text, "{}:", self.symbols.get(block.label));
            self.follow_label(block.label);
            self.instructions(&block.instructions, &HashSet::default(), &values, &mut out_of_line);
            next += 1;
        }
        self.end_frame(procedure, &shown, &symbol);
        self.end_function(&shown, &symbol);
    }

    fn begin_function(&mut self, shown: &str, start: &str) {
        self.style.share(start, &mut self.text);
        put!(self.text, "\"{shown}\":\n{start}:");
    }

    fn end_function(&mut self, shown: &str, start: &str) {
        put!(self.text, "    .type \"{shown}\", @function\n    .size \"{shown}\", . - {start}");
    }

    fn checked_entry(&mut self, symbol: &str, shown: &str, arity: Arity, closure_bytes: i64) {
        let Arity { required, has_rest } = arity;
        let header = row!(ProcedureHeader {
            name: self.procedure,
            least_arguments: required,
            most_arguments: if has_rest { u32::MAX } else { required },
            closure_bytes: closure_bytes,
        });
        header.write(&mut self.text);
        self.comment(|| Some(header.legend()));
        self.begin_function(shown, symbol);
        put!(self.text, "    cmp eax, {required}");
        self.comment(|| Some("the argument count, with the closure".to_owned()));
        let is_wrong = if has_rest { "jb" } else { "jne" };
        put!(self.text, "    {is_wrong} schist_wrong_argument_count");
        if has_rest && (required as usize) < Register::ARGUMENTS.len() {
            put!(self.text, "    call schist_gather_rest_{required}");
        } else if has_rest {
            put!(self.text, "    mov r11d, {required}\n    call schist_gather_rest");
        }
        self.end_function(shown, symbol);
    }

    /// Ends the latest line with the comment, if one is wanted and there is one.
    fn comment(&mut self, comment: impl FnOnce() -> Option<String>) {
        if self.is_commenting
            && let Some(comment) = comment()
        {
            comments::append(&mut self.text, &comment);
        }
    }

    /// Shows the source at the start of each run of instructions from one expression.
    fn show_source(&mut self, span: Span) {
        if !self.is_commenting {
            return;
        }
        let span = comments::in_users_text(span, self.sources);
        if span != self.source
            && let Some(source) = comments::on_source(span, self.sources)
        {
            put!(self.text, "    # source: {source}");
            self.source = span;
        }
    }

    fn instructions<'a>(
        &mut self, instructions: &'a [Instruction], loop_heads: &HashSet<Label>,
        values: &WaitingValues, out_of_line: &mut Vec<&'a OutOfLine>,
    ) {
        let machine_at = |at: usize| match instructions.get(at) {
            Some(Instruction::Machine(machine)) => Some(&**machine),
            _ => None,
        };
        for (at, instruction) in instructions.iter().enumerate() {
            if matches!(instruction, Instruction::Machine(_) | Instruction::JumpIf(_)) {
                self.show_source(instruction.span());
                self.locate(instruction.span());
            }
            match instruction {
                Instruction::Mark(mark) => {
                    if loop_heads.contains(&mark.label) {
                        put!(self.text, "    .p2align 4");
                    }
                    put!(self.text, "{}:", self.symbols.get(mark.label));
                    self.follow_label(mark.label);
                }
                Instruction::Jump(jump) => {
                    put!(self.text, "    jmp {}", self.symbols.get(jump.label))
                }
                Instruction::JumpIf(jump) => {
                    let target = self.symbols.get(jump.label);
                    put!(self.text, "    {} {target}", jump.condition.name())
                }
                Instruction::OutOfLine(block) => out_of_line.push(block),
                Instruction::Machine(machine) => {
                    self.machine(machine);
                    let (before, after) =
                        (at.checked_sub(1).and_then(machine_at), machine_at(at + 1));
                    let window =
                        Window { before, this: machine, after, site: self.tables.site_count };
                    self.comment(|| window.comment());
                    self.follow_machine(machine);
                }
                Instruction::Site(site) => {
                    self.site(site, values.at(site));
                    self.comment(|| comments::on_site(site));
                }
            }
        }
    }

    fn machine(&mut self, Machine { mnemonic, operands, .. }: &Machine) {
        self.text += "    ";
        self.text += mnemonic.name();
        for (position, operand) in operands.iter().enumerate() {
            self.text += if position == 0 { " " } else { ", " };
            // In this syntax a bare symbol means the memory there, except as the target of a jump.
            let address_of =
                if matches!(mnemonic, Mnemonic::Call | Mnemonic::Jmp) { "" } else { "offset " };
            match operand {
                Operand::Part(part) => self.text += part.name(),
                Operand::Integer(number) => add!(self.text, "{number}"),
                Operand::Immediate(Immediate::Flonum(bits)) if mnemonic.takes_floats() => {
                    let (flonum, field) = (self.data.boxed_flonum(*bits), WORD - OBJECT_TAG);
                    add!(self.text, "qword ptr [rip + {flonum} + {field}]")
                }
                Operand::Immediate(constant @ Immediate::Symbol(_)) => {
                    self.text += &self.data.immediate(*constant)
                }
                Operand::Immediate(constant) => {
                    add!(self.text, "offset {}", self.data.immediate(*constant))
                }
                Operand::Label(label) => {
                    add!(self.text, "{address_of}{}", self.symbols.get(*label))
                }
                Operand::External(external) => {
                    add!(self.text, "{address_of}{}", external.0.as_str())
                }
                Operand::Entry(entry) => {
                    add!(self.text, "offset {}.entry", self.symbols.get(entry.code))
                }
                Operand::CallWord(word) => {
                    add!(self.text, "{} << 32 | {}", self.tables.site_count, word.count)
                }
                Operand::Memory(memory) if *mnemonic == Mnemonic::Lea => self.memory(memory),
                Operand::Memory(memory) => {
                    add!(self.text, "{} ptr ", memory.width.name());
                    self.memory(memory)
                }
            }
        }
        self.text.push('\n');
    }

    fn memory(&mut self, Memory { base, offset, index, scale, .. }: &Memory) {
        let relative = if index.is_none() { "[rip + " } else { "[" };
        match base {
            Base::Register(register) => add!(self.text, "[{}", register.name()),
            Base::Label(label) => add!(self.text, "{relative}{}", self.symbols.get(*label)),
            Base::External(external) => add!(self.text, "{relative}{}", external.0.as_str()),
        }
        if let Some(index) = index {
            add!(self.text, " + {}", index.name());
        }
        if let Some(scale) = scale {
            add!(self.text, " * {scale}");
        }
        if *offset != 0 {
            let sign = if *offset < 0 { " - " } else { " + " };
            add!(self.text, "{sign}{}", offset.unsigned_abs());
        }
        self.text.push(']');
    }
}

/// The labels that are jumped back to, which run faster when aligned.
fn loop_heads(instructions: &[Instruction]) -> HashSet<Label> {
    let (mut passed, mut heads) = (HashSet::default(), HashSet::default());
    for instruction in instructions {
        match instruction {
            Instruction::Mark(mark) => _ = passed.insert(mark.label),
            Instruction::Jump(jump) if passed.contains(&jump.label) => _ = heads.insert(jump.label),
            Instruction::JumpIf(jump) if passed.contains(&jump.label) => {
                _ = heads.insert(jump.label)
            }
            _ => {}
        }
    }
    heads
}
