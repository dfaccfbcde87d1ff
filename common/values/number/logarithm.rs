//! Logarithms and angles, which are in a flonum's range even when their arguments are not.

use super::{complex::Complex, integer::Integer, numeric::Numeric, rational::Rational, real::Real};
use crate::common::values::number::libm::clog;
use std::f64::consts::{LN_2, PI};

/// The natural logarithm, as an inexact number. `number` must not be an exact zero.
pub fn logarithm(number: Numeric) -> Numeric {
    let of_negative = |real| Numeric::InexactComplex(Complex { real, imaginary: PI });
    match number {
        Numeric::Flonum(flonum) if flonum.is_sign_negative() && !flonum.is_nan() => {
            of_negative((-flonum).ln())
        }
        Numeric::Flonum(flonum) => Numeric::Flonum(flonum.ln()),
        Numeric::Rational(rational) if rational.is_negative() => {
            of_negative(positive_logarithm(-rational))
        }
        Numeric::Rational(rational) => Numeric::Flonum(positive_logarithm(rational)),
        Numeric::ExactComplex(complex) if number.is_out_of_range() => {
            let (parts, real) = (number.parts(), positive_logarithm(complex.norm()) / 2.0);
            let imaginary = direction(parts.real, parts.imaginary);
            Numeric::InexactComplex(Complex { real, imaginary })
        }
        complex => Numeric::InexactComplex(clog(complex.to_inexact_complex())),
    }
}

pub fn positive_logarithm(number: Rational) -> f64 {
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

/// The angle from the positive x axis to a point.
#[inline]
pub fn direction(x: Real, y: Real) -> f64 {
    y.approximate(x, f64::atan2, |y, x| {
        let scale = x.abs().max(y.abs());
        (y / scale).to_flonum().atan2((x / scale).to_flonum())
    })
}
