//! How far down the stack pointer must be, so that no slot in use lies beneath the red zone.
//!
//! The System V ABI promises that the 128 bytes beneath the stack pointer are left alone. A signal
//! handler, or a function called from a debugger, may overwrite anything lower, at any instruction.
//!
//! A *floor* is the least depth, in words, that keeps some slots within reach. The floor of a label
//! is the greatest floor of any instruction from which control can get there. So floors never fall
//! along a path, and the stack pointer can be moved to a label's depth *before* a conditional jump
//! without exposing what the other way needs.
//!
//! One walk finds the jumps, and the floor that each has reached since the label before it. The
//! floors then spread along the jumps, greatest first, so each label is settled once.

use crate::common::layout::WORD;
use crate::languages::prelude::*;
use crate::languages::selected::{Instruction, Machine, Operand, Procedure};

const RED_ZONE_WORDS: i64 = 128 / WORD;

/// A multiple of the zone's size, so that filling many slots in turn seldom moves the pointer.
pub fn floor_of(machine: &Machine) -> i64 {
    let floor = |operand: &Operand| match operand {
        Operand::Slot(slot) => i64::from(slot.number) / RED_ZONE_WORDS * RED_ZONE_WORDS,
        _ => 0,
    };
    machine.operands.iter().map(floor).max().unwrap_or(0)
}

/// The floor of each label whose floor is not zero.
pub fn floors(procedure: &Procedure) -> HashMap<Label, i64> {
    let mut flow = Flow::default();
    flow.walk(procedure.label, &procedure.instructions);
    flow.raised.sort_by_key(|&(floor, _)| floor);
    let mut floors = HashMap::default();
    while let Some((floor, label)) = flow.raised.pop() {
        floors.entry(label).or_insert(floor);
        for next in flow.successors.remove(&label).unwrap_or_default() {
            flow.raised.push((floor, next));
        }
    }
    floors
}

#[derive(Default)]
struct Flow {
    /// Where the code from each label to the next can go.
    successors: HashMap<Label, Vec<Label>>,
    /// The ways into a label that follow a use of a deep slot.
    raised: Vec<(i64, Label)>,
}

impl Flow {
    fn walk(&mut self, mut from: Label, instructions: &[Instruction]) {
        let (mut floor, mut falls_through) = (0, true);
        for instruction in instructions {
            match instruction {
                Instruction::Mark(mark) => {
                    if falls_through {
                        self.add_way(from, floor, mark.label);
                    }
                    (from, floor, falls_through) = (mark.label, 0, true);
                }
                Instruction::JumpIf(jump) => self.add_way(from, floor, jump.label),
                Instruction::Jump(jump) => {
                    self.add_way(from, floor, jump.label);
                    falls_through = false;
                }
                Instruction::Machine(machine) => {
                    floor = floor.max(floor_of(machine));
                    falls_through = !matches!(machine.mnemonic, Mnemonic::Jmp | Mnemonic::Ret);
                }
                Instruction::OutOfLine(block) => self.walk(block.label, &block.instructions),
                Instruction::Live(_) | Instruction::Site(_) => {}
            }
        }
    }

    fn add_way(&mut self, from: Label, floor: i64, to: Label) {
        self.successors.entry(from).or_default().push(to);
        if floor > 0 {
            self.raised.push((floor, to));
        }
    }
}
