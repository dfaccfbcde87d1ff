//! Real numbers of either exactness.
//!
//! An exact number that meets a flonum is first rounded to one, with two exceptions. An exact zero
//! has no sign, so adding it changes nothing, not even `-0.0`. And a number that is *out of range*
//! would round to an infinity or lose its digits, so only the result is rounded.

use super::rational::Rational;
use crate::common::values::prelude::*;
use std::cmp::Ordering;
use std::ops::{Add, Div, Mul, Neg, Sub};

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

    /// The nearest flonum, unless the number is out of range.
    #[inline]
    pub fn to_flonum_in_range(self) -> Option<f64> {
        let flonum = self.to_flonum();
        (!self.is_exact() || flonum.is_normal() || self.is_exact_zero()).then_some(flonum)
    }

    /// Whether the number is exact, and too large or too small for a flonum.
    pub fn is_out_of_range(self) -> bool {
        self.to_flonum_in_range().is_none()
    }

    /// The nearest flonum that is zero or infinite only if the number is.
    pub fn to_clamped_flonum(self) -> f64 {
        let flonum = self.to_flonum();
        if !self.is_exact() || self.is_exact_zero() {
            return flonum;
        }
        flonum.abs().clamp(0f64.next_up(), f64::MAX).copysign(flonum)
    }

    /// An inexact function of two numbers, of which either may be out of range.
    #[inline]
    pub fn approximate(
        self, other: Self, on_flonums: fn(f64, f64) -> f64,
        on_rationals: fn(Rational, Rational) -> f64,
    ) -> f64 {
        match (self.to_flonum_in_range(), other.to_flonum_in_range()) {
            (Some(left), Some(right)) => on_flonums(left, right),
            _ => self.approximate_out_of_range(other, on_flonums, on_rationals),
        }
    }

    #[cold]
    fn approximate_out_of_range(
        self, other: Self, on_flonums: fn(f64, f64) -> f64,
        on_rationals: fn(Rational, Rational) -> f64,
    ) -> f64 {
        match (self.to_exact(), other.to_exact()) {
            (Some(left), Some(right)) if !left.is_zero() && !right.is_zero() => {
                on_rationals(left, right)
            }
            // Beside a zero, an infinity or NaN, only the sign of the other number counts.
            _ => on_flonums(self.to_clamped_flonum(), other.to_clamped_flonum()),
        }
    }
}

impl Add for Real {
    type Output = Self;

    #[inline]
    fn add(self, other: Self) -> Self {
        match (self, other) {
            (Self::Flonum(left), Self::Flonum(right)) => Self::Flonum(left + right),
            (zero, number) | (number, zero) if zero.is_exact_zero() => number,
            (Self::Rational(left), Self::Rational(right)) => Self::Rational(left + right),
            (Self::Flonum(zero @ 0.0), number) | (number, Self::Flonum(zero @ 0.0)) => {
                Self::Flonum(zero + number.to_flonum())
            }
            _ => Self::Flonum(self.approximate(other, f64::add, |x, y| (x + y).to_flonum())),
        }
    }
}

impl Neg for Real {
    type Output = Self;

    #[inline]
    fn neg(self) -> Self {
        match self {
            Self::Rational(rational) => Self::Rational(-rational),
            Self::Flonum(flonum) => Self::Flonum(-flonum),
        }
    }
}

impl Sub for Real {
    type Output = Self;

    #[inline]
    fn sub(self, other: Self) -> Self {
        self + -other
    }
}

impl Mul for Real {
    type Output = Self;

    #[inline]
    fn mul(self, other: Self) -> Self {
        match (self, other) {
            (Self::Rational(left), Self::Rational(right)) => Self::Rational(left * right),
            _ => Self::Flonum(self.approximate(other, f64::mul, |x, y| (x * y).to_flonum())),
        }
    }
}

/// The divisor must not be an exact zero.
impl Div for Real {
    type Output = Self;

    #[inline]
    fn div(self, divisor: Self) -> Self {
        match (self, divisor) {
            (Self::Rational(left), Self::Rational(right)) => Self::Rational(left / right),
            _ => Self::Flonum(self.approximate(divisor, f64::div, |x, y| (x / y).to_flonum())),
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
