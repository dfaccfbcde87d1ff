//! Generic arithmetic: fixnums here, and all else by the runtime's own services.

use super::{Attempt, Memory, Trap, Word, World, tag};
use crate::common::layout::{self, FALSE, Kind, TAG_BITS, WORD};
use crate::languages::prelude::{GenericOperator, GenericRelation, Service};

/// About how many products of two words take as long as a step.
const PRODUCTS_IN_A_STEP: usize = 64;

impl Memory {
    pub fn flonum(&mut self, number: f64) -> Word {
        layout::self_tag(number).unwrap_or_else(|| self.raw(Kind::Flonum, &number.to_le_bytes()))
    }

    pub fn float(&self, word: Word) -> Attempt<f64> {
        match tag(word) {
            layout::FLONUM_TAG => Ok(layout::self_untag(word)),
            _ if self.has_kind(word, Kind::Flonum) => {
                Ok(f64::from_bits(self.field(word, 1)? as u64))
            }
            _ => Err(Trap::Stuck(format!("it takes {} for a flonum", self.brief(word)))),
        }
    }

    /// A part of a ratio or a complex number. It is older than the whole, so there is no cycle.
    pub(super) fn half(&self, number: Word, position: i64) -> Attempt {
        match self.field(number, position)? {
            part if layout::is_pointer(part) && part >= number => {
                Err(Trap::Stuck("it has changed a part of a number".to_owned()))
            }
            part => Ok(part),
        }
    }

    /// About how many bits of digits an exact number has, or how long a string is.
    fn bits(&self, word: Word) -> Attempt<usize> {
        Ok(match tag(word) {
            layout::FIXNUM_TAG => (word >> TAG_BITS).unsigned_abs().max(1).ilog2() as usize,
            _ if self.has_kind(word, Kind::Ratio) || self.has_kind(word, Kind::Complex) => {
                self.bits(self.half(word, 1)?)?.saturating_add(self.bits(self.half(word, 2)?)?)
            }
            layout::OBJECT_TAG if !self.has_kind(word, Kind::Flonum) => {
                (self.payload_bytes(word)? as usize).saturating_mul(8)
            }
            _ => 0,
        })
    }
}

impl World<'_> {
    /// Charges beforehand for work on long numbers, since it cannot be stopped part of the way.
    pub(super) fn pay_for(&mut self, service: Service, arguments: &[Word]) -> Attempt<()> {
        let bits = |at: usize| arguments.get(at).map_or(Ok(0), |&it| self.memory.bits(it));
        let count = arguments.get(1).filter(|&&it| tag(it) == layout::FIXNUM_TAG);
        let count = count.map_or(0, |count| count >> TAG_BITS);
        let size = |count: i64| usize::try_from(count).unwrap_or(usize::MAX);
        let (first, second) = (bits(0)?, bits(1)?);
        let (left, right) = match service {
            Service::ADD | Service::SUBTRACT => (first.saturating_add(second), 0),
            Service::ARITHMETIC_SHIFT => (first.saturating_add(size(count.max(0))), 0),
            Service::EXPT => {
                let result = first.saturating_mul(size(count.abs()));
                (result, result)
            }
            Service::NUMBER_TO_STRING | Service::STRING_TO_NUMBER | Service::SQRT => (first, first),
            _ => (first, second),
        };
        let [left, right] = [left, right].map(|bits| bits / (8 * WORD as usize));
        self.has_room_for(left)?;
        self.spend((left.saturating_mul(right) / PRODUCTS_IN_A_STEP).saturating_add(left + right))
    }

    pub fn arithmetic(&mut self, operator: GenericOperator, left: Word, right: Word) -> Attempt {
        use GenericOperator::*;
        let quick = match operator {
            _ if tag(left | right) != layout::FIXNUM_TAG => None,
            Add | FixnumAdd => left.checked_add(right),
            Subtract | FixnumSubtract => left.checked_sub(right),
            Multiply | FixnumMultiply => left.checked_mul(right >> TAG_BITS),
            _ => None,
        };
        let service = match operator {
            _ if let Some(result) = quick => return Ok(result),
            Add => Service::ADD,
            Subtract => Service::SUBTRACT,
            Multiply => Service::MULTIPLY,
            Divide => Service::DIVIDE,
            Quotient => Service::QUOTIENT,
            Remainder => Service::REMAINDER,
            Modulo => Service::MODULO,
            And => Service::BITWISE_AND,
            Or => Service::BITWISE_IOR,
            Xor => Service::BITWISE_XOR,
            FixnumAdd => Service::FIXNUM_ADD,
            FixnumSubtract => Service::FIXNUM_SUBTRACT,
            FixnumMultiply => Service::FIXNUM_MULTIPLY,
        };
        self.generic(service, operator.who(), [left, right])
    }

    pub fn compare(&mut self, relation: GenericRelation, left: Word, right: Word) -> Attempt<bool> {
        use GenericRelation::*;
        let (service, [left, right], holds): (_, _, fn(&Word, &Word) -> bool) = match relation {
            Eqv => return self.is_eqv(left, right),
            Equal => (Service::EQUAL, [left, right], Word::eq),
            Less => (Service::LESS, [left, right], Word::lt),
            Greater => (Service::LESS, [right, left], Word::lt),
            LessOrEqual => (Service::LESS_OR_EQUAL, [left, right], Word::le),
            GreaterOrEqual => (Service::LESS_OR_EQUAL, [right, left], Word::le),
        };
        if tag(left | right) == layout::FIXNUM_TAG {
            return Ok(holds(&left, &right));
        }
        Ok(self.generic(service, relation.name(), [left, right])? != FALSE)
    }

    pub(super) fn is_eqv(&mut self, left: Word, right: Word) -> Attempt<bool> {
        if left == right || is_unique(left) || is_unique(right) {
            return Ok(left == right);
        }
        Ok(self.generic(Service::EQV, "eqv?", [left, right])? != FALSE)
    }

    fn generic(&mut self, service: Service, who: &str, operands: [Word; 2]) -> Attempt {
        self.borrow(service, who, &operands).expect("arithmetic is lent")
    }
}

/// Whether the tag of `word` shows that no other word is `eqv?` to it.
pub(super) fn is_unique(word: Word) -> bool {
    !matches!(tag(word), layout::OBJECT_TAG | layout::FLONUM_TAG)
}
