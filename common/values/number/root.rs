//! Square roots, which are exact wherever they can be.

use super::{complex::Complex, integer::Integer, numeric::Numeric, rational::Rational, real::Real};
use crate::common::values::{host::calculate, number::libm::csqrt};
use dashu_int::IBig;
use dashu_int::ops::SquareRoot;

/// The greatest integer whose square is at most `number`, which must not be negative.
pub fn integer_square_root(number: Integer) -> Integer {
    match number.as_fixnum() {
        // Below this, the processor's root is never rounded up to the next integer.
        Some(small) if small < 1 << 52 => ((small as f64).sqrt() as i64).into(),
        Some(small) => small.isqrt().into(),
        None => IBig::from(calculate(number.bit_length(), || number.to_big().sqrt())).into(),
    }
}

/// The root whose real part is positive, or else whose imaginary part is not negative.
pub fn square_root(number: Numeric) -> Numeric {
    use Numeric::{ExactComplex, Flonum, InexactComplex};
    let imaginary = |part| Numeric::rectangular(Real::Rational(Rational::ZERO), part);
    match number {
        Flonum(flonum) if flonum < 0.0 => imaginary(Real::Flonum((-flonum).sqrt())),
        Flonum(flonum) => Flonum(flonum.sqrt()),
        Numeric::Rational(exact) if exact.is_negative() => imaginary(rational_root(-exact)),
        Numeric::Rational(exact) => rational_root(exact).into(),
        ExactComplex(complex) => match exact_complex_root(complex) {
            Some(root) => ExactComplex(root),
            None if number.is_out_of_range() => InexactComplex(close_complex_root(complex)),
            None => InexactComplex(inexact_complex_root(number.to_inexact_complex())),
        },
        InexactComplex(complex) => InexactComplex(inexact_complex_root(complex)),
    }
}

/// The square root of a number that is not negative, exact if it can be.
pub fn rational_root(number: Rational) -> Real {
    if let Some(root) = exact_root(number) {
        return Real::Rational(root);
    }
    Real::Flonum(match Real::Rational(number).to_flonum_in_range() {
        Some(flonum) => flonum.sqrt(),
        None => close_root(number).to_flonum(),
    })
}

/// The square root to more bits than a flonum has, but with no limit on its range.
fn close_root(number: Rational) -> Rational {
    const BITS: usize = 64;
    let scaled = (number.numerator() * number.denominator()) << (2 * BITS);
    Rational::new(integer_square_root(scaled), number.denominator() << BITS)
}

fn exact_root(number: Rational) -> Option<Rational> {
    let root = |term| Some(integer_square_root(term)).filter(|&root| root * root == term);
    Some(Rational::in_lowest_terms(root(number.numerator())?, root(number.denominator())?))
}

/// `number` must not be real.
fn exact_complex_root(number: Complex<Rational>) -> Option<Complex<Rational>> {
    let two = Rational::ONE + Rational::ONE;
    let real = exact_root((exact_root(number.norm())? + number.real) / two)?;
    Some(Complex { real, imaginary: number.imaginary / (two * real) })
}

/// `number` must not be real. The greater part of the root comes first, as nothing cancels in it.
fn close_complex_root(number: Complex<Rational>) -> Complex<f64> {
    let two = Rational::ONE + Rational::ONE;
    let greater = close_root((close_root(number.norm()) + number.real.abs()) / two);
    let lesser = number.imaginary.abs() / (two * greater);
    let (real, height) =
        if number.real.is_negative() { (lesser, greater) } else { (greater, lesser) };
    let imaginary = if number.imaginary.is_negative() { -height } else { height };
    Complex { real, imaginary }.map(Rational::to_flonum)
}

fn inexact_complex_root(number: Complex<f64>) -> Complex<f64> {
    let mut root = csqrt(number);
    // R7RS puts all of the negative real axis above the branch cut, whatever the sign of the zero.
    if number.real < 0.0 && number.imaginary == 0.0 {
        root.imaginary = root.imaginary.abs();
    }
    root
}
