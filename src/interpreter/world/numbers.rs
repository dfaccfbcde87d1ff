//! Generic arithmetic: fixnums here, and all else by the runtime's own services.

use super::{Attempt, Memory, Trap, Word, World, tag};
use crate::common::layout::{self, FALSE, Kind, TAG_BITS, WORD};
use crate::languages::prelude::{GenericOperator, GenericRelation, Service};

impl Memory {
    pub fn flonum(&mut self, number: f64) -> Word {
        let boxed = [Kind::Flonum.header(WORD as usize), number.to_bits() as Word];
        layout::self_tag(number).unwrap_or_else(|| self.object(layout::OBJECT_TAG, &boxed))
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
}

impl World<'_> {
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
        self.service(operator.who(), service, &[left, right])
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
        Ok(self.service(relation.name(), service, &[left, right])? != FALSE)
    }

    fn is_eqv(&mut self, left: Word, right: Word) -> Attempt<bool> {
        if left == right || is_unique(left) || is_unique(right) {
            return Ok(left == right);
        }
        Ok(self.service("eqv?", Service::EQV, &[left, right])? != FALSE)
    }
}

/// Whether the tag of `word` shows that no other word is `eqv?` to it.
pub(super) fn is_unique(word: Word) -> bool {
    !matches!(tag(word), layout::OBJECT_TAG | layout::FLONUM_TAG)
}
