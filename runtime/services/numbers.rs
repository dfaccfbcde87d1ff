//! Classifying, rounding, converting and taking apart numbers.
//!
//! A name that starts with `generic-` is the general case of a procedure in `(schist numbers)`.

use crate::convert::FromValue;
use crate::failure::{Failure, Fallible};
use crate::number::{Complex, Integer, Integral, Numeric, Rational, Real};
use crate::objects::Text;
use crate::shared::number::Number;
use crate::value::Value;

/// `(generic-number? object)`
pub fn is_number(object: Value) -> bool {
    object.to::<Numeric>().is_some()
}

/// `(generic-real? object)`
pub fn is_real(object: Value) -> bool {
    object.to::<Real>().is_some()
}

/// `(generic-rational? object)`
pub fn is_rational(object: Value) -> bool {
    object.to::<Rational>().is_some() || object.as_flonum().is_some_and(f64::is_finite)
}

/// `(generic-integer? object)`
pub fn is_integer(object: Value) -> bool {
    is_exact_integer(object)
        || object
            .as_flonum()
            .is_some_and(|flonum| flonum.fract() == 0.0)
}

/// `(generic-exact-integer? object)`
pub fn is_exact_integer(object: Value) -> bool {
    object.to::<Integer>().is_some()
}

/// `(generic-exact? z)`
pub fn is_exact(number: Numeric) -> bool {
    number.as_exact().is_some()
}

fn has_flonum_part(number: Numeric, test: fn(f64) -> bool) -> bool {
    let Complex { real, imaginary } = number.parts();
    [real, imaginary]
        .into_iter()
        .any(|part| matches!(part, Real::Flonum(flonum) if test(flonum)))
}

/// `(finite? z)`
pub fn is_finite(number: Numeric) -> bool {
    !has_flonum_part(number, |part| !part.is_finite())
}

/// `(infinite? z)`
pub fn is_infinite(number: Numeric) -> bool {
    has_flonum_part(number, f64::is_infinite)
}

/// `(nan? z)`
pub fn is_nan(number: Numeric) -> bool {
    has_flonum_part(number, f64::is_nan)
}

/// `(exact z)`
/// @numeric ToExact
pub fn exact(number: Numeric) -> Fallible<Value> {
    let exact = match number {
        // A whole flonum is the usual argument, and the processor converts it.
        Numeric::Flonum(flonum) if f64::from(flonum as i32) == flonum => {
            Some(Value::fixnum(flonum as i64))
        }
        _ => {
            let Complex { real, imaginary } = number.parts().map(Real::to_exact);
            real.zip(imaginary)
                .map(|(real, imaginary)| Complex { real, imaginary }.into())
        }
    };
    exact.ok_or_else(|| Failure::expected("a finite number", number.into()))
}

/// `(inexact z)`
/// @numeric ToInexact
pub fn inexact(number: Numeric) -> Value {
    number.as_real().map_or_else(
        || number.to_inexact_complex().into(),
        |real| real.to_flonum().into(),
    )
}

#[inline]
fn to_integer(number: Real, exact: fn(Rational) -> Integer, inexact: fn(f64) -> f64) -> Value {
    match number {
        Real::Rational(rational) => rational
            .as_integer()
            .unwrap_or_else(|| exact(rational))
            .into(),
        Real::Flonum(flonum) => inexact(flonum).into(),
    }
}

/// `(floor x)`
/// @numeric Rounding
pub fn floor(number: Real) -> Value {
    to_integer(number, Rational::floor, f64::floor)
}

/// `(ceiling x)`
/// @numeric Rounding
pub fn ceiling(number: Real) -> Value {
    to_integer(number, Rational::ceiling, f64::ceil)
}

/// `(truncate x)`
/// @numeric Rounding
pub fn truncate(number: Real) -> Value {
    to_integer(number, Rational::truncate, f64::trunc)
}

/// `(round x)`
/// @numeric Rounding
pub fn round(number: Real) -> Value {
    to_integer(number, Rational::round, f64::round_ties_even)
}

/// One term of a number's fraction, as exact as the number is.
fn term(number: Real, select: fn(Rational) -> Integer) -> Fallible<Integral> {
    let fraction = number
        .to_exact()
        .ok_or_else(|| Failure::expected("a rational number", number.into()))?;
    Ok(Integral {
        integer: select(fraction),
        is_exact: number.is_exact(),
    })
}

/// `(numerator q)`
pub fn numerator(number: Real) -> Fallible<Integral> {
    term(number, Rational::numerator)
}

/// `(denominator q)`
pub fn denominator(number: Real) -> Fallible<Integral> {
    term(number, Rational::denominator)
}

/// `(generic-gcd n1 n2)`
pub fn gcd(left: Integral, right: Integral) -> Integral {
    left.combine(right, Integer::gcd)
}

/// `(generic-lcm n1 n2)`
pub fn lcm(left: Integral, right: Integral) -> Integral {
    left.combine(right, |left, right| {
        if left.is_zero() {
            left
        } else {
            (left.quotient(left.gcd(right)) * right).abs()
        }
    })
}

/// `other` if it `wins`, else `first`. The result is inexact if either is, and NaN if either is.
fn choose(first: Real, other: Real, wins: bool) -> Real {
    let is_nan = matches!(other, Real::Flonum(flonum) if flonum.is_nan());
    let chosen = if wins || is_nan { other } else { first };
    if first.is_exact() && other.is_exact() {
        chosen
    } else {
        Real::Flonum(chosen.to_flonum())
    }
}

/// `(generic-max x1 x2)`
pub fn max(first: Real, other: Real) -> Real {
    choose(first, other, other > first)
}

/// `(generic-min x1 x2)`
pub fn min(first: Real, other: Real) -> Real {
    choose(first, other, other < first)
}

/// The base in which a number is written.
pub struct Radix(u32);

impl Radix {
    const DECIMAL: Self = Self(10);
}

impl FromValue for Radix {
    const EXPECTED: &'static str = "a radix from 2 to 36";

    fn from_value(value: Value) -> Option<Self> {
        value
            .as_fixnum()
            .filter(|radix| (2..=36).contains(radix))
            .map(|radix| Self(radix as u32))
    }
}

/// `(number->string z [radix])`
pub fn number_to_string(number: Number, radix: Option<Radix>) -> String {
    number.to_string_radix(radix.unwrap_or(Radix::DECIMAL).0)
}

/// `(string->number string [radix])`: false for a number that has no value too, such as `1/0`.
pub fn string_to_number(text: Text, radix: Option<Radix>) -> Value {
    let number = Number::parse(&String::from(text), radix.unwrap_or(Radix::DECIMAL).0);
    number.ok().flatten().map_or(Value::FALSE, Value::from)
}
