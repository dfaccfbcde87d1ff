//! Powers: by multiplication if the exponent is an exact integer, and otherwise by logarithms.

use super::integer::{Integer, check_size};
use super::logarithm::{logarithm, positive_logarithm};
use super::mixed;
use super::{complex::Complex, numeric::Numeric, rational::Rational, real::Real};
use crate::common::values::failure::{Class, Failure, Fallible};
use crate::common::values::{host::calculate, number::libm::cexp};
use dashu_int::ops::EstimatedLog2;
use std::f64::consts::PI;
use std::ops::Mul;

/// Beyond this many half turns, rounding an angle loses too much of the direction.
const MOST_HALF_TURNS: f64 = (1 << 20) as f64;

const ZERO: Real = Real::Flonum(0.0);

/// `base` to the power `exponent`.
pub fn power(base: Numeric, exponent: Numeric) -> Fallible<Numeric> {
    if let Numeric::Rational(exponent) = exponent
        && let Some(exponent) = exponent.as_integer()
    {
        return integer_power(base, exponent);
    }
    if let (Numeric::Flonum(base @ 0.0..), Numeric::Flonum(exponent)) = (base, exponent) {
        return Ok(Numeric::Flonum(base.powf(exponent)));
    }
    let is_exact_zero = matches!(base, Numeric::Rational(base) if base.is_zero());
    if is_exact_zero && exponent.as_exact().is_some() {
        return power_of_zero(base, exponent);
    }
    Ok(match (base.as_real(), exponent.as_real()) {
        (Some(base), Some(exponent)) if has_real_power(base, exponent) => {
            Numeric::Flonum(real_power(base, exponent))
        }
        (Some(base), Some(exponent)) if exponent.to_flonum().abs() > MOST_HALF_TURNS => {
            far_power_of_negative(base, exponent)
        }
        (Some(base), None) if base == ZERO => power_of_zero(Numeric::Flonum(0.0), exponent)?,
        (None, _) if is_zero(base) && is_zero(exponent) => Numeric::Flonum(1.0),
        (None, None) if is_zero(base) && exponent.parts().real > ZERO => Numeric::Flonum(0.0),
        _ => {
            let product = mixed::multiply(exponent, logarithm(base));
            Numeric::InexactComplex(cexp(product.to_inexact_complex()).spread_nan())
        }
    })
}

fn is_zero(number: Numeric) -> bool {
    number.parts() == Numeric::Flonum(0.0).parts()
}

/// `exponent` is not an exact integer.
fn has_real_power(base: Real, exponent: Real) -> bool {
    let is_negative = base < ZERO;
    !is_negative || matches!(exponent, Real::Flonum(flonum) if flonum.trunc() == flonum)
}

fn real_power(base: Real, exponent: Real) -> f64 {
    match (base.to_flonum_in_range(), base) {
        (None, Real::Rational(base)) if !base.is_negative() => {
            (exponent.to_flonum() * positive_logarithm(base)).exp()
        }
        _ => base.to_flonum().powf(exponent.to_clamped_flonum()),
    }
}

/// Takes the whole turns out of the angle before it is rounded. `exponent` must be finite.
fn far_power_of_negative(base: Real, exponent: Real) -> Numeric {
    let two = Rational::ONE + Rational::ONE;
    let exact = exponent.to_exact().unwrap_or(Rational::ZERO);
    let half_turns = exact - two * Rational::from((exact / two).round());
    let (imaginary, real) = (half_turns.to_flonum() * PI).sin_cos();
    let magnitude = real_power(-base, exponent);
    Numeric::InexactComplex(Complex { real, imaginary }.map(|part| part * magnitude))
}

/// Zero has no logarithm, so R7RS gives its powers separately.
fn power_of_zero(zero: Numeric, exponent: Numeric) -> Fallible<Numeric> {
    if exponent.parts().real > ZERO {
        Ok(zero)
    } else if is_zero(exponent) {
        Ok(Numeric::Flonum(1.0))
    } else {
        let message = "zero cannot be raised to the power";
        Err(Failure::of_class(Class::Restriction, message, &[exponent.into()]))
    }
}

fn integer_power(base: Numeric, exponent: Integer) -> Fallible<Numeric> {
    Ok(match base {
        // R7RS's tests ask for this one to be inexact.
        Numeric::Flonum(zero) if exponent.is_zero() && zero.to_bits() == 0 => Numeric::Flonum(1.0),
        _ if exponent.is_zero() => Numeric::Rational(Rational::ONE),
        Numeric::Rational(base) if exponent.is_negative() && base.is_zero() => {
            // R6RS counts this a restriction, though not `(/ 1 0)`.
            return Err(Failure::of_class(Class::Restriction, "division by zero", &[]));
        }
        Numeric::Rational(base) => {
            let base = if exponent.is_negative() { base.reciprocal() } else { base };
            let raise = |term| term_power(term, exponent.abs());
            let (numerator, denominator) = (raise(base.numerator())?, raise(base.denominator())?);
            Numeric::Rational(Rational::in_lowest_terms(numerator, denominator))
        }
        Numeric::Flonum(base) => {
            // A long exponent loses its parity when it is rounded, so the sign is found apart.
            let magnitude = base.abs().powf(exponent.to_flonum());
            Numeric::Flonum(if exponent.is_odd() { magnitude.copysign(base) } else { magnitude })
        }
        Numeric::ExactComplex(base) => {
            // The powers of `+i` and `-i` go round in fours. Those of any other base grow.
            let is_unit = base.real.is_zero() && base.imaginary.abs() == Rational::ONE;
            let reduced = || (exponent & Integer::from(3i64)) + Integer::from(4i64);
            let exponent = if is_unit { reduced() } else { exponent };
            check_size((2.0 * base.bit_length() as f64 * exponent.to_flonum().abs()) as usize)?;
            let one = Complex::from_real(Rational::ONE);
            let base = if exponent.is_negative() { one / base } else { base };
            by_squaring(base, exponent.abs()).map(Real::Rational).into()
        }
        Numeric::InexactComplex(base) => {
            let base = if exponent.is_negative() { 1.0 / base } else { base };
            Numeric::InexactComplex(by_squaring(base, exponent.abs()))
        }
    })
}

/// An integer to a power that is not negative.
fn term_power(base: Integer, exponent: Integer) -> Fallible<Integer> {
    if let (Some(base), Some(exponent)) = (base.as_fixnum(), exponent.as_fixnum())
        && let Ok(exponent) = u32::try_from(exponent)
        && let Some(power) = base.checked_pow(exponent)
    {
        return Ok(power.into());
    }
    if let Some(-1..=1) = base.as_fixnum() {
        return Ok(if exponent.is_odd() { base } else { base.abs() });
    }
    let (base, exponent) = (base.to_big(), exponent.to_flonum());
    let bits = (f64::from(base.log2_est()) * exponent) as usize;
    check_size(bits)?;
    Ok(calculate(bits, || base.pow(exponent as usize)).into())
}

/// `base` to a positive power, by one squaring for each bit of `exponent` after the first.
fn by_squaring<T: Copy + Mul<Output = T>>(base: T, exponent: Integer) -> T {
    let mut power = base;
    for index in (0..exponent.bit_length() - 1).rev() {
        power = power * power;
        if exponent.bit(index) {
            power = power * base;
        }
    }
    power
}
