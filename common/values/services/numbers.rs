//! Classifying, rounding, converting and taking apart numbers.
//!
//! A name that starts with `generic-` is the general case of a procedure in `(schist numbers)`.

use crate::common::syntax::number::Number;
use crate::common::values::number::{Complex, Integer, Integral, Numeric, Rational, Real, short};
use crate::common::values::{host::calculate, prelude::*};
use std::cmp::Ordering;

/// `(generic-number? object)`
/// @shortcut
pub fn is_number(object: Value) -> bool {
    object.to::<Numeric>().is_some()
}

/// `(generic-real? object)`
/// @shortcut
pub fn is_real(object: Value) -> bool {
    object.to::<Real>().is_some()
}

/// `(generic-rational? object)`
/// @shortcut
pub fn is_rational(object: Value) -> bool {
    object.to::<Rational>().is_some() || object.as_flonum().is_some_and(f64::is_finite)
}

/// `(generic-integer? object)`
/// @shortcut
pub fn is_integer(object: Value) -> bool {
    is_exact_integer(object) || object.as_flonum().is_some_and(|flonum| flonum.fract() == 0.0)
}

/// `(generic-exact-integer? object)`
/// @shortcut
pub fn is_exact_integer(object: Value) -> bool {
    object.to::<Integer>().is_some()
}

/// `(generic-exact? z)`
pub fn is_exact(number: Numeric) -> bool {
    number.as_exact().is_some()
}

fn has_flonum_part(number: Numeric, test: fn(f64) -> bool) -> bool {
    let Complex { real, imaginary } = number.parts();
    [real, imaginary].into_iter().any(|part| matches!(part, Real::Flonum(flonum) if test(flonum)))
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
    // A whole flonum is the usual argument, and the processor converts it.
    if let Numeric::Flonum(flonum) = number
        && f64::from(flonum as i32) == flonum
    {
        return Ok(Value::fixnum(flonum as i64));
    }
    match number.to_exact() {
        Some(exact) => Ok(exact.into()),
        None => Err(Failure::expected("a finite number", number.into())),
    }
}

/// `(inexact z)`
/// @numeric ToInexact
pub fn inexact(number: Numeric) -> Value {
    let of_complex = || number.to_inexact_complex().into();
    number.as_real().map_or_else(of_complex, |real| real.to_flonum().into())
}

#[inline]
fn to_integer(number: Real, exact: fn(Rational) -> Integer, inexact: fn(f64) -> f64) -> Value {
    match number {
        Real::Rational(rational) => rational.as_integer().unwrap_or_else(|| exact(rational)).into(),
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
    let fraction =
        number.to_exact().ok_or_else(|| Failure::expected("a rational number", number.into()))?;
    Ok(Integral { integer: select(fraction), is_exact: number.is_exact() })
}

/// `(numerator q)`
/// @shortcut
pub fn numerator(number: Real) -> Fallible<Value> {
    match number {
        // The exact value would lose the sign.
        Real::Flonum(0.0) => Ok(number.into()),
        _ => Ok(term(number, Rational::numerator)?.into()),
    }
}

/// `(denominator q)`
/// @shortcut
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
        if left.is_zero() { left } else { (left.quotient(left.gcd(right)) * right).abs() }
    })
}

/// `(generic-max x1 x2)`: inexact if either is, and NaN if either is. `0.0` is above `-0.0`.
pub fn max(first: Real, other: Real) -> Real {
    choose(first, other, Ordering::Greater)
}

/// `(generic-min x1 x2)`
pub fn min(first: Real, other: Real) -> Real {
    choose(first, other, Ordering::Less)
}

/// `other` if it compares with `first` as `wanted`, and otherwise `first`.
fn choose(first: Real, other: Real, wanted: Ordering) -> Real {
    if let (Real::Rational(left), Real::Rational(right)) = (first, other) {
        return if right.cmp(&left) == wanted { other } else { first };
    }
    // Rounding never reverses an order.
    let (first, other) = (first.to_flonum(), other.to_flonum());
    let wins = !first.is_nan() && (other.is_nan() || other.total_cmp(&first) == wanted);
    Real::Flonum(if wins { other } else { first })
}

/// The base in which a number is written.
pub struct Radix(pub(super) u32);

impl Radix {
    const DECIMAL: Self = Self(10);
}

impl FromValue for Radix {
    const EXPECTED: &'static str = "a radix from 2 to 36";

    fn from_value(value: Value) -> Option<Self> {
        value.as_fixnum().filter(|radix| (2..=36).contains(radix)).map(|radix| Self(radix as u32))
    }
}

/// A number to be written. A fixnum needs no copy outside the heap.
pub enum Written {
    Fixnum(i64),
    Other(Number),
}

impl FromValue for Written {
    const EXPECTED: &'static str = Number::EXPECTED;

    #[inline(always)]
    fn from_value(value: Value) -> Option<Self> {
        match value.as_fixnum() {
            Some(small) => Some(Self::Fixnum(small)),
            None => value.to().map(Self::Other),
        }
    }
}

/// `(number->string z [radix])`
pub fn number_to_string(number: Written, radix: Option<Radix>) -> Text {
    let Radix(radix) = radix.unwrap_or(Radix::DECIMAL);
    match number {
        Written::Fixnum(small) => Text::from_ascii(short::spell(small, radix, &mut [0; _])),
        Written::Other(number) => Text::from_ascii(
            calculate(number.bit_length(), || number.to_string_radix(radix)).as_bytes(),
        ),
    }
}

/// The value of `text`, if it is only a few decimal digits.
fn short_decimal(text: Text) -> Option<i64> {
    if !(1..=18).contains(&text.chars().len()) {
        return None;
    }
    let mut number = 0;
    for cell in text.chars() {
        number = 10 * number + i64::from(cell.get().to_digit(10)?);
    }
    Some(number)
}

/// `(string->number string [radix])`: false for a number that has no value too, such as `1/0`.
pub fn string_to_number(text: Text, radix: Option<Radix>) -> Value {
    if radix.is_none()
        && let Some(small) = short_decimal(text)
    {
        return Value::fixnum(small);
    }
    let Radix(radix) = radix.unwrap_or(Radix::DECIMAL);
    let number = calculate(text.chars().len(), || Number::parse(&String::from(text), radix));
    number.ok().flatten().map_or(Value::FALSE, Value::from)
}
