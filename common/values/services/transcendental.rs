//! Powers, logarithms, trigonometry, and the two forms of a complex number.
//!
//! An exact argument gives an exact result where that is plain to see: `(sqrt 1/4)`, `(cos 0)`.

use crate::common::layout::Kind;
use crate::common::values::number::libm::{cacos, casin, catan, ccos, cexp, csin, ctan};
use crate::common::values::number::logarithm::{direction, logarithm, positive_logarithm};
use crate::common::values::number::{
    Complex, Integer, Numeric, Rational, Real, halves, power, root,
};
use crate::common::values::{prelude::*, services::arithmetic};

const ZERO: Value = Value::fixnum(0);
const ONE: Value = Value::fixnum(1);
const TWO: Value = Value::fixnum(2);
const TEN: Value = Value::fixnum(10);

/// One of the C library's functions on complex numbers.
type OnComplexes = extern "C" fn(Complex<f64>) -> Complex<f64>;

/// Applies a function that takes every real number to a real number.
#[inline]
fn apply(number: Value, on_reals: fn(f64) -> f64, on_complexes: OnComplexes) -> Fallible<Value> {
    Ok(match number.to::<Real>() {
        Some(real) => on_reals(real.to_flonum()).into(),
        None => on_complexes(argument::<Numeric>(number)?.to_inexact_complex()).spread_nan().into(),
    })
}

/// Applies the inverse sine or cosine, which is real only from -1 to 1.
#[inline]
fn apply_inverse(
    number: Value, on_reals: fn(f64) -> f64, on_complexes: OnComplexes,
) -> Fallible<Value> {
    match number.to::<Real>().map(Real::to_flonum) {
        Some(real) if real.abs() <= 1.0 || real.is_nan() => Ok(on_reals(real).into()),
        _ => Ok(complex_inverse(argument(number)?, on_complexes).into()),
    }
}

fn complex_inverse(number: Numeric, function: OnComplexes) -> Complex<f64> {
    let mut point = number.to_inexact_complex();
    // Far from the origin, scaling the argument only adds a logarithm to the imaginary part.
    let mut excess = 0.0;
    if let Some(exact) = number.as_exact()
        && (point.real.is_infinite() || point.imaginary.is_infinite())
    {
        let far = Rational::from(Integer::ONE << 64);
        let scale = exact.real.abs().max(exact.imaginary.abs()) / far;
        point = exact.map(|part| (part / scale).to_flonum());
        excess = positive_logarithm(scale);
    }
    if number.as_real().is_some() {
        // The zero's sign picks the side of the branch cut that R7RS's formulas give.
        point.imaginary = 0f64.copysign(-point.real);
    }
    let mut result = function(point);
    result.imaginary += excess.copysign(result.imaginary);
    result
}

/// `(exp z)`
/// @numeric Transcendental
pub fn exp(number: Value) -> Fallible<Value> {
    if number == ZERO { Ok(ONE) } else { apply(number, f64::exp, cexp) }
}

/// `(log z [base])`
/// @numeric Transcendental
pub fn log(number: Value, base: Option<Value>) -> Fallible<Value> {
    let Some(base) = base else {
        return if number == ONE { Ok(ZERO) } else { natural_log(number) };
    };
    let in_range = number.to::<Real>().and_then(Real::to_flonum_in_range);
    match (in_range, base) {
        // Dividing two logarithms would miss the whole answer for some powers of these bases.
        (Some(real), TWO) if real > 0.0 => Ok(real.log2().into()),
        (Some(real), TEN) if real > 0.0 => Ok(real.log10().into()),
        _ => arithmetic::divide(natural_log(number)?, natural_log(base)?),
    }
}

#[inline]
fn natural_log(number: Value) -> Fallible<Value> {
    match number.as_flonum() {
        Some(flonum) if flonum > 0.0 => Ok(flonum.ln().into()),
        _ if number == ZERO => Err(Failure::new("an exact zero has no logarithm", &[])),
        _ => Ok(logarithm(argument(number)?).into()),
    }
}

/// `(sin z)`
/// @numeric Transcendental
pub fn sin(number: Value) -> Fallible<Value> {
    if number == ZERO { Ok(ZERO) } else { apply(number, f64::sin, csin) }
}

/// `(cos z)`
/// @numeric Transcendental
pub fn cos(number: Value) -> Fallible<Value> {
    if number == ZERO { Ok(ONE) } else { apply(number, f64::cos, ccos) }
}

/// `(tan z)`
/// @numeric Transcendental
pub fn tan(number: Value) -> Fallible<Value> {
    if number == ZERO { Ok(ZERO) } else { apply(number, f64::tan, ctan) }
}

/// `(asin z)`
/// @numeric Transcendental
pub fn asin(number: Value) -> Fallible<Value> {
    if number == ZERO { Ok(ZERO) } else { apply_inverse(number, f64::asin, casin) }
}

/// `(acos z)`
/// @numeric Transcendental
pub fn acos(number: Value) -> Fallible<Value> {
    if number == ONE { Ok(ZERO) } else { apply_inverse(number, f64::acos, cacos) }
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
        Some(x) => Ok(angle_to(x, argument(y)?)),
    }
}

/// The angle from the positive x axis to a point, which is exact if the point is exactly on it.
fn angle_to(x: Real, y: Real) -> Value {
    match x {
        Real::Rational(x) if y.is_exact_zero() && !x.is_negative() => ZERO,
        _ => direction(x, y).into(),
    }
}

/// `(sqrt z)`
/// @numeric SquareRoot
pub fn sqrt(number: Value) -> Fallible<Value> {
    match number.as_flonum() {
        Some(flonum) if flonum >= 0.0 => Ok(flonum.sqrt().into()),
        _ => Ok(root::square_root(argument(number)?).into()),
    }
}

/// `(generic-exact-integer-sqrt k)`: the root alone, without the remainder.
pub fn exact_integer_sqrt(number: Integer) -> Fallible<Integer> {
    if number.is_negative() {
        return Err(Failure::expected("a non-negative exact integer", number.into()));
    }
    Ok(root::integer_square_root(number))
}

/// `(expt z1 z2)`
pub fn expt(base: Value, exponent: Value) -> Fallible<Value> {
    if let (Some(base), Some(exponent @ 0..64)) = (base.as_fixnum(), exponent.as_fixnum())
        && let Some(power) = base.checked_pow(exponent as u32)
    {
        return Ok(Integer::from(power).into());
    }
    Ok(power::power(argument(base)?, argument(exponent)?)?.into())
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
    let scale = |part| (Real::Flonum(part) * magnitude).to_flonum();
    Complex { real, imaginary }.map(scale).into()
}

/// The parts of a number as the values that it holds, so that nothing is allocated again.
#[inline]
fn stored_parts(number: Value) -> Fallible<(Value, Value)> {
    halves(number, Kind::Complex)
        .map_or_else(|| argument::<Numeric>(number).map(|_| (number, ZERO)), Ok)
}

/// `(real-part z)`
/// @shortcut
/// @numeric Part
pub fn real_part(number: Value) -> Fallible<Value> {
    Ok(stored_parts(number)?.0)
}

/// `(imag-part z)`
/// @shortcut
/// @numeric Part
pub fn imag_part(number: Value) -> Fallible<Value> {
    Ok(stored_parts(number)?.1)
}

/// `(magnitude z)`
pub fn magnitude(number: Numeric) -> Real {
    match number {
        Numeric::Rational(rational) => Real::Rational(rational.abs()),
        Numeric::Flonum(flonum) => Real::Flonum(flonum.abs()),
        Numeric::ExactComplex(complex) => root::rational_root(complex.norm()),
        Numeric::InexactComplex(complex) => Real::Flonum(complex.real.hypot(complex.imaginary)),
    }
}

/// `(angle z)`
pub fn angle(number: Numeric) -> Value {
    let Complex { real, imaginary } = number.parts();
    angle_to(real, imaginary)
}
