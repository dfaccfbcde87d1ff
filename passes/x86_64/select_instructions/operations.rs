//! Moves, loads, stores and allocation.

use super::Select;
use super::operands::{SCRATCH, SECOND_SCRATCH, low, register_of, whole};
use crate::common::layout::{self, CHAR_BYTES, PAYLOAD_SHIFT, TAG_BITS, WORD};
use crate::languages::arithmetic_expanded::{
    Action, Address, Atom, Location, Operation, Place, Store, address,
};
use crate::languages::prelude::*;
use crate::languages::selected::{Operand, operand};
use Mnemonic::{And, Lea, Mov, Movzx, Or, Shl, Shr};

impl Select<'_> {
    /// With `needs_flags`, the overflow flag must be that of the operation.
    pub(super) fn set(&mut self, target: Location, operation: Operation, needs_flags: bool) {
        let result = register_of(target.into()).unwrap_or(SCRATCH);
        let is_float = result.is_float() || matches!(target, Location::Slot(slot) if slot.is_float);
        match operation {
            _ if is_float => return self.set_float(target, operation),
            Operation::Unary(unary) if unary.operator == UnaryOperator::FloatToFlonum => {
                return self.box_float(target, unary.operand);
            }
            Operation::Leaf(leaf) => {
                return self.move_to(self.operand(target.into()), self.operand(leaf.atom));
            }
            Operation::LoadPlace(load) => self.emit(Mov, [whole(result), self.place(load.place)]),
            Operation::Load(load) => self.load_unit(result, load.unit, load.address),
            Operation::AddressOf(address) => {
                let memory = self.address(Unit::Word, address.address);
                self.emit(Lea, [whole(result), memory.into()]);
            }
            Operation::Allocate(allocate) => {
                self.emit(Lea, [whole(result), self.word_at(Register::HEAP, allocate.kind.tag())]);
                self.emit(Mnemonic::Add, [whole(Register::HEAP), allocate.bytes.into()]);
            }
            Operation::Unary(unary) => self.unary(result, unary.operator, unary.operand),
            Operation::Binary(binary) => self.binary(result, *binary, needs_flags),
        }
        self.move_to(self.operand(target.into()), whole(result));
    }

    fn place(&self, place: Place) -> Operand {
        match place {
            Place::Label(label) => self.word_at(label, 0),
            Place::RuntimeWord(RuntimeWord::Root(index)) => {
                self.word_at(External::new("schist_roots"), index as i64 * WORD)
            }
            Place::RuntimeWord(RuntimeWord::Counter(counter)) => {
                self.word_at(External::new("schist_counters"), counter as i64 * WORD)
            }
        }
    }

    /// Shifts a number up, and gives it the low bits `tag`.
    fn tag(&mut self, register: Register, shift: i64, tag: i64) {
        self.emit(Shl, [whole(register), shift.into()]);
        if tag != 0 {
            self.emit(Or, [whole(register), tag.into()]);
        }
    }

    fn load_unit(&mut self, result: Register, unit: Unit, address: Address) {
        let memory = self.address(unit, address).into();
        match unit {
            Unit::Word => self.emit(Mov, [whole(result), memory]),
            Unit::Char => {
                self.emit(Mov, [low(result), memory]);
                self.tag(result, PAYLOAD_SHIFT, layout::CHAR_BYTE);
            }
            Unit::Byte => {
                self.emit(Movzx, [low(result), memory]);
                self.tag(result, TAG_BITS, layout::FIXNUM_TAG);
            }
        }
    }

    fn unary(&mut self, result: Register, operator: UnaryOperator, operand: Atom) {
        let first_word = |kind: Type| address!([,operand ,(-kind.tag())]);
        match operator {
            UnaryOperator::VectorLength => {
                self.load_unit(result, Unit::Word, first_word(Type::Vector))
            }
            UnaryOperator::StringLength | UnaryOperator::BytevectorLength => {
                let size_shift = if operator == UnaryOperator::StringLength {
                    CHAR_BYTES.ilog2().into()
                } else {
                    0
                };
                self.load_unit(result, Unit::Word, first_word(Type::String));
                self.emit(Shr, [whole(result), (PAYLOAD_SHIFT + size_shift).into()]);
                self.tag(result, TAG_BITS, layout::FIXNUM_TAG);
            }
            UnaryOperator::CharToFixnum => {
                self.load(result, operand);
                self.emit(Shr, [whole(result), (PAYLOAD_SHIFT - TAG_BITS).into()]);
                self.emit(And, [whole(result), (!layout::TAG_MASK).into()]);
            }
            UnaryOperator::FixnumToChar | UnaryOperator::ValuesMarker => {
                self.load(result, operand);
                let byte = if operator == UnaryOperator::FixnumToChar {
                    layout::CHAR_BYTE
                } else {
                    layout::VALUES_BYTE
                };
                self.tag(result, PAYLOAD_SHIFT - TAG_BITS, byte);
            }
            UnaryOperator::Address => {
                self.load(result, operand);
                self.emit(And, [whole(result), (!layout::TAG_MASK).into()]);
            }
            _ => panic!("{} gives a float, which only a float variable can hold", operator.name()),
        }
    }

    pub(super) fn action(&mut self, action: Action) {
        match action {
            Action::Store(store) => self.store(*store),
            Action::StorePlace(store) => {
                self.move_to(self.place(store.place), self.operand(store.value))
            }
            Action::StoreCode(store) => {
                let closure = self.in_register(store.closure, SCRATCH);
                let entry = operand!((entry, store.code, store.bytes));
                self.emit(Mov, [self.word_at(closure, -Type::Procedure.tag()), entry]);
            }
        }
    }

    fn store(&mut self, Store { unit, address, value, .. }: Store) {
        let memory = self.address(unit, address);
        if unit == Unit::Word {
            return self.move_to(memory.into(), self.operand(value));
        }
        let (untagged, shift) = (
            SECOND_SCRATCH.part(memory.width),
            if unit == Unit::Char { PAYLOAD_SHIFT } else { TAG_BITS },
        );
        self.load(SECOND_SCRATCH, value);
        self.emit(Shr, [low(SECOND_SCRATCH), shift.into()]);
        self.emit(Mov, [memory.into(), untagged.into()]);
    }
}
