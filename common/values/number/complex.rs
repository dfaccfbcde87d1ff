//! Complex numbers, whose parts are both exact or both flonums.

use super::rational::Rational;
use crate::common::layout::Kind;
use crate::common::values::prelude::*;
use std::ops::{Add, Div, Mul, Sub};

/// With flonum parts, x86-64 passes and returns this just as it does C's `double complex`.
#[derive(Clone, Copy, Debug, PartialEq)]
#[repr(C)]
pub struct Complex<Part> {
    pub real: Part,
    pub imaginary: Part,
}

impl<Part> Complex<Part> {
    pub fn map<Other>(self, change: impl Fn(Part) -> Other) -> Complex<Other> {
        Complex { real: change(self.real), imaginary: change(self.imaginary) }
    }
}

impl Complex<f64> {
    /// An infinite angle points nowhere, so neither part of its exponential, sine or cosine has a
    /// value. The C library gives one of them a value all the same.
    pub fn spread_nan(self) -> Self {
        if self.real.is_nan() || self.imaginary.is_nan() { self.map(|_| f64::NAN) } else { self }
    }
}

impl Complex<Rational> {
    pub fn from_real(real: Rational) -> Self {
        Self { real, imaginary: Rational::ZERO }
    }

    /// The square of the magnitude.
    pub fn norm(self) -> Rational {
        self.real * self.real + self.imaginary * self.imaginary
    }

    /// How many bits the longest term of either part has.
    pub fn bit_length(self) -> usize {
        self.real.bit_length().max(self.imaginary.bit_length())
    }
}

impl<Part: Add<Output = Part>> Add for Complex<Part> {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self { real: self.real + other.real, imaginary: self.imaginary + other.imaginary }
    }
}

impl Add<f64> for Complex<f64> {
    type Output = Self;

    fn add(self, real: f64) -> Self {
        Self { real: self.real + real, ..self }
    }
}

impl<Part: Sub<Output = Part>> Sub for Complex<Part> {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        Self { real: self.real - other.real, imaginary: self.imaginary - other.imaginary }
    }
}

impl<Part: Copy + Add<Output = Part> + Sub<Output = Part> + Mul<Output = Part>> Mul
    for Complex<Part>
{
    type Output = Self;

    fn mul(self, other: Self) -> Self {
        let real = self.real * other.real - self.imaginary * other.imaginary;
        let imaginary = self.real * other.imaginary + self.imaginary * other.real;
        Self { real, imaginary }
    }
}

/// The divisor must not be zero.
impl Div for Complex<Rational> {
    type Output = Self;

    fn div(self, divisor: Self) -> Self {
        let (conjugate, norm) = (Self { imaginary: -divisor.imaginary, ..divisor }, divisor.norm());
        (self * conjugate).map(|part| part / norm)
    }
}

/// Smith's method, which never forms the divisor's norm: that overflows long before the quotient.
impl Div for Complex<f64> {
    type Output = Self;

    fn div(self, divisor: Self) -> Self {
        let (a, b) = (self.real, self.imaginary);
        let (c, d) = (divisor.real, divisor.imaginary);
        let (real, imaginary, scale) = if c.abs() > d.abs() {
            let slope = d / c;
            (a + b * slope, b - a * slope, c + d * slope)
        } else {
            let slope = c / d;
            (a * slope + b, b * slope - a, c * slope + d)
        };
        Self { real, imaginary }.map(|part| part / scale)
    }
}

/// The same for a real dividend. Giving it a zero imaginary part would lose the signs of zeros.
impl Div<Complex<f64>> for f64 {
    type Output = Complex<f64>;

    fn div(self, divisor: Complex<f64>) -> Complex<f64> {
        let (c, d) = (divisor.real, divisor.imaginary);
        let (real, imaginary, scale) = if c.abs() > d.abs() {
            let slope = d / c;
            (self, -self * slope, c * (1.0 + slope * slope))
        } else {
            let slope = c / d;
            (self * slope, -self, d * (1.0 + slope * slope))
        };
        Complex { real, imaginary }.map(|part| part / scale)
    }
}

impl From<Complex<Rational>> for Value {
    fn from(Complex { real, imaginary }: Complex<Rational>) -> Self {
        if imaginary.is_zero() {
            return real.into();
        }
        Object::with_fields(Kind::Complex, &[real.into(), imaginary.into()]).into()
    }
}

impl From<Complex<f64>> for Value {
    #[inline(always)]
    fn from(Complex { real, imaginary }: Complex<f64>) -> Self {
        Object::with_fields(Kind::Complex, &[real.into(), imaginary.into()]).into()
    }
}
