//! Generic arithmetic on integers of any size and on flonums.

use super::{Attempt, Memory, Trap, Word, World, fixnum, tag};
use crate::language::prelude::{GenericOperator, GenericRelation, Type};
use crate::shared::layout::{self, FIXNUM_MAX, FIXNUM_MIN, Kind, TAG_BITS};
use crate::shared::number::{Number, Real};
use dashu_int::ops::{BitTest, UnsignedAbs};
use dashu_int::{IBig, UBig};
use std::cmp::Ordering;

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
            _ => Err(Trap::Stuck(format!(
                "it takes {} for a flonum",
                self.brief(word)
            ))),
        }
    }

    pub fn integer(&mut self, integer: &IBig) -> Word {
        match i64::try_from(integer) {
            Ok(small @ FIXNUM_MIN..=FIXNUM_MAX) => fixnum(small),
            _ => {
                let kind = if *integer < IBig::ZERO {
                    Kind::NegativeBignum
                } else {
                    Kind::PositiveBignum
                };
                self.raw(kind, &integer.unsigned_abs().to_le_bytes())
            }
        }
    }

    pub fn any_number(&mut self, number: &Number) -> Word {
        match number {
            Number::Real(Real::Integer(integer)) => self.integer(integer),
            Number::Real(Real::Flonum(float)) => self.flonum(*float),
            // Arithmetic on these says that it lacks them, so their parts are never needed.
            Number::Real(Real::Ratio(..)) => self.raw(Kind::Ratio, &[]),
            Number::Complex(..) => self.raw(Kind::Complex, &[]),
        }
    }

    /// The integer or the flonum that `word` is, if it is a number.
    pub fn number(&self, word: Word) -> Attempt<Option<Real>> {
        let magnitude = || {
            self.bytes(word)
                .map(|bytes| IBig::from(UBig::from_le_bytes(&bytes)))
        };
        Ok(Some(match tag(word) {
            layout::FIXNUM_TAG => Real::Integer((word >> TAG_BITS).into()),
            _ if self.has_kind(word, Kind::PositiveBignum) => Real::Integer(magnitude()?),
            _ if self.has_kind(word, Kind::NegativeBignum) => Real::Integer(-magnitude()?),
            _ if self.has_kind(word, Kind::Ratio) => return Err(lacks_fractions()),
            _ if self.has_kind(word, Kind::Complex) => {
                return Err(Trap::Needs("complex numbers".to_owned()));
            }
            _ if self.is(Type::Flonum, word) => Real::Flonum(self.float(word)?),
            _ => return Ok(None),
        }))
    }
}

pub(super) fn lacks_fractions() -> Trap {
    Trap::Needs("exact fractions".to_owned())
}

impl World<'_> {
    pub(super) fn real(&mut self, who: &str, word: Word) -> Attempt<Real> {
        let number = self
            .memory
            .number(word)?
            .ok_or_else(|| self.blame(who, "expected a number", Some(word)))?;
        self.spend(size(&number))?;
        Ok(number)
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
        if let Some(result) = quick {
            return Ok(result);
        }
        let who = operator.who();
        if operator.is_only_for_fixnums() {
            self.checked(who, Type::Fixnum, left)?;
            self.checked(who, Type::Fixnum, right)?;
            return Err(Trap::error(who, "the result is not a fixnum"));
        }
        let (left, right) = (self.real(who, left)?, self.real(who, right)?);
        if !matches!(operator, Add | Subtract) {
            self.spend(size(&left) * size(&right) / 64)?;
        }
        if matches!(operator, Divide | Quotient | Remainder | Modulo)
            && right == Real::Integer(IBig::ZERO)
        {
            return Err(Trap::error(who, "division by zero"));
        }
        if let (Real::Integer(left), Real::Integer(right)) = (&left, &right) {
            return Ok(self.memory.integer(&on_integers(operator, left, right)?));
        }
        let starts_at_zero = left == Real::Integer(IBig::ZERO);
        let is_vast =
            |number: &Real| matches!(number, Real::Integer(_)) && number.to_flonum().is_infinite();
        if is_vast(&left) || is_vast(&right) {
            return Err(Trap::Needs(
                "to mix a flonum with an integer beyond the range of flonums".to_owned(),
            ));
        }
        let adds_nothing = right == Real::Integer(IBig::ZERO);
        let (left, right) = (left.to_flonum(), right.to_flonum());
        Ok(self.memory.flonum(match operator {
            Add if starts_at_zero => right,
            Add if adds_nothing => left,
            Add => left + right,
            Subtract if starts_at_zero => -right,
            Subtract => left - right,
            Multiply => left * right,
            Divide => left / right,
            _ => return Err(Trap::Needs(format!("`{who}` on inexact numbers"))),
        }))
    }

    pub fn compare(&mut self, relation: GenericRelation, left: Word, right: Word) -> Attempt<bool> {
        let order = match relation {
            GenericRelation::Eqv => return self.is_eqv(left, right),
            _ if tag(left | right) == layout::FIXNUM_TAG => Some(left.cmp(&right)),
            _ => order(
                &self.real(relation.name(), left)?,
                &self.real(relation.name(), right)?,
            ),
        };
        Ok(order.is_some_and(|order| match relation {
            GenericRelation::Less => order.is_lt(),
            GenericRelation::LessOrEqual => order.is_le(),
            GenericRelation::Equal | GenericRelation::Eqv => order.is_eq(),
            GenericRelation::GreaterOrEqual => order.is_ge(),
            GenericRelation::Greater => order.is_gt(),
        }))
    }

    pub(super) fn is_eqv(&self, left: Word, right: Word) -> Attempt<bool> {
        if left == right || is_unique(left) || is_unique(right) {
            return Ok(left == right);
        }
        Ok(
            match (self.memory.number(left)?, self.memory.number(right)?) {
                (Some(Real::Flonum(left)), Some(Real::Flonum(right))) => {
                    left.to_bits() == right.to_bits() || left.is_nan() && right.is_nan()
                }
                (left, right) => left.is_some() && left == right,
            },
        )
    }
}

/// Whether the tag of `word` shows that no other word is `eqv?` to it.
pub(super) fn is_unique(word: Word) -> bool {
    !matches!(tag(word), layout::OBJECT_TAG | layout::FLONUM_TAG)
}

/// In words, beyond the first.
fn size(number: &Real) -> usize {
    if let Real::Integer(integer) = number {
        integer.bit_len() / 64
    } else {
        0
    }
}

/// A divisor is not zero.
fn on_integers(operator: GenericOperator, left: &IBig, right: &IBig) -> Attempt<IBig> {
    Ok(match operator {
        GenericOperator::Add | GenericOperator::FixnumAdd => left + right,
        GenericOperator::Subtract | GenericOperator::FixnumSubtract => left - right,
        GenericOperator::Multiply | GenericOperator::FixnumMultiply => left * right,
        GenericOperator::Divide if left % right != IBig::ZERO => return Err(lacks_fractions()),
        GenericOperator::Divide | GenericOperator::Quotient => left / right,
        GenericOperator::Remainder => left % right,
        GenericOperator::Modulo => (left % right + right) % right,
        GenericOperator::And => left & right,
        GenericOperator::Or => left | right,
        GenericOperator::Xor => left ^ right,
    })
}

/// An integer is compared with a flonum's exact value, since converting it might round.
fn order(left: &Real, right: &Real) -> Option<Ordering> {
    match (left, right) {
        (Real::Integer(left), Real::Integer(right)) => Some(left.cmp(right)),
        (Real::Integer(integer), Real::Flonum(float)) => match Real::exactly(*float) {
            Some(Real::Ratio(numerator, denominator)) => {
                Some((integer * denominator).cmp(&numerator))
            }
            Some(whole) => order(left, &whole),
            None => 0.0.partial_cmp(float),
        },
        (Real::Flonum(_), Real::Integer(_)) => order(right, left).map(Ordering::reverse),
        _ => left.to_flonum().partial_cmp(&right.to_flonum()),
    }
}
