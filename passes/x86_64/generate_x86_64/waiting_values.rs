//! Finds the sites at which the runtime's words for multiple values are in use.
//!
//! At any other site the collector may clear them, unless it sees the marker that stands for them.
//! The marker is not enough by itself: boxing a float can collect between two of the stores or two
//! of the loads, and after inlining there may be no marker at all.
//!
//! This is backward liveness of one fact. The words are needed by a load, by a store to any but the
//! first, and by making a marker. They are not needed before a store to the first, nor before a
//! call. A slow path's call is out of line, so the need passes round it.

use crate::common::layout::{Root, VALUE_ROOTS, VALUES_BYTE, WORD};
use crate::languages::framed::{Base, Instruction, Machine, Operand, Procedure, Site};
use crate::languages::prelude::*;

pub struct WaitingValues {
    roots: External,
    /// The labels at which the words are needed.
    labels: HashSet<Label>,
    sites: HashSet<*const Site>,
}

impl WaitingValues {
    pub fn in_procedure(procedure: &Procedure) -> Self {
        let roots = External::new("schist_roots");
        let mut waiting = Self { roots, labels: HashSet::default(), sites: HashSet::default() };
        loop {
            let known = waiting.labels.len();
            waiting.scan(&procedure.instructions);
            if waiting.labels.len() == known {
                return waiting;
            }
        }
    }

    pub fn at(&self, site: &Site) -> bool {
        self.sites.contains(&std::ptr::from_ref(site))
    }

    /// Whether the words are needed at the start of `instructions`.
    fn scan(&mut self, instructions: &[Instruction]) -> bool {
        let mut are_needed = false;
        for instruction in instructions.iter().rev() {
            match instruction {
                Instruction::Machine(machine) => are_needed = self.before(machine, are_needed),
                Instruction::Jump(jump) => are_needed = self.labels.contains(&jump.label),
                Instruction::JumpIf(jump) => are_needed |= self.labels.contains(&jump.label),
                Instruction::Mark(mark) if are_needed => _ = self.labels.insert(mark.label),
                Instruction::Site(site) if are_needed => _ = self.sites.insert(&**site),
                Instruction::OutOfLine(block) => {
                    if self.scan(&block.instructions) {
                        self.labels.insert(block.label);
                    }
                }
                Instruction::Mark(_) | Instruction::Site(_) => {}
            }
        }
        are_needed
    }

    fn before(&self, machine: &Machine, are_needed_after: bool) -> bool {
        match (machine.mnemonic, &machine.operands[..]) {
            (Mnemonic::Call | Mnemonic::Jmp | Mnemonic::Ret, _) => false,
            (Mnemonic::Mov, [target, _]) if self.word(target) == Some(0) => false,
            (Mnemonic::Mov | Mnemonic::Or, [_, Operand::Integer(word)])
                if word & 0xFF == VALUES_BYTE =>
            {
                true
            }
            (_, operands) => {
                are_needed_after || operands.iter().any(|operand| self.word(operand).is_some())
            }
        }
    }

    /// Which of the words `operand` is, if any.
    fn word(&self, operand: &Operand) -> Option<i64> {
        let Operand::Memory(memory) = operand else { return None };
        let index = memory.offset / WORD - Root::Values as i64;
        let is_root = matches!(memory.base, Base::External(base) if base == self.roots);
        (is_root && (0..VALUE_ROOTS as i64).contains(&index)).then_some(index)
    }
}
