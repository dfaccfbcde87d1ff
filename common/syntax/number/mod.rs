//! Numbers that live outside the Scheme heap, and their written form.
//!
//! The compiler reads literals into these types. The runtime uses them for `read`, `write` and
//! their relatives, so a number means the same in a program's text as in its input.

mod chez;
pub mod flonum;
mod parse;
mod print;

use dashu_int::ops::Gcd;
use dashu_int::{IBig, UBig, ops::BitTest};

/// Any Scheme number.
#[derive(Clone, Debug, PartialEq)]
pub enum Number {
    Real(Real),
    /// The parts are both exact or both flonums, and the imaginary part is not an exact zero.
    Complex(Real, Real),
}

/// A real number.
#[derive(Clone, Debug, PartialEq)]
pub enum Real {
    Integer(IBig),
    /// In lowest terms, with a denominator greater than one.
    Ratio(IBig, IBig),
    Flonum(f64),
}

impl Number {
    /// How many bits its longest integer has.
    pub fn bit_length(&self) -> usize {
        let bits = |real: &Real| match real {
            Real::Integer(integer) => integer.bit_len(),
            Real::Ratio(numerator, denominator) => numerator.bit_len().max(denominator.bit_len()),
            Real::Flonum(_) => 0,
        };
        match self {
            Self::Real(real) => bits(real),
            Self::Complex(real, imaginary) => bits(real).max(bits(imaginary)),
        }
    }

    /// The number with the given parts. If one of them is inexact, the other becomes so.
    pub fn rectangular(real: Real, imaginary: Real) -> Self {
        if imaginary.is_exact_zero() {
            Self::Real(real)
        } else if real.is_exact() && imaginary.is_exact() {
            Self::Complex(real, imaginary)
        } else {
            Self::Complex(Real::Flonum(real.to_flonum()), Real::Flonum(imaginary.to_flonum()))
        }
    }
}

impl Real {
    /// The exact quotient, in lowest terms. `denominator` must not be zero.
    fn fraction(numerator: IBig, denominator: UBig) -> Self {
        let common = (&numerator).gcd(&denominator);
        let (numerator, denominator) = (numerator / &common, denominator / &common);
        if denominator.is_one() {
            Self::Integer(numerator)
        } else {
            Self::Ratio(numerator, denominator.into())
        }
    }

    /// The exact value of a flonum, which has one unless it is infinite or NaN.
    pub fn exactly(number: f64) -> Option<Self> {
        let (significand, exponent) = flonum::decompose(number)?;
        let (significand, shift) = (IBig::from(significand), exponent.unsigned_abs() as usize);
        Some(if exponent < 0 {
            Self::Ratio(significand, IBig::ONE << shift)
        } else {
            Self::Integer(significand << shift)
        })
    }

    /// The nearest flonum.
    pub fn to_flonum(&self) -> f64 {
        match self {
            Self::Integer(integer) => integer.to_f64().value(),
            Self::Ratio(numerator, denominator) => flonum::nearest(numerator, denominator),
            Self::Flonum(number) => *number,
        }
    }

    fn is_exact(&self) -> bool {
        !matches!(self, Self::Flonum(_))
    }

    fn is_exact_zero(&self) -> bool {
        matches!(self, Self::Integer(integer) if integer.is_zero())
    }
}
