//! Follows which registers and slots hold raw words, such as a fixnum that has lost its tag, so that
//! a picture does not explain them as values.

use super::storage::Storage;
use super::{Cell, Instruction, Operand, Step};
use crate::common::layout::{TAG_BITS, TAG_MASK};
use crate::interpreter::world::words::Operation;
use crate::languages::prelude::*;

/// Slots are counted from the bottom of the stack.
#[derive(Default)]
pub struct RawCells {
    cells: HashSet<Cell>,
    /// What the instruction that is about to run sets, and whether to a raw word.
    pending: Option<(Cell, bool)>,
    /// Whether it calls or returns. Only values are passed.
    is_leaving: bool,
}

impl RawCells {
    /// A scratch register is raw as often as not, and is never said to hold a value.
    pub fn has(&self, cell: Cell) -> bool {
        self.cells.contains(&cell)
            || [Register::SCRATCH, Register::SECOND_SCRATCH].map(Cell::Register).contains(&cell)
    }

    /// The instruction before has run, and `instruction` is next.
    pub fn advance(&mut self, instruction: &Instruction, storage: &Storage) {
        match self.pending.take() {
            Some((cell, true)) => _ = self.cells.insert(cell),
            Some((cell, false)) => _ = self.cells.remove(&cell),
            None => {}
        }
        let is_leaving =
            matches!(instruction.step, Step::Call(..) | Step::TailCall(_) | Step::Return);
        if std::mem::replace(&mut self.is_leaving, is_leaving) {
            self.cells.retain(|cell| matches!(*cell, Cell::Slot(at) if at < storage.stack.len()));
        }
        let is_raw = |operand: &Operand| {
            cell_of(*operand, storage).is_some_and(|cell| self.cells.contains(&cell))
        };
        let is_mask = |it: &Operand| matches!(it, Operand::Constant(word) if word & TAG_MASK != 0);
        let operands = &instruction.operands[..];
        self.pending = match instruction.step {
            Step::Compute(operation) => instruction.target.map(|target| {
                let makes_raw = match operation {
                    Operation::Binary(WordOperator::And) => operands.iter().any(is_mask),
                    Operation::Binary(WordOperator::Add | WordOperator::Subtract) => {
                        operands.iter().any(|it| is_raw(it) || is_mask(it))
                    }
                    Operation::Copy => is_raw(&operands[0]),
                    Operation::Binary(WordOperator::ShiftRight)
                    | Operation::Unary(UnaryOperator::Address)
                    | Operation::AddressOf(_)
                    | Operation::AllocateRaw => true,
                    _ => false,
                };
                (from_bottom(target.cell, storage), makes_raw)
            }),
            Step::Machine(Mnemonic::Cmp | Mnemonic::Test) => None,
            Step::Machine(Mnemonic::Cqo | Mnemonic::Idiv) => {
                Some((Cell::Register(Register::Rdx), true))
            }
            Step::Machine(mnemonic) if let [target, .., source] = operands => {
                let makes_raw = match (mnemonic, source) {
                    (Mnemonic::Mov, Operand::Memory { width, .. }) if *width != Width::Qword => {
                        true
                    }
                    (Mnemonic::Mov, _) => is_raw(source),
                    (Mnemonic::Sar | Mnemonic::Shr | Mnemonic::Movzx, _) => true,
                    (Mnemonic::Shl, Operand::Constant(count)) => *count != TAG_BITS,
                    (Mnemonic::And, _) => is_mask(source),
                    (Mnemonic::Add | Mnemonic::Sub, _) => is_raw(target) || is_mask(source),
                    (Mnemonic::Lea, Operand::Memory { offset, .. }) => offset & TAG_MASK != 0,
                    _ => false,
                };
                cell_of(*target, storage).map(|cell| (cell, makes_raw))
            }
            _ => None,
        };
    }
}

fn from_bottom(cell: Cell, storage: &Storage) -> Cell {
    if let Cell::Slot(number) = cell { Cell::Slot(storage.base.wrapping_add(number)) } else { cell }
}

fn cell_of(operand: Operand, storage: &Storage) -> Option<Cell> {
    let cell = match operand {
        Operand::Location(location) => location.cell,
        Operand::Part(part) => Cell::Register(part.register),
        Operand::Memory { base: Some(Register::Rsp), offset, .. } => {
            storage.cell_at(storage.pointer().wrapping_add(offset))?
        }
        Operand::Memory { .. } | Operand::Constant(_) => return None,
    };
    Some(from_bottom(cell, storage))
}
