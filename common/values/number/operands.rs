//! Brings two numbers to the lowest level of the tower that holds both.

use super::rational::{Rational, halves};
use super::{complex::Complex, integer::Integer, numeric::Numeric};
use crate::common::layout::Kind;
use crate::common::values::prelude::*;

/// Two numbers, in the cheapest forms that give the same results.
pub enum Operands {
    Integers(Integer, Integer),
    Rationals(Rational, Rational),
    /// One may have been exact, and even an exact zero.
    Flonums(f64, f64),
    ExactComplexes(Complex<Rational>, Complex<Rational>),
    InexactComplexes(Complex<f64>, Complex<f64>),
    /// The real number was not an exact zero.
    FlonumAndComplex(f64, Complex<f64>),
    ComplexAndFlonum(Complex<f64>, f64),
    /// At least one is inexact, and the other may not be rounded: see [`super::mixed`].
    Mixed,
}

impl Operands {
    /// Inlined, so that each common case jumps straight to the caller's arm for it.
    #[inline(always)]
    pub fn of(left: Value, right: Value) -> Fallible<Self> {
        if let Some((left, right)) = both(left, right, inexact_complex) {
            Ok(Self::InexactComplexes(left, right))
        } else if let Some((left, right)) = both(left, right, Value::to) {
            Ok(Self::Integers(left, right))
        } else if let Some((left, right)) = both(left, right, lossless_flonum) {
            Ok(Self::Flonums(left, right))
        } else if let Some((left, right)) = both(left, right, Value::to) {
            Ok(Self::Rationals(left, right))
        } else {
            Self::of_any(left, right)
        }
    }

    /// For operands that are not both exact reals.
    fn of_any(left: Value, right: Value) -> Fallible<Self> {
        let (left_flonum, right_flonum) = (rounded(left), rounded(right));
        if let (Some(left), Some(right)) = (left_flonum, right_flonum) {
            return Ok(Self::Flonums(left, right));
        }
        if let (Some(left), Some(right)) = (left_flonum, inexact_complex(right)) {
            return Ok(Self::FlonumAndComplex(left, right));
        }
        if let (Some(left), Some(right)) = (inexact_complex(left), right_flonum) {
            return Ok(Self::ComplexAndFlonum(left, right));
        }
        let (left, right) = (argument::<Numeric>(left)?, argument::<Numeric>(right)?);
        Ok(match (left.as_exact(), right.as_exact()) {
            (Some(left), Some(right)) => Self::ExactComplexes(left, right),
            _ => Self::Mixed,
        })
    }
}

/// A real number as a flonum, unless it is an exact zero or is out of range.
#[inline(always)]
fn rounded(value: Value) -> Option<f64> {
    value.as_flonum().or_else(|| {
        let flonum = value.to::<Rational>()?.to_flonum();
        flonum.is_normal().then_some(flonum)
    })
}

/// Both values as a `T`. The second is not looked at unless the first is one.
#[inline(always)]
pub fn both<T>(left: Value, right: Value, view: fn(Value) -> Option<T>) -> Option<(T, T)> {
    Some((view(left)?, view(right)?))
}

/// A flonum, or a fixnum short enough to become one without rounding.
#[inline(always)]
pub fn lossless_flonum(value: Value) -> Option<f64> {
    match value.as_fixnum() {
        Some(small) => (small.unsigned_abs() <= 1 << f64::MANTISSA_DIGITS).then_some(small as f64),
        None => value.as_flonum(),
    }
}

#[inline(always)]
fn inexact_complex(value: Value) -> Option<Complex<f64>> {
    let (real, imaginary) = halves(value, Kind::Complex)?;
    Some(Complex { real: real.as_flonum()?, imaginary: imaginary.as_flonum()? })
}
