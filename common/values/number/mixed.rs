//! Arithmetic on two numbers of unlike kinds, of which at least one is inexact.
//!
//! Neither is converted to the other's kind. A real number has no imaginary part, rather than one
//! of `0.0`, which would change the sign of a zero and turn an infinity into NaN.

use super::{complex::Complex, numeric::Numeric, rational::Rational};

pub fn add(left: Numeric, right: Numeric) -> Numeric {
    (left.parts() + right.parts()).into()
}

pub fn subtract(left: Numeric, right: Numeric) -> Numeric {
    (left.parts() - right.parts()).into()
}

pub fn multiply(left: Numeric, right: Numeric) -> Numeric {
    match (left.as_real(), right.as_real()) {
        (Some(left), Some(right)) => (left * right).into(),
        (Some(scale), None) => right.parts().map(|part| scale * part).into(),
        (None, Some(scale)) => left.parts().map(|part| part * scale).into(),
        (None, None) => (left.parts() * right.parts()).into(),
    }
}

/// The divisor must not be an exact zero.
pub fn divide(dividend: Numeric, divisor: Numeric) -> Numeric {
    match (dividend.as_real(), divisor.as_real()) {
        (Some(dividend), Some(divisor)) => (dividend / divisor).into(),
        (None, Some(divisor)) => dividend.parts().map(|part| part / divisor).into(),
        (_, None) => Numeric::InexactComplex(divide_by_complex(dividend, divisor)),
    }
}

fn divide_by_complex(dividend: Numeric, divisor: Numeric) -> Complex<f64> {
    let rounded = match dividend.as_real() {
        Some(real) => real.to_flonum() / divisor.to_inexact_complex(),
        None => dividend.to_inexact_complex() / divisor.to_inexact_complex(),
    };
    if (dividend.is_out_of_range() || divisor.is_out_of_range())
        && let (Some(dividend), Some(divisor)) = (dividend.to_exact(), divisor.to_exact())
        && !(divisor.real.is_zero() && divisor.imaginary.is_zero())
    {
        let exact = dividend / divisor;
        let real = round_part(exact.real, rounded.real);
        return Complex { real, imaginary: round_part(exact.imaginary, rounded.imaginary) };
    }
    rounded
}

/// An exact zero has no sign, so it takes the one that dividing flonums gave.
fn round_part(exact: Rational, rounded: f64) -> f64 {
    if exact.is_zero() && rounded == 0.0 { rounded } else { exact.to_flonum() }
}
