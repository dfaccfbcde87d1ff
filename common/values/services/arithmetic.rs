//! The slow paths of the operations that compiled code does inline. The routines call them by name.
//!
//! Each takes any two values, including the ones that its fast path handles.

use crate::common::values::number::short::{Fraction, reduced};
use crate::common::values::number::{Integer, Integral, Numeric, Operands, Rational, Real};
use crate::common::values::number::{both, check_size, division_by_zero, lossless_flonum, mixed};
use crate::common::values::prelude::*;
use std::cmp::Ordering;

const ZERO: Value = Value::fixnum(0);

/// `(generic-add z1 z2)`: an exact zero changes nothing, so `(+ -0.0)` is `-0.0`.
/// @internal
pub fn add(left: Value, right: Value) -> Fallible<Value> {
    if let Some((left, right)) = both(left, right, Fraction::of) {
        let (first, second) = left.crossed(right);
        return Ok(reduced(first + second, left.denominator * right.denominator));
    }
    Ok(match Operands::of(left, right)? {
        Operands::Integers(left, right) => (left + right).into(),
        Operands::Rationals(left, right) => (left + right).into(),
        Operands::Flonums(..) if left == ZERO => right,
        Operands::Flonums(..) if right == ZERO => left,
        Operands::Flonums(left, right) => (left + right).into(),
        Operands::ExactComplexes(left, right) => (left + right).into(),
        Operands::InexactComplexes(left, right) => (left + right).into(),
        Operands::FlonumAndComplex(x, z) | Operands::ComplexAndFlonum(z, x) => (z + x).into(),
        Operands::Mixed => return on_mixed(left, right, mixed::add),
    })
}

/// `(generic-subtract z1 z2)`: from an exact zero it negates, so `(- 0.0)` is `-0.0`.
/// @internal
pub fn subtract(left: Value, right: Value) -> Fallible<Value> {
    if let Some((left, right)) = both(left, right, Fraction::of) {
        let (first, second) = left.crossed(right);
        return Ok(reduced(first - second, left.denominator * right.denominator));
    }
    Ok(match Operands::of(left, right)? {
        Operands::Integers(left, right) => (left - right).into(),
        Operands::Rationals(left, right) => (left - right).into(),
        Operands::Flonums(_, right) if left == ZERO => (-right).into(),
        Operands::Flonums(left, right) => (left - right).into(),
        Operands::ExactComplexes(left, right) => (left - right).into(),
        Operands::InexactComplexes(left, right) => (left - right).into(),
        Operands::FlonumAndComplex(x, z) => (z.map(|part| -part) + x).into(),
        Operands::ComplexAndFlonum(z, x) => (z + -x).into(),
        Operands::Mixed => return on_mixed(left, right, mixed::subtract),
    })
}

/// `(generic-multiply z1 z2)`
/// @internal
pub fn multiply(left: Value, right: Value) -> Fallible<Value> {
    if let Some((left, right)) = both(left, right, Fraction::of) {
        let denominator = left.denominator * right.denominator;
        return Ok(reduced(left.numerator * right.numerator, denominator));
    }
    Ok(match Operands::of(left, right)? {
        Operands::Integers(left, right) => {
            check_size(left.bit_length() + right.bit_length())?;
            (left * right).into()
        }
        Operands::Rationals(left, right) => {
            check_size(left.bit_length() + right.bit_length())?;
            (left * right).into()
        }
        Operands::Flonums(left, right) => (left * right).into(),
        Operands::ExactComplexes(left, right) => {
            check_size(left.bit_length() + right.bit_length())?;
            (left * right).into()
        }
        Operands::InexactComplexes(left, right) => (left * right).into(),
        Operands::FlonumAndComplex(x, z) | Operands::ComplexAndFlonum(z, x) => {
            z.map(|part| part * x).into()
        }
        Operands::Mixed => return on_mixed(left, right, mixed::multiply),
    })
}

/// `(generic-divide z1 z2)`: an exact zero divisor is an error, even under a flonum.
/// @internal
pub fn divide(dividend: Value, divisor: Value) -> Fallible<Value> {
    if let Some((above, below)) = both(dividend, divisor, Fraction::of)
        && divisor != ZERO
    {
        let (numerator, denominator) = above.crossed(below);
        return Ok(reduced(numerator, denominator));
    }
    Ok(match Operands::of(dividend, divisor)? {
        _ if divisor == ZERO => return Err(division_by_zero()),
        Operands::Integers(dividend, divisor) => Rational::new(dividend, divisor).into(),
        Operands::Rationals(dividend, divisor) => (dividend / divisor).into(),
        Operands::Flonums(dividend, divisor) => (dividend / divisor).into(),
        Operands::ExactComplexes(dividend, divisor) => (dividend / divisor).into(),
        Operands::InexactComplexes(dividend, divisor) => (dividend / divisor).into(),
        Operands::FlonumAndComplex(x, z) => (x / z).into(),
        Operands::ComplexAndFlonum(z, x) => z.map(|part| part / x).into(),
        Operands::Mixed => return on_mixed(dividend, divisor, mixed::divide),
    })
}

/// Kept out of line, so that the common cases need only a small frame.
#[inline(never)]
fn on_mixed(
    left: Value, right: Value, operation: fn(Numeric, Numeric) -> Numeric,
) -> Fallible<Value> {
    Ok(operation(argument(left)?, argument(right)?).into())
}

/// Applies one kind of integer division. If the result is an inexact zero, it is `zero` of the
/// operands.
#[inline(always)]
fn divide_integers(
    dividend: Value, divisor: Value, division: fn(Integer, Integer) -> Integer,
    zero: fn(f64, f64) -> f64,
) -> Fallible<Value> {
    match both(dividend, divisor, Value::to::<Integer>) {
        Some((_, divisor)) if divisor.is_zero() => Err(division_by_zero()),
        Some((dividend, divisor)) => Ok(division(dividend, divisor).into()),
        None => divide_inexact_integers(dividend, divisor, division, zero),
    }
}

fn divide_inexact_integers(
    dividend: Value, divisor: Value, division: fn(Integer, Integer) -> Integer,
    zero: fn(f64, f64) -> f64,
) -> Fallible<Value> {
    let above = argument::<Integral>(dividend)?.rounded();
    let below = argument::<Integral>(divisor)?.rounded();
    if below.is_zero() {
        return Err(division_by_zero());
    }
    let result = division(above, below);
    if !result.is_zero() {
        return Ok(result.to_flonum().into());
    }
    let flonum =
        |value: Value, integer: Integer| value.as_flonum().unwrap_or_else(|| integer.to_flonum());
    Ok(zero(flonum(dividend, above), flonum(divisor, below)).into())
}

/// The zero with the sign that `/` would give.
fn zero_quotient(dividend: f64, divisor: f64) -> f64 {
    0f64.copysign(dividend) * divisor.signum()
}

/// `(generic-quotient n1 n2)`
/// @internal
pub fn quotient(dividend: Value, divisor: Value) -> Fallible<Value> {
    divide_integers(dividend, divisor, Integer::quotient, zero_quotient)
}

/// `(generic-remainder n1 n2)`
/// @internal
pub fn remainder(dividend: Value, divisor: Value) -> Fallible<Value> {
    divide_integers(dividend, divisor, Integer::remainder, |_, _| 0.0)
}

/// `(generic-floor-quotient n1 n2)`
pub fn floor_quotient(dividend: Value, divisor: Value) -> Fallible<Value> {
    let division = |dividend: Integer, divisor| dividend.divide_flooring(divisor).0;
    divide_integers(dividend, divisor, division, zero_quotient)
}

/// `(generic-modulo n1 n2)`
/// @internal
pub fn modulo(dividend: Value, divisor: Value) -> Fallible<Value> {
    divide_integers(dividend, divisor, Integer::modulo, |_, _| 0.0)
}

/// `(generic-bitwise-and i j)`
/// @internal
pub fn bitwise_and(left: Value, right: Value) -> Fallible<Integer> {
    Ok(argument::<Integer>(left)? & argument(right)?)
}

/// `(generic-bitwise-ior i j)`
/// @internal
pub fn bitwise_ior(left: Value, right: Value) -> Fallible<Integer> {
    Ok(argument::<Integer>(left)? | argument(right)?)
}

/// `(generic-fixnum-add i j)`
/// @internal
pub fn fixnum_add(left: Value, right: Value) -> Fallible<Value> {
    on_fixnums(left, right, add)
}

/// `(generic-fixnum-subtract i j)`
/// @internal
pub fn fixnum_subtract(left: Value, right: Value) -> Fallible<Value> {
    on_fixnums(left, right, subtract)
}

/// `(generic-fixnum-multiply i j)`
/// @internal
pub fn fixnum_multiply(left: Value, right: Value) -> Fallible<Value> {
    on_fixnums(left, right, multiply)
}

fn on_fixnums<T: Into<Value>>(
    left: Value, right: Value, operation: fn(Value, Value) -> Fallible<T>,
) -> Fallible<Value> {
    if let Some(culprit) = [left, right].into_iter().find(|it| it.as_fixnum().is_none()) {
        return Err(Failure::expected("a fixnum", culprit));
    }
    let result = operation(left, right)?.into();
    if result.as_fixnum().is_some() {
        return Ok(result);
    }
    Err(Failure::of_class(Class::Restriction, "the result is not a fixnum:", &[result]))
}

/// `(generic-bitwise-xor i j)`
/// @internal
pub fn bitwise_xor(left: Value, right: Value) -> Fallible<Integer> {
    Ok(argument::<Integer>(left)? ^ argument(right)?)
}

/// How two real numbers are ordered, unless one is NaN.
#[inline(always)]
fn compare(left: Value, right: Value) -> Fallible<Option<Ordering>> {
    Ok(if let Some((left, right)) = both(left, right, lossless_flonum) {
        left.partial_cmp(&right)
    } else if let Some((left, right)) = both(left, right, Value::to::<Integer>) {
        Some(left.cmp(&right))
    } else if let Some((left, right)) = both(left, right, Fraction::of) {
        let (left, right) = left.crossed(right);
        Some(left.cmp(&right))
    } else {
        argument::<Real>(left)?.partial_cmp(&argument(right)?)
    })
}

/// `(generic-less? x1 x2)`
/// @internal
pub fn less(left: Value, right: Value) -> Fallible<bool> {
    Ok(compare(left, right)?.is_some_and(Ordering::is_lt))
}

/// `(generic-less-or-equal? x1 x2)`
/// @internal
pub fn less_or_equal(left: Value, right: Value) -> Fallible<bool> {
    Ok(compare(left, right)?.is_some_and(Ordering::is_le))
}

/// `(generic-equal? z1 z2)`
/// @internal
pub fn equal(left: Value, right: Value) -> Fallible<bool> {
    Ok(if let Some((left, right)) = both(left, right, lossless_flonum) {
        left == right
    } else if let Some((left, right)) = both(left, right, Value::to::<Rational>) {
        left == right
    } else {
        argument::<Numeric>(left)?.parts() == argument::<Numeric>(right)?.parts()
    })
}

/// `(generic-eqv? object1 object2)`: tells `0.0` from `-0.0`, but not one NaN from another.
/// @internal
pub fn eqv(left: Value, right: Value) -> bool {
    use Numeric::{ExactComplex, Flonum, InexactComplex};
    let same = |left: f64, right: f64| {
        left.to_bits() == right.to_bits() || (left.is_nan() && right.is_nan())
    };
    left == right
        || match (left.to(), right.to()) {
            (Some(Numeric::Rational(left)), Some(Numeric::Rational(right))) => left == right,
            (Some(Flonum(left)), Some(Flonum(right))) => same(left, right),
            (Some(ExactComplex(left)), Some(ExactComplex(right))) => left == right,
            (Some(InexactComplex(left)), Some(InexactComplex(right))) => {
                same(left.real, right.real) && same(left.imaginary, right.imaginary)
            }
            _ => false,
        }
}
