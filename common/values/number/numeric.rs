//! The top of the tower: a number of any kind.

use super::rational::{Rational, halves};
use super::{complex::Complex, real::Real};
use crate::common::layout::Kind;
use crate::common::values::prelude::*;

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
    #[inline]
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

    #[inline]
    pub fn parts(self) -> Complex<Real> {
        match self {
            Self::Rational(rational) => Complex::from_real(rational).map(Real::Rational),
            Self::Flonum(flonum) => {
                Complex { real: Real::Flonum(flonum), imaginary: Real::Rational(Rational::ZERO) }
            }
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

    /// Whether a part is exact, and too large or too small for a flonum.
    pub fn is_out_of_range(self) -> bool {
        self.as_exact().is_some_and(|exact| {
            let parts = exact.map(Real::Rational);
            parts.real.is_out_of_range() || parts.imaginary.is_out_of_range()
        })
    }

    /// The exact value, unless a part is infinite or NaN.
    pub fn to_exact(self) -> Option<Complex<Rational>> {
        let Complex { real, imaginary } = self.parts();
        Some(Complex { real: real.to_exact()?, imaginary: imaginary.to_exact()? })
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
            Some(real) => Self::InexactComplex(Complex { real, imaginary: imaginary.as_flonum()? }),
            None => Self::ExactComplex(Complex { real: real.to()?, imaginary: imaginary.to()? }),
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

impl From<Complex<Real>> for Numeric {
    #[inline]
    fn from(parts: Complex<Real>) -> Self {
        Self::rectangular(parts.real, parts.imaginary)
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
