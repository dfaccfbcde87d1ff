//! What `-g` adds: each instruction's source line, and how to find each frame's caller.
//!
//! The assembler turns `.loc` and `.cfi` directives into DWARF. The unit that lists the procedures,
//! and the rules for the runtime's routines, have no directives and are written out.

use super::tables::quoted;
use super::{Generator, put};
use crate::common::layout::WORD;
use crate::languages::framed::{Instruction, Machine, Operand, Procedure};
use crate::languages::prelude::*;

#[derive(Default)]
pub struct Debug {
    /// The files that have been declared, by where they start.
    files: OrderedSet<u32>,
    /// The file and line of the latest `.loc`.
    line: Option<(usize, usize)>,
    /// How many bytes the stack pointer is below where it was on entry.
    depth: i64,
    depths: HashMap<Label, i64>,
    /// The first file to be declared, which gives the unit its name.
    first_file: Option<String>,
    /// The name and first label of each procedure that has lines. They lie together, in this order.
    procedures: Vec<(String, String)>,
}

impl Generator<'_> {
    pub(super) fn begin_frame(&mut self, procedure: &Procedure) {
        let Some(debug) = &mut self.debug else { return };
        (debug.line, debug.depth) = (None, 0);
        debug.depths.clear();
        find_depths(&procedure.instructions, 0, &mut debug.depths);
        if debug.procedures.is_empty() && !procedure.span.stays_in_library() {
            put!(self.text, ".Lcode_start:");
        }
        put!(self.text, "    .cfi_startproc");
        self.locate(procedure.span);
    }

    pub(super) fn end_frame(&mut self, procedure: &Procedure, shown: &str, start: &str) {
        let Some(debug) = &mut self.debug else { return };
        put!(self.text, "    .cfi_endproc");
        if !procedure.span.stays_in_library() {
            put!(self.text, ".Lcode_end{}:", debug.procedures.len());
            debug.procedures.push((shown.to_owned(), start.to_owned()));
        }
    }

    pub(super) fn debug_sections(&mut self) {
        let Some(debug) = &self.debug else { return };
        put!(self.text, "\n{}", include_str!("unwinding.s").trim_end());
        if let Some(file) = &debug.first_file
            && let Some(last) = debug.procedures.len().checked_sub(1)
        {
            put!(self.text, "\n{}", include_str!("compile_unit.s").trim_end());
            put!(self.text, "    .asciz \"{}\", \"{file}\"", working_folder());
            put!(self.text, "    .quad .Lcode_start, .Lcode_end{last}");
            for (index, (name, start)) in debug.procedures.iter().enumerate() {
                put!(self.text, "    .byte .Lprocedure_entry");
                put!(self.text, "    .asciz \"{}\"", quoted(name));
                put!(self.text, "    .quad {start}, .Lcode_end{index}");
            }
            put!(self.text, "    .byte 0\n.Lunit_end:");
        }
    }

    /// Starts a new line if `span` is on one. Library code belongs to the call that it was inlined
    /// at.
    pub(super) fn locate(&mut self, mut span: Span) {
        let Some(debug) = &mut self.debug else { return };
        while span.is_library() && span.inlining != 0 {
            span = self.sources.inlining(span.inlining).call;
        }
        if span.is_library() {
            return;
        }
        let Some(at) = self.sources.position(span) else { return };
        let (index, is_new) = debug.files.insert_full(at.file.start);
        let file = index + 1;
        if is_new {
            let name = quoted(&at.file.name);
            put!(self.text, "    .file {file} \"{name}\"");
            debug.first_file.get_or_insert(name);
        }
        if debug.line.replace((index, at.line)) != Some((index, at.line)) {
            put!(self.text, "    .loc {file} {} {}", at.line, at.column);
        }
    }

    /// The code at `label` has the depth of the jumps to it, not that of the code above it.
    pub(super) fn follow_label(&mut self, label: Label) {
        if let Some(debug) = &self.debug
            && let Some(&depth) = debug.depths.get(&label)
        {
            self.set_depth(depth);
        }
    }

    pub(super) fn follow_machine(&mut self, machine: &Machine) {
        if let Some(debug) = &self.debug {
            self.set_depth(depth_after(machine, debug.depth));
        }
    }

    fn set_depth(&mut self, depth: i64) {
        if let Some(debug) = &mut self.debug
            && debug.depth != depth
        {
            debug.depth = depth;
            let frame = depth.saturating_add(WORD);
            put!(self.text, "    .cfi_def_cfa_offset {frame}");
        }
    }
}

/// Where the paths of source files start from, as it goes between the assembler's quotes.
fn working_folder() -> String {
    let folder = std::env::current_dir().unwrap_or_default();
    let mut text = String::new();
    for chunk in folder.as_os_str().as_encoded_bytes().utf8_chunks() {
        text += &quoted(chunk.valid());
        for byte in chunk.invalid() {
            text += &format!("\\{byte:03o}");
        }
    }
    text
}

/// Only `lea` moves the stack pointer.
fn depth_after(machine: &Machine, depth: i64) -> i64 {
    match (machine.mnemonic, &machine.operands[..]) {
        (Mnemonic::Lea, [Operand::Part(target), Operand::Memory(address)])
            if *target == Register::Rsp.part(Width::Qword) =>
        {
            depth.saturating_sub(address.offset)
        }
        _ => depth,
    }
}

/// As in `expose-frame-var`, a label's depth is that of its first mention. But a site says what it
/// is at a label that is a return address.
fn find_depths(instructions: &[Instruction], mut depth: i64, depths: &mut HashMap<Label, i64>) {
    for (at, instruction) in instructions.iter().enumerate() {
        if let [Instruction::Mark(mark), Instruction::Site(site), ..] = &instructions[at..] {
            depths.insert(mark.label, site.words.saturating_mul(WORD));
        }
        let mut depth_at = |label| *depths.entry(label).or_insert(depth);
        depth = match instruction {
            Instruction::Mark(mark) => depth_at(mark.label),
            Instruction::Jump(jump) => depth_at(jump.label),
            Instruction::JumpIf(jump) => depth_at(jump.label),
            Instruction::OutOfLine(block) => {
                let start = depth_at(block.label);
                find_depths(&block.instructions, start, depths);
                depth
            }
            Instruction::Machine(machine) => depth_after(machine, depth),
            Instruction::Site(_) => depth,
        };
    }
}
