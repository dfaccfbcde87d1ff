//! Fixnum arithmetic. A fixnum is its number times eight.

use super::Select;
use super::operands::{
    SCRATCH, SECOND_SCRATCH, memory, register_of, small_integer, whole, word_at,
};
use crate::common::layout::TAG_BITS;
use crate::languages::arithmetic_expanded::{Atom, Binary};
use crate::languages::prelude::*;
use crate::languages::selected::{Memory, instruction};
use Mnemonic::{Add, And, Imul, Or, Sub, Xor};

/// x86 leaves a remainder, and the high half of a product, here.
const HIGH: Register = Register::Rdx;

impl Select<'_> {
    pub(super) fn binary(&mut self, result: Register, binary: Binary, needs_flags: bool) {
        let Binary { operator, mut left, mut right, .. } = binary;
        let mnemonic = match operator {
            WordOperator::Add => Add,
            WordOperator::Subtract => Sub,
            WordOperator::Multiply | WordOperator::RawMultiply => Imul,
            WordOperator::ShiftRight => return self.shift_right(result, left, right, 0),
            WordOperator::FloorShift => {
                self.shift_right(result, left, right, TAG_BITS);
                return self.emit(instruction! { (and ,result ,(-1 << TAG_BITS)) });
            }
            WordOperator::And => And,
            WordOperator::Or => Or,
            WordOperator::Xor => Xor,
            _ if operator.divides() => return self.divide(result, operator, left, right),
            _ => panic!("{} gives a float, which only a float variable can hold", operator.name()),
        };
        // A product of fixnums must lose one factor of eight.
        let untagging = if operator == WordOperator::Multiply { TAG_BITS } else { 0 };
        let gains_by_swap = register_of(right) == Some(result) || matches!(left, Atom::Integer(_));
        if mnemonic != Sub && gains_by_swap {
            (left, right) = (right, left);
        }
        let elsewhere = register_of(left).filter(|&left| left != result && !needs_flags);
        match (mnemonic, elsewhere, small_integer(right), register_of(right)) {
            (Add, Some(left), Some(offset), _) => {
                self.emit(instruction! { (lea ,result ,(word_at(left, offset))) })
            }
            (Sub, Some(left), Some(offset @ 0..), _) => {
                self.emit(instruction! { (lea ,result ,(word_at(left, -offset))) })
            }
            (Add, Some(left), _, index @ Some(_)) => {
                let sum = Memory { index, ..memory(Width::Qword, left, 0) };
                self.emit(instruction! { (lea ,result ,sum) })
            }
            (Imul, _, Some(factor), _) => {
                let left = self.in_register(left, result);
                self.emit(instruction! { (imul ,result ,left ,(factor >> untagging)) });
            }
            (.., other) => {
                let working = if other == Some(result) { SCRATCH } else { result };
                self.load(working, left);
                if untagging > 0 {
                    self.emit(instruction! { (sar ,working ,untagging) });
                }
                let right = self.second_operand(right);
                self.emit(instruction! { (,mnemonic ,working ,right) });
                self.move_to(whole(result), whole(working));
            }
        }
    }

    /// `count` has this many `tag_bits`.
    fn shift_right(&mut self, result: Register, word: Atom, count: Atom, tag_bits: i64) {
        if let Atom::Integer(count) = count {
            self.load(result, word);
            return self.emit(instruction! { (sar ,result ,(count >> tag_bits & 63)) });
        }
        // x86 takes the count from rcx, whose variable waits in the second scratch register.
        self.load(SCRATCH, word);
        self.emit(instruction! { (mov ,SECOND_SCRATCH ,Register::Rcx) });
        self.load(Register::Rcx, count);
        if tag_bits > 0 {
            self.emit(instruction! { (sar ,Register::Rcx ,tag_bits) });
        }
        self.emit(instruction! { (sar ,SCRATCH ,(Register::Rcx.part(Width::Byte))) });
        self.emit(instruction! { (mov ,Register::Rcx ,SECOND_SCRATCH) });
        self.move_to(whole(result), whole(SCRATCH));
    }

    /// The divisor is positive.
    fn divide(&mut self, result: Register, operator: WordOperator, dividend: Atom, divisor: Atom) {
        // Any variable may be in rdx, so it waits in the second scratch register.
        let waiting = Atom::Location(SECOND_SCRATCH.into());
        let moved = |atom: Atom| if register_of(atom) == Some(HIGH) { waiting } else { atom };
        let (dividend, divisor) = (moved(dividend), moved(divisor));
        self.emit(instruction! { (mov ,SECOND_SCRATCH ,HIGH) });
        match divisor {
            Atom::Integer(word) => self.divide_by_constant(operator, dividend, word),
            _ => {
                self.load(SCRATCH, dividend);
                self.emit(instruction! { (cqo) });
                self.emit(instruction! { (idiv ,(self.operand(divisor))) });
            }
        }
        // Now the quotient, untagged, is in rax; or else the remainder, tagged, is in rdx.
        match operator {
            WordOperator::Quotient => self.emit(instruction! { (shl ,SCRATCH ,TAG_BITS) }),
            WordOperator::Remainder => self.emit(instruction! { (mov ,SCRATCH ,HIGH) }),
            _ => {
                self.load(SCRATCH, divisor);
                self.emit(instruction! { (add ,SCRATCH ,HIGH) });
                self.emit(instruction! { (test ,HIGH ,HIGH) });
                self.emit(instruction! { (cmovs ,HIGH ,SCRATCH) });
                self.emit(instruction! { (mov ,SCRATCH ,HIGH) });
            }
        }
        if result != HIGH {
            self.emit(instruction! { (mov ,HIGH ,SECOND_SCRATCH) });
        }
        self.move_to(whole(result), whole(SCRATCH));
    }

    /// Multiplies by a scaled reciprocal (Granlund and Montgomery, "Division by Invariant Integers
    /// using Multiplication"). A fixnum has 61 bits, so the factor fits in a word with no fix-up.
    fn divide_by_constant(&mut self, operator: WordOperator, dividend: Atom, word: i64) {
        let divisor = (word >> TAG_BITS).max(1);
        let bits = i64::from((divisor as u64).next_power_of_two().ilog2()).max(1);
        let factor = ((1_i128 << (63 - TAG_BITS + bits)) / i128::from(divisor) + 1) as i64;
        self.load(HIGH, dividend);
        self.load(SCRATCH, Atom::Integer(factor));
        self.emit(instruction! { (imul ,HIGH) });
        self.emit(instruction! { (sar ,HIGH ,(bits - 1)) });
        // That is rounded down, so a negative dividend needs one more.
        self.load(SCRATCH, dividend);
        self.emit(instruction! { (sar ,SCRATCH ,63) });
        self.emit(instruction! { (sub ,HIGH ,SCRATCH) });
        if operator == WordOperator::Quotient {
            return self.emit(instruction! { (mov ,SCRATCH ,HIGH) });
        }
        self.load(SCRATCH, Atom::Integer(word));
        self.emit(instruction! { (imul ,SCRATCH ,HIGH) });
        self.load(HIGH, dividend);
        self.emit(instruction! { (sub ,HIGH ,SCRATCH) });
    }
}
