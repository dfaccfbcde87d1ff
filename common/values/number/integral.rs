//! Integers of either exactness.

use super::{integer::Integer, rational::Rational};
use crate::common::values::prelude::*;

/// An integer of either exactness, such as `3` or `3.0`.
#[derive(Clone, Copy, Debug)]
pub struct Integral {
    pub integer: Integer,
    pub is_exact: bool,
}

impl Integral {
    /// The integer as it is once it has met a flonum: rounded to one, unless it is out of range.
    #[inline]
    pub fn rounded(self) -> Integer {
        if !self.is_exact || self.integer.bit_length() <= f64::MANTISSA_DIGITS as usize {
            return self.integer;
        }
        Rational::exactly(self.integer.to_flonum()).map_or(self.integer, Rational::numerator)
    }

    /// Applies an exact operation. Its result is made inexact if either operand is.
    #[inline]
    pub fn combine(self, other: Self, operation: impl FnOnce(Integer, Integer) -> Integer) -> Self {
        let integer = operation(self.integer, other.integer);
        Self { integer, is_exact: self.is_exact && other.is_exact }
    }
}

impl FromValue for Integral {
    const EXPECTED: &'static str = "an integer";

    #[inline]
    fn from_value(value: Value) -> Option<Self> {
        if let Some(integer) = value.to::<Integer>() {
            return Some(Self { integer, is_exact: true });
        }
        let flonum = value.as_flonum()?;
        // The processor converts a short one.
        let integer = if f64::from(flonum as i32) == flonum {
            Integer::from(flonum as i64)
        } else {
            Rational::exactly(flonum)?.as_integer()?
        };
        Some(Self { integer, is_exact: false })
    }
}

impl From<Integral> for Value {
    fn from(Integral { integer, is_exact }: Integral) -> Self {
        if is_exact { integer.into() } else { integer.to_flonum().into() }
    }
}
