//! Copies numbers between the heap and the owned form that is parsed and printed.

use super::{complex::Complex, integer::Integer, numeric::Numeric, rational::Rational, real::Real};
use crate::common::syntax::number::{self as owned, Number};
use crate::common::values::prelude::*;

impl From<Real> for owned::Real {
    fn from(real: Real) -> Self {
        match real {
            Real::Rational(rational) => match rational.as_integer() {
                Some(integer) => Self::Integer(integer.to_big()),
                None => Self::Ratio(rational.numerator().to_big(), rational.denominator().to_big()),
            },
            Real::Flonum(flonum) => Self::Flonum(flonum),
        }
    }
}

impl From<owned::Real> for Real {
    fn from(real: owned::Real) -> Self {
        match real {
            owned::Real::Integer(integer) => Self::Rational(Integer::from(integer).into()),
            owned::Real::Ratio(numerator, denominator) => {
                Self::Rational(Rational::in_lowest_terms(numerator.into(), denominator.into()))
            }
            owned::Real::Flonum(flonum) => Self::Flonum(flonum),
        }
    }
}

impl FromValue for Number {
    const EXPECTED: &'static str = Numeric::EXPECTED;

    fn from_value(value: Value) -> Option<Self> {
        let Complex { real, imaginary } = value.to::<Numeric>()?.parts();
        Some(Self::rectangular(real.into(), imaginary.into()))
    }
}

impl From<Number> for Value {
    fn from(number: Number) -> Self {
        match number {
            Number::Real(real) => Real::from(real).into(),
            Number::Complex(real, imaginary) => {
                Numeric::rectangular(real.into(), imaginary.into()).into()
            }
        }
    }
}
