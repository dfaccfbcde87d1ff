//! Real numbers of either exactness.

use super::{Integer, Rational};
use crate::convert::FromValue;
use crate::value::Value;
use std::cmp::Ordering;

/// A real number.
#[derive(Clone, Copy, Debug)]
pub enum Real {
    Rational(Rational),
    Flonum(f64),
}

impl Real {
    pub fn is_exact(self) -> bool {
        matches!(self, Self::Rational(_))
    }

    pub fn is_exact_zero(self) -> bool {
        matches!(self, Self::Rational(rational) if rational.is_zero())
    }

    /// The nearest flonum.
    #[inline]
    pub fn to_flonum(self) -> f64 {
        match self {
            Self::Rational(rational) => rational.to_flonum(),
            Self::Flonum(flonum) => flonum,
        }
    }

    /// The exact value, which every real has but the infinities and NaN.
    pub fn to_exact(self) -> Option<Rational> {
        match self {
            Self::Rational(rational) => Some(rational),
            Self::Flonum(flonum) => Rational::exactly(flonum),
        }
    }

    /// The same number as a flonum, if it is one or is an integer too short to need rounding.
    #[inline]
    fn as_lossless_flonum(self) -> Option<f64> {
        match self {
            Self::Rational(rational) => {
                let small = rational.as_integer()?.as_fixnum()?;
                (small.unsigned_abs() <= 1 << f64::MANTISSA_DIGITS).then_some(small as f64)
            }
            Self::Flonum(flonum) => Some(flonum),
        }
    }

    fn compare_exactly(self, other: Self) -> Option<Ordering> {
        match (self.to_exact(), other.to_exact()) {
            (Some(left), Some(right)) => Some(left.cmp(&right)),
            // Beside an infinity or NaN, any finite number behaves as zero does.
            (Some(_), None) => 0.0.partial_cmp(&other.to_flonum()),
            (None, Some(_)) => self.to_flonum().partial_cmp(&0.0),
            (None, None) => self.to_flonum().partial_cmp(&other.to_flonum()),
        }
    }
}

/// Compares without rounding, which keeps the order transitive. NaN is unordered.
impl PartialOrd for Real {
    #[inline]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        match (self.as_lossless_flonum(), other.as_lossless_flonum()) {
            (Some(left), Some(right)) => left.partial_cmp(&right),
            _ => self.compare_exactly(*other),
        }
    }
}

/// Scheme's `=`.
impl PartialEq for Real {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Rational(left), Self::Rational(right)) => left == right,
            _ => self.partial_cmp(other) == Some(Ordering::Equal),
        }
    }
}

impl FromValue for Real {
    const EXPECTED: &'static str = "a real number";

    #[inline]
    fn from_value(value: Value) -> Option<Self> {
        value.as_flonum().map(Self::Flonum).or_else(|| value.to().map(Self::Rational))
    }
}

impl From<Real> for Value {
    fn from(real: Real) -> Self {
        match real {
            Real::Rational(rational) => rational.into(),
            Real::Flonum(flonum) => flonum.into(),
        }
    }
}

/// An integer of either exactness, such as `3` or `3.0`.
#[derive(Clone, Copy, Debug)]
pub struct Integral {
    pub integer: Integer,
    pub is_exact: bool,
}

impl Integral {
    /// Applies an exact operation. Its result is made inexact if either operand is.
    #[inline]
    pub fn combine(self, other: Self, operation: impl FnOnce(Integer, Integer) -> Integer) -> Self {
        Self { integer: operation(self.integer, other.integer), is_exact: self.is_exact && other.is_exact }
    }
}

impl FromValue for Integral {
    const EXPECTED: &'static str = "an integer";

    #[inline]
    fn from_value(value: Value) -> Option<Self> {
        Some(match value.to::<Integer>() {
            Some(integer) => Self { integer, is_exact: true },
            None => Self { integer: Rational::exactly(value.as_flonum()?)?.as_integer()?, is_exact: false },
        })
    }
}

impl From<Integral> for Value {
    fn from(Integral { integer, is_exact }: Integral) -> Self {
        if is_exact { integer.into() } else { integer.to_flonum().into() }
    }
}
