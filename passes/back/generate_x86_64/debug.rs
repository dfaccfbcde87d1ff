//! What `-g` adds: each instruction's source line, and how to find each frame's caller.
//!
//! The assembler turns `.loc` and `.cfi` directives into DWARF.

use super::{Generator, put};
use crate::language::framed::{Instruction, Machine, Operand, Procedure};
use crate::language::prelude::*;
use crate::shared::layout::WORD;

#[derive(Default)]
pub struct Debug {
    /// The files that have been declared, by where they start.
    files: OrderedSet<u32>,
    /// The file and line of the latest `.loc`.
    line: Option<(usize, usize)>,
    /// How many bytes the stack pointer is below where it was on entry.
    depth: i64,
    depths: HashMap<Label, i64>,
}

impl Generator<'_> {
    pub(super) fn begin_frame(&mut self, procedure: &Procedure) {
        let Some(debug) = &mut self.debug else { return };
        (debug.line, debug.depth) = (None, 0);
        debug.depths.clear();
        find_depths(&procedure.instructions, 0, &mut debug.depths);
        put!(self.text, "    .cfi_startproc");
        self.locate(procedure.span);
    }

    pub(super) fn end_frame(&mut self) {
        if self.debug.is_some() {
            put!(self.text, "    .cfi_endproc");
        }
    }

    /// Starts a new line if `span` is on one. Library code belongs to the call that it was inlined
    /// at.
    pub(super) fn locate(&mut self, mut span: Span) {
        let Some(debug) = &mut self.debug else { return };
        while span.is_library() && span.inlining != 0 {
            span = self.sources.inlining(span.inlining).call;
        }
        let Some(at) = self.sources.position(span).filter(|_| !span.is_library()) else {
            return;
        };
        let (index, is_new) = debug.files.insert_full(at.file.start);
        if is_new {
            put!(
                self.text,
                "    .file {} \"{}\"",
                index + 1,
                super::tables::quoted(&at.file.name)
            );
        }
        if debug.line.replace((index, at.line)) != Some((index, at.line)) {
            put!(
                self.text,
                "    .loc {} {} {}",
                index + 1,
                at.line,
                at.column
            );
        }
    }

    /// The code at `label` has the depth of the jumps to it, not that of the code above it.
    pub(super) fn follow_label(&mut self, label: Label) {
        if let Some(&depth) = self
            .debug
            .as_ref()
            .and_then(|debug| debug.depths.get(&label))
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
        if self
            .debug
            .as_mut()
            .is_some_and(|debug| std::mem::replace(&mut debug.depth, depth) != depth)
        {
            put!(
                self.text,
                "    .cfi_def_cfa_offset {}",
                depth.saturating_add(WORD)
            );
        }
    }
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

/// As in `expose-frame-var`, a label's depth is that of its first mention.
fn find_depths(instructions: &[Instruction], mut depth: i64, depths: &mut HashMap<Label, i64>) {
    for instruction in instructions {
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
