//! Exact rationals.
//!
//! The operators take out common factors before they multiply (Knuth, volume 2, section 4.5.1), so
//! the divisors that they search for are small.

use super::integer::Integer;
use crate::common::layout::Kind;
use crate::common::syntax::number::flonum;
use crate::common::values::prelude::*;
use std::cmp::Ordering;
use std::ops::{Add, Div, Mul, Neg, Sub};

/// An integer or a ratio: in lowest terms, with a positive denominator.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Rational {
    numerator: Integer,
    denominator: Integer,
}

impl Rational {
    pub const ZERO: Self = Self { numerator: Integer::ZERO, denominator: Integer::ONE };
    pub const ONE: Self = Self { numerator: Integer::ONE, denominator: Integer::ONE };

    /// The terms must have no common factor, and `denominator` must be positive.
    pub fn in_lowest_terms(numerator: Integer, denominator: Integer) -> Self {
        Self { numerator, denominator }
    }

    /// `denominator` must not be zero.
    pub fn new(numerator: Integer, denominator: Integer) -> Self {
        let common = numerator.gcd(denominator);
        let common = if denominator.is_negative() { -common } else { common };
        Self { numerator: numerator.quotient(common), denominator: denominator.quotient(common) }
    }

    /// The exact value of a flonum, which has one unless it is infinite or NaN.
    pub fn exactly(number: f64) -> Option<Self> {
        let (significand, exponent) = flonum::decompose(number)?;
        let numerator = Integer::from(significand) << exponent.max(0) as usize;
        Some(Self { numerator, denominator: Integer::ONE << (-exponent).max(0) as usize })
    }

    pub fn numerator(self) -> Integer {
        self.numerator
    }

    pub fn denominator(self) -> Integer {
        self.denominator
    }

    pub fn as_integer(self) -> Option<Integer> {
        self.denominator.is_one().then_some(self.numerator)
    }

    pub fn is_zero(self) -> bool {
        self.numerator.is_zero()
    }

    pub fn is_negative(self) -> bool {
        self.numerator.is_negative()
    }

    pub fn abs(self) -> Self {
        Self { numerator: self.numerator.abs(), ..self }
    }

    /// How many bits the longer term has.
    pub fn bit_length(self) -> usize {
        self.numerator.bit_length().max(self.denominator.bit_length())
    }

    /// The nearest flonum.
    #[inline]
    pub fn to_flonum(self) -> f64 {
        if self.denominator.is_one() {
            self.numerator.to_flonum()
        } else {
            self.fraction_to_flonum()
        }
    }

    fn fraction_to_flonum(self) -> f64 {
        // Terms that convert without rounding leave only the division to round.
        if self.bit_length() <= f64::MANTISSA_DIGITS as usize {
            return self.numerator.to_flonum() / self.denominator.to_flonum();
        }
        flonum::nearest(&self.numerator.to_big(), &self.denominator.to_big())
    }

    pub fn floor(self) -> Integer {
        self.numerator.divide_flooring(self.denominator).0
    }

    pub fn ceiling(self) -> Integer {
        -(-self).floor()
    }

    pub fn truncate(self) -> Integer {
        self.numerator.quotient(self.denominator)
    }

    /// The nearest integer, or the even one at a tie.
    pub fn round(self) -> Integer {
        let (below, excess) = self.numerator.divide_flooring(self.denominator);
        let rounds_up = (excess + excess, below.is_odd()) > (self.denominator, false);
        if rounds_up { below + Integer::ONE } else { below }
    }

    /// `self` must not be zero.
    pub fn reciprocal(self) -> Self {
        let numerator = if self.is_negative() { -self.denominator } else { self.denominator };
        Self { numerator, denominator: self.numerator.abs() }
    }

    fn add_or_subtract(self, other: Self, operation: impl Fn(Integer, Integer) -> Integer) -> Self {
        let shared = self.denominator.gcd(other.denominator);
        let (own_rest, other_rest) =
            (self.denominator.quotient(shared), other.denominator.quotient(shared));
        let numerator = operation(self.numerator * other_rest, other.numerator * own_rest);
        // Only a factor of both denominators can divide the new numerator.
        let common = numerator.gcd(shared);
        let numerator = numerator.quotient(common);
        Self { numerator, denominator: own_rest * other.denominator.quotient(common) }
    }
}

impl Add for Rational {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        self.add_or_subtract(other, Integer::add)
    }
}

impl Sub for Rational {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        self.add_or_subtract(other, Integer::sub)
    }
}

impl Neg for Rational {
    type Output = Self;

    fn neg(self) -> Self {
        Self { numerator: -self.numerator, ..self }
    }
}

impl Mul for Rational {
    type Output = Self;

    fn mul(self, other: Self) -> Self {
        let left = Self::new(self.numerator, other.denominator);
        let right = Self::new(other.numerator, self.denominator);
        let numerator = left.numerator * right.numerator;
        Self { numerator, denominator: left.denominator * right.denominator }
    }
}

/// The divisor must not be zero.
impl Div for Rational {
    type Output = Self;

    fn div(self, divisor: Self) -> Self {
        self.mul(divisor.reciprocal())
    }
}

impl Ord for Rational {
    fn cmp(&self, other: &Self) -> Ordering {
        (self.numerator * other.denominator).cmp(&(other.numerator * self.denominator))
    }
}

impl PartialOrd for Rational {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl From<Integer> for Rational {
    fn from(integer: Integer) -> Self {
        Self { numerator: integer, denominator: Integer::ONE }
    }
}

/// The two fields of a ratio or a complex number, if `value` is of that kind.
#[inline]
pub fn halves(value: Value, kind: Kind) -> Option<(Value, Value)> {
    let fields = Object::of_kind(value, kind)?.fields();
    Some((fields.get(0), fields.get(1)))
}

impl FromValue for Rational {
    const EXPECTED: &'static str = "an exact rational number";

    #[inline]
    fn from_value(value: Value) -> Option<Self> {
        match halves(value, Kind::Ratio) {
            Some((numerator, denominator)) => {
                Some(Self { numerator: numerator.to()?, denominator: denominator.to()? })
            }
            None => value.to::<Integer>().map(Self::from),
        }
    }
}

impl From<Rational> for Value {
    fn from(Rational { numerator, denominator }: Rational) -> Self {
        if denominator.is_one() {
            return numerator.into();
        }
        Object::with_fields(Kind::Ratio, &[numerator.into(), denominator.into()]).into()
    }
}
