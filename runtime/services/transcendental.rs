//! Powers, logarithms, trigonometry, and the two forms of a complex number.
//!
//! An exact argument gives an exact result where that is plain to see: `(sqrt 1/4)`, `(cos 0)`.

use crate::convert::argument;
use crate::failure::{Failure, Fallible};
use crate::number::complex::{cacos, casin, catan, ccos, cexp, csin, ctan};
use crate::number::{Complex, Integer, Numeric, Real, halves, power};
use crate::services::arithmetic;
use crate::shared::layout::Kind;
use crate::value::Value;
use std::f64::consts::PI;

const ZERO: Value = Value::fixnum(0);
const ONE: Value = Value::fixnum(1);
const TWO: Value = Value::fixnum(2);
const TEN: Value = Value::fixnum(10);

/// One of the C library's functions on complex numbers.
type ComplexFunction = extern "C" fn(Complex<f64>) -> Complex<f64>;

/// Applies a function that takes every real number to a real number.
#[inline]
fn apply(
    number: Value,
    on_reals: fn(f64) -> f64,
    on_complexes: ComplexFunction,
) -> Fallible<Value> {
    Ok(match number.to::<Real>() {
        Some(real) => on_reals(real.to_flonum()).into(),
        None => on_complexes(argument::<Numeric>(number)?.to_inexact_complex()).into(),
    })
}

/// Applies the inverse sine or cosine, which is real only from -1 to 1.
fn apply_inverse(
    number: Value,
    on_reals: fn(f64) -> f64,
    on_complexes: ComplexFunction,
) -> Fallible<Value> {
    match number.to::<Real>().map(Real::to_flonum) {
        // The zero's sign picks the side of the branch cut that R7RS's formulas give.
        Some(real) if real.abs() > 1.0 => Ok(on_complexes(Complex {
            real,
            imaginary: 0f64.copysign(-real),
        })
        .into()),
        _ => apply(number, on_reals, on_complexes),
    }
}

/// `(exp z)`
/// @numeric Transcendental
pub fn exp(number: Value) -> Fallible<Value> {
    if number == ZERO {
        Ok(ONE)
    } else {
        apply(number, f64::exp, cexp)
    }
}

/// `(log z [base])`
/// @numeric Transcendental
pub fn log(number: Value, base: Option<Value>) -> Fallible<Value> {
    let natural = |number| {
        Ok(if number == ONE {
            ZERO
        } else {
            power::logarithm(argument(number)?).into()
        })
    };
    let in_range = number
        .to::<Real>()
        .map(Real::to_flonum)
        .filter(|&real| real > 0.0 && real.is_normal());
    match (in_range, base) {
        // Dividing two logarithms would miss the whole answer for some powers of these bases.
        (Some(real), Some(TWO)) => Ok(real.log2().into()),
        (Some(real), Some(TEN)) => Ok(real.log10().into()),
        (_, Some(base)) => arithmetic::divide(natural(number)?, natural(base)?),
        (_, None) => natural(number),
    }
}

/// `(sin z)`
/// @numeric Transcendental
pub fn sin(number: Value) -> Fallible<Value> {
    if number == ZERO {
        Ok(ZERO)
    } else {
        apply(number, f64::sin, csin)
    }
}

/// `(cos z)`
/// @numeric Transcendental
pub fn cos(number: Value) -> Fallible<Value> {
    if number == ZERO {
        Ok(ONE)
    } else {
        apply(number, f64::cos, ccos)
    }
}

/// `(tan z)`
/// @numeric Transcendental
pub fn tan(number: Value) -> Fallible<Value> {
    if number == ZERO {
        Ok(ZERO)
    } else {
        apply(number, f64::tan, ctan)
    }
}

/// `(asin z)`
/// @numeric Transcendental
pub fn asin(number: Value) -> Fallible<Value> {
    if number == ZERO {
        Ok(ZERO)
    } else {
        apply_inverse(number, f64::asin, casin)
    }
}

/// `(acos z)`
/// @numeric Transcendental
pub fn acos(number: Value) -> Fallible<Value> {
    if number == ONE {
        Ok(ZERO)
    } else {
        apply_inverse(number, f64::acos, cacos)
    }
}

/// `(atan y [x])`
/// @numeric Transcendental
pub fn atan(y: Value, x: Option<Real>) -> Fallible<Value> {
    match x {
        None if y == ZERO => Ok(ZERO),
        None => apply(y, f64::atan, catan),
        Some(x) if y == ZERO && x.is_exact_zero() => {
            Err(Failure::new("the origin has no angle", &[]))
        }
        Some(x) => Ok(direction(x, argument(y)?)),
    }
}

/// The angle from the positive x axis to a point.
fn direction(x: Real, y: Real) -> Value {
    match (x, y) {
        (Real::Rational(x), Real::Rational(y)) if y.is_zero() => {
            if x.is_negative() {
                PI.into()
            } else {
                ZERO
            }
        }
        // Scaling first keeps coordinates that are out of a flonum's range apart.
        (Real::Rational(x), Real::Rational(y))
            if x.bit_length().max(y.bit_length()) >= f64::MAX_EXP as usize =>
        {
            let scale = x.abs().max(y.abs());
            (y / scale)
                .to_flonum()
                .atan2((x / scale).to_flonum())
                .into()
        }
        _ => y.to_flonum().atan2(x.to_flonum()).into(),
    }
}

/// `(sqrt z)`
/// @numeric SquareRoot
pub fn sqrt(number: Value) -> Fallible<Value> {
    match number.as_flonum() {
        Some(flonum) if flonum >= 0.0 => Ok(flonum.sqrt().into()),
        _ => Ok(power::square_root(argument(number)?).into()),
    }
}

/// `(generic-exact-integer-sqrt k)`: the root alone, without the remainder.
pub fn exact_integer_sqrt(number: Integer) -> Fallible<Integer> {
    if number.is_negative() {
        return Err(Failure::expected(
            "a non-negative exact integer",
            number.into(),
        ));
    }
    Ok(power::integer_square_root(number))
}

/// `(expt z1 z2)`
pub fn expt(base: Numeric, exponent: Numeric) -> Fallible<Numeric> {
    power::power(base, exponent)
}

/// `(make-rectangular x1 x2)`
pub fn make_rectangular(real: Real, imaginary: Real) -> Numeric {
    Numeric::rectangular(real, imaginary)
}

/// `(make-polar magnitude angle)`
pub fn make_polar(magnitude: Real, angle: Real) -> Value {
    if magnitude.is_exact_zero() || angle.is_exact_zero() {
        return magnitude.into();
    }
    let (imaginary, real) = angle.to_flonum().sin_cos();
    Complex { real, imaginary }
        .map(|part| part * magnitude.to_flonum())
        .into()
}

/// The parts of a number as the values that it holds, so that nothing is allocated again.
#[inline]
fn stored_parts(number: Value) -> Fallible<(Value, Value)> {
    halves(number, Kind::Complex)
        .map_or_else(|| argument::<Numeric>(number).map(|_| (number, ZERO)), Ok)
}

/// `(real-part z)`
/// @shortcut
pub fn real_part(number: Value) -> Fallible<Value> {
    Ok(stored_parts(number)?.0)
}

/// `(imag-part z)`
/// @shortcut
pub fn imag_part(number: Value) -> Fallible<Value> {
    Ok(stored_parts(number)?.1)
}

/// `(magnitude z)`
pub fn magnitude(number: Numeric) -> Real {
    match number {
        Numeric::Rational(rational) => Real::Rational(rational.abs()),
        Numeric::Flonum(flonum) => Real::Flonum(flonum.abs()),
        Numeric::ExactComplex(complex) => power::rational_root(complex.norm()),
        Numeric::InexactComplex(complex) => Real::Flonum(complex.real.hypot(complex.imaginary)),
    }
}

/// `(angle z)`
pub fn angle(number: Numeric) -> Value {
    let Complex { real, imaginary } = number.parts();
    direction(real, imaginary)
}
