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
}

/// Compares without rounding, which keeps the order transitive. NaN is unordered.
impl PartialOrd for Real {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        match (*self, *other) {
            (Self::Rational(left), Self::Rational(right)) => Some(left.cmp(&right)),
            (Self::Flonum(left), Self::Flonum(right)) => left.partial_cmp(&right),
            (Self::Rational(left), Self::Flonum(right)) => compare_with_flonum(left, right),
            (Self::Flonum(left), Self::Rational(right)) => {
                compare_with_flonum(right, left).map(Ordering::reverse)
            }
        }
    }
}

fn compare_with_flonum(exact: Rational, flonum: f64) -> Option<Ordering> {
    match exact.to_flonum().partial_cmp(&flonum)? {
        // Rounding can make unequal numbers equal, but never reverses their order.
        Ordering::Equal if flonum.is_infinite() => 0.0.partial_cmp(&flonum),
        Ordering::Equal => Some(exact.cmp(&Rational::exactly(flonum)?)),
        unequal => Some(unequal),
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
        value
            .as_flonum()
            .map(Self::Flonum)
            .or_else(|| value.to().map(Self::Rational))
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
        Self {
            integer: operation(self.integer, other.integer),
            is_exact: self.is_exact && other.is_exact,
        }
    }
}

impl FromValue for Integral {
    const EXPECTED: &'static str = "an integer";

    #[inline]
    fn from_value(value: Value) -> Option<Self> {
        Some(match value.to::<Integer>() {
            Some(integer) => Self {
                integer,
                is_exact: true,
            },
            None => Self {
                integer: Rational::exactly(value.as_flonum()?)?.as_integer()?,
                is_exact: false,
            },
        })
    }
}

impl From<Integral> for Value {
    fn from(Integral { integer, is_exact }: Integral) -> Self {
        if is_exact {
            integer.into()
        } else {
            integer.to_flonum().into()
        }
    }
}
