//! Powers, square roots and logarithms, which are exact or stay in range wherever they can.

use super::complex::{cexp, clog, csqrt};
use super::{Complex, Integer, Numeric, Rational, Real, check_size, division_by_zero};
use crate::failure::{Failure, Fallible};
use dashu_int::IBig;
use dashu_int::ops::{EstimatedLog2, SquareRoot};
use std::f64::consts::{LN_2, PI};
use std::ops::Mul;

/// `base` to the power `exponent`.
pub fn power(base: Numeric, exponent: Numeric) -> Fallible<Numeric> {
    if let Numeric::Rational(exponent) = exponent {
        if let Some(exponent) = exponent.as_integer() {
            return integer_power(base, exponent);
        }
        if exponent + exponent == Rational::ONE {
            return Ok(square_root(base));
        }
    }
    let is_exact_zero = matches!(base, Numeric::Rational(base) if base.is_zero());
    if is_exact_zero && exponent.as_exact().is_some() {
        return power_of_zero(base, exponent);
    }
    match (base.as_real(), exponent.as_real().map(Real::to_flonum)) {
        (Some(real), Some(exponent)) if has_real_power(real, exponent) => {
            Ok(Numeric::Flonum(real_power(real, exponent)))
        }
        _ if base.parts() == Numeric::Flonum(0.0).parts() => {
            power_of_zero(Numeric::Flonum(0.0), exponent)
        }
        _ => {
            let product = exponent.to_inexact_complex() * logarithm(base).to_inexact_complex();
            Ok(Numeric::InexactComplex(cexp(product)))
        }
    }
}

fn has_real_power(base: Real, exponent: f64) -> bool {
    let is_negative = base < Real::Flonum(0.0);
    !is_negative || !exponent.is_finite() || exponent.fract() == 0.0
}

fn real_power(base: Real, exponent: f64) -> f64 {
    match base {
        Real::Rational(base) if base > Rational::ZERO && !base.to_flonum().is_normal() => {
            (exponent * positive_logarithm(base)).exp()
        }
        _ => base.to_flonum().powf(exponent),
    }
}

/// Zero has no logarithm, so R7RS gives its powers separately.
fn power_of_zero(zero: Numeric, exponent: Numeric) -> Fallible<Numeric> {
    if exponent.parts().real > Real::Flonum(0.0) {
        Ok(zero)
    } else if exponent.parts() == zero.parts() {
        Ok(Numeric::Flonum(1.0))
    } else {
        Err(Failure::new(
            "zero cannot be raised to the power",
            &[exponent.into()],
        ))
    }
}

fn integer_power(base: Numeric, exponent: Integer) -> Fallible<Numeric> {
    Ok(match base {
        Numeric::Rational(base) if exponent.is_negative() && base.is_zero() => {
            return Err(division_by_zero());
        }
        Numeric::Rational(base) => {
            let base = if exponent.is_negative() {
                base.reciprocal()
            } else {
                base
            };
            let raise = |term| term_power(term, exponent.abs());
            Numeric::Rational(Rational::in_lowest_terms(
                raise(base.numerator())?,
                raise(base.denominator())?,
            ))
        }
        Numeric::Flonum(base) => {
            // A long exponent loses its parity when it is rounded, so the sign is found apart.
            let magnitude = base.abs().powf(exponent.to_flonum());
            Numeric::Flonum(if exponent.is_odd() {
                magnitude.copysign(base)
            } else {
                magnitude
            })
        }
        Numeric::ExactComplex(base) => {
            // The powers of `+i` and `-i` go round in fours. Those of any other base grow.
            let is_unit = base.real.is_zero() && base.imaginary.abs() == Rational::ONE;
            let exponent = if is_unit {
                exponent & Integer::from(3i64)
            } else {
                exponent
            };
            check_size((2.0 * base.bit_length() as f64 * exponent.to_flonum().abs()) as usize)?;
            let one = Complex::from_real(Rational::ONE);
            let base = if exponent.is_negative() {
                one / base
            } else {
                base
            };
            let Complex { real, imaginary } =
                by_squaring(one, base, exponent.abs()).map(Real::Rational);
            Numeric::rectangular(real, imaginary)
        }
        Numeric::InexactComplex(base) => {
            let one = Complex {
                real: 1.0,
                imaginary: 0.0,
            };
            let base = if exponent.is_negative() {
                one / base
            } else {
                base
            };
            Numeric::InexactComplex(by_squaring(one, base, exponent.abs()))
        }
    })
}

/// An integer to a power that is not negative.
fn term_power(base: Integer, exponent: Integer) -> Fallible<Integer> {
    let small_exponent = exponent
        .as_fixnum()
        .and_then(|exponent| u32::try_from(exponent).ok());
    if let Some(power) = base
        .as_fixnum()
        .zip(small_exponent)
        .and_then(|(base, exponent)| base.checked_pow(exponent))
    {
        return Ok(power.into());
    }
    if let Some(-1..=1) = base.as_fixnum() {
        return Ok(if exponent.is_odd() { base } else { base.abs() });
    }
    let (base, exponent) = (base.to_big(), exponent.to_flonum());
    check_size((f64::from(base.log2_est()) * exponent) as usize)?;
    Ok(base.pow(exponent as usize).into())
}

/// `base` to a power that is not negative, by one squaring for each bit of `exponent`.
fn by_squaring<T: Copy + Mul<Output = T>>(one: T, base: T, exponent: Integer) -> T {
    (0..exponent.bit_length()).rev().fold(one, |power, index| {
        if exponent.bit(index) {
            power * power * base
        } else {
            power * power
        }
    })
}

/// The greatest integer whose square is at most `number`, which must not be negative.
pub fn integer_square_root(number: Integer) -> Integer {
    match number.as_fixnum() {
        Some(small) => small.isqrt().into(),
        None => IBig::from(number.to_big().sqrt()).into(),
    }
}

/// The root whose real part is positive, or else whose imaginary part is not negative.
pub fn square_root(number: Numeric) -> Numeric {
    let imaginary = |part| Numeric::rectangular(Real::Rational(Rational::ZERO), part);
    match number {
        Numeric::Flonum(flonum) if flonum < 0.0 => imaginary(Real::Flonum((-flonum).sqrt())),
        Numeric::Flonum(flonum) => Numeric::Flonum(flonum.sqrt()),
        Numeric::Rational(rational) if rational.is_negative() => {
            imaginary(rational_root(-rational))
        }
        Numeric::Rational(rational) => rational_root(rational).into(),
        Numeric::ExactComplex(_) | Numeric::InexactComplex(_) => number
            .as_exact()
            .and_then(exact_complex_root)
            .map(Numeric::ExactComplex)
            .unwrap_or_else(|| {
                let root = csqrt(number.to_inexact_complex());
                let imaginary = if root.real == 0.0 {
                    root.imaginary.abs()
                } else {
                    root.imaginary
                };
                Numeric::InexactComplex(Complex { imaginary, ..root })
            }),
    }
}

/// The square root of a number that is not negative, exact if it can be.
pub fn rational_root(number: Rational) -> Real {
    exact_root(number)
        .map(Real::Rational)
        .unwrap_or_else(|| match number.to_flonum() {
            flonum if flonum.is_normal() => Real::Flonum(flonum.sqrt()),
            // Out of a flonum's range, the terms' product is so long that its integer root is close
            // enough.
            _ => {
                let root = integer_square_root(number.numerator() * number.denominator());
                Real::Flonum(Rational::new(root, number.denominator()).to_flonum())
            }
        })
}

fn exact_root(number: Rational) -> Option<Rational> {
    let root = |term| Some(integer_square_root(term)).filter(|&root| root * root == term);
    Some(Rational::in_lowest_terms(
        root(number.numerator())?,
        root(number.denominator())?,
    ))
}

/// `number` must not be real.
fn exact_complex_root(number: Complex<Rational>) -> Option<Complex<Rational>> {
    let two = Rational::ONE + Rational::ONE;
    let real = exact_root((exact_root(number.norm())? + number.real) / two)?;
    Some(Complex {
        real,
        imaginary: number.imaginary / (two * real),
    })
}

/// The natural logarithm, as an inexact number.
pub fn logarithm(number: Numeric) -> Numeric {
    let of_negative = |real| {
        Numeric::InexactComplex(Complex {
            real,
            imaginary: PI,
        })
    };
    match number {
        Numeric::Flonum(flonum) if flonum < 0.0 => of_negative((-flonum).ln()),
        Numeric::Flonum(flonum) => Numeric::Flonum(flonum.ln()),
        Numeric::Rational(rational) if rational.is_negative() => {
            of_negative(positive_logarithm(-rational))
        }
        Numeric::Rational(rational) => Numeric::Flonum(positive_logarithm(rational)),
        complex => Numeric::InexactComplex(clog(complex.to_inexact_complex())),
    }
}

fn positive_logarithm(number: Rational) -> f64 {
    let flonum = number.to_flonum();
    if flonum.is_normal() {
        return flonum.ln();
    }
    // A term too long for a flonum is cut to its leading bits, and the cut is added back.
    let of_term = |term: Integer| {
        let excess = term.bit_length().saturating_sub(u64::BITS as usize);
        (term >> excess).to_flonum().ln() + excess as f64 * LN_2
    };
    of_term(number.numerator()) - of_term(number.denominator())
}
