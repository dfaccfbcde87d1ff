//! Brings two numbers to the lowest level of the tower that holds both.

use super::{Complex, Integer, Numeric, Rational, halves};
use crate::convert::argument;
use crate::failure::Fallible;
use crate::shared::layout::Kind;
use crate::value::Value;

/// Two numbers of one type. If either was inexact, both are.
pub enum Operands {
    Integers(Integer, Integer),
    Rationals(Rational, Rational),
    Flonums(f64, f64),
    ExactComplexes(Complex<Rational>, Complex<Rational>),
    InexactComplexes(Complex<f64>, Complex<f64>),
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
        let (left, right) = (argument::<Numeric>(left)?, argument::<Numeric>(right)?);
        Ok(
            if let (Some(left), Some(right)) = (left.as_real(), right.as_real()) {
                Self::Flonums(left.to_flonum(), right.to_flonum())
            } else if let (Some(left), Some(right)) = (left.as_exact(), right.as_exact()) {
                Self::ExactComplexes(left, right)
            } else {
                Self::InexactComplexes(left.to_inexact_complex(), right.to_inexact_complex())
            },
        )
    }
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
    Some(Complex {
        real: real.as_flonum()?,
        imaginary: imaginary.as_flonum()?,
    })
}
