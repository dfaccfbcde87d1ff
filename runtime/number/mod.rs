//! The numeric tower, on values in the heap.
//!
//! Each level is built from the one below: words, [`Integer`], [`Rational`], then [`Complex`],
//! with flonums beside the exact reals. All of them are small `Copy` views of values. An
//! intermediate bignum is simply garbage, which costs less than a `malloc` and a `free`.
//!
//! Every number has one representation: an integer that can be a fixnum is one, a ratio is in
//! lowest terms, and an exact complex number has an imaginary part.

mod bits;
pub mod complex;
mod integer;
mod operands;
mod owned;
pub mod power;
mod rational;
mod real;
#[cfg(test)]
mod tests;
mod words;

pub use complex::Complex;
pub use integer::{Integer, check_size};
pub use operands::{Operands, both, lossless_flonum};
pub use rational::Rational;
pub use real::{Integral, Real};

use crate::convert::FromValue;
use crate::failure::Failure;
use crate::objects::Object;
use crate::shared::layout::Kind;
use crate::value::Value;

/// Any number.
#[derive(Clone, Copy, Debug)]
pub enum Numeric {
    Rational(Rational),
    Flonum(f64),
    ExactComplex(Complex<Rational>),
    InexactComplex(Complex<f64>),
}

impl Numeric {
    /// The number with the given parts. If one of them is inexact, the other becomes so.
    pub fn rectangular(real: Real, imaginary: Real) -> Self {
        match (real, imaginary) {
            _ if imaginary.is_exact_zero() => real.into(),
            (Real::Rational(real), Real::Rational(imaginary)) => {
                Self::ExactComplex(Complex { real, imaginary })
            }
            _ => Self::InexactComplex(Complex {
                real: real.to_flonum(),
                imaginary: imaginary.to_flonum(),
            }),
        }
    }

    pub fn parts(self) -> Complex<Real> {
        match self {
            Self::Rational(rational) => Complex::from_real(rational).map(Real::Rational),
            Self::Flonum(flonum) => Complex {
                real: Real::Flonum(flonum),
                imaginary: Real::Rational(Rational::ZERO),
            },
            Self::ExactComplex(complex) => complex.map(Real::Rational),
            Self::InexactComplex(complex) => complex.map(Real::Flonum),
        }
    }

    pub fn as_real(self) -> Option<Real> {
        match self {
            Self::Rational(rational) => Some(Real::Rational(rational)),
            Self::Flonum(flonum) => Some(Real::Flonum(flonum)),
            Self::ExactComplex(_) | Self::InexactComplex(_) => None,
        }
    }

    pub fn as_exact(self) -> Option<Complex<Rational>> {
        match self {
            Self::Rational(rational) => Some(Complex::from_real(rational)),
            Self::ExactComplex(complex) => Some(complex),
            Self::Flonum(_) | Self::InexactComplex(_) => None,
        }
    }

    #[inline]
    pub fn to_inexact_complex(self) -> Complex<f64> {
        match self {
            Self::InexactComplex(complex) => complex,
            other => other.parts().map(Real::to_flonum),
        }
    }
}

impl FromValue for Numeric {
    const EXPECTED: &'static str = "a number";

    #[inline]
    fn from_value(value: Value) -> Option<Self> {
        let Some((real, imaginary)) = halves(value, Kind::Complex) else {
            return value.to::<Real>().map(Self::from);
        };
        Some(match real.as_flonum() {
            Some(real) => Self::InexactComplex(Complex {
                real,
                imaginary: imaginary.as_flonum()?,
            }),
            None => Self::ExactComplex(Complex {
                real: real.to()?,
                imaginary: imaginary.to()?,
            }),
        })
    }
}

impl From<Real> for Numeric {
    fn from(real: Real) -> Self {
        match real {
            Real::Rational(rational) => Self::Rational(rational),
            Real::Flonum(flonum) => Self::Flonum(flonum),
        }
    }
}

impl From<Numeric> for Value {
    fn from(number: Numeric) -> Self {
        match number {
            Numeric::Rational(rational) => rational.into(),
            Numeric::Flonum(flonum) => flonum.into(),
            Numeric::ExactComplex(complex) => complex.into(),
            Numeric::InexactComplex(complex) => complex.into(),
        }
    }
}

/// The two fields of a ratio or a complex number, if `value` is of that kind.
#[inline]
pub fn halves(value: Value, kind: Kind) -> Option<(Value, Value)> {
    let fields = Object::of_kind(value, kind)?.fields();
    Some((fields.get(0), fields.get(1)))
}

#[cold]
pub fn division_by_zero() -> Failure {
    Failure::new("division by zero", &[])
}
