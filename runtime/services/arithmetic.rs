//! The slow paths of the operations that compiled code does inline. The routines call them by name.
//!
//! Each takes any two values, including the ones that its fast path handles.

use crate::convert::argument;
use crate::failure::Fallible;
use crate::number::{Integer, Integral, Numeric, Operands, Rational, Real};
use crate::number::{both, check_size, division_by_zero, halves, lossless_flonum};
use crate::shared::layout::Kind;
use crate::value::Value;
use std::cmp::Ordering;

/// `(generic-add z1 z2)`
pub fn add(left: Value, right: Value) -> Fallible<Value> {
    Ok(match Operands::of(left, right)? {
        Operands::Integers(left, right) => (left + right).into(),
        Operands::Rationals(left, right) => (left + right).into(),
        Operands::Flonums(left, right) => (left + right).into(),
        Operands::ExactComplexes(left, right) => (left + right).into(),
        Operands::InexactComplexes(left, right) => (left + right).into(),
    })
}

/// `(generic-subtract z1 z2)`: from an exact zero it negates, so `(- 0.0)` is `-0.0`.
pub fn subtract(left: Value, right: Value) -> Fallible<Value> {
    let negates = left == Value::fixnum(0);
    Ok(match Operands::of(left, right)? {
        Operands::Integers(left, right) => (left - right).into(),
        Operands::Rationals(left, right) => (left - right).into(),
        Operands::Flonums(_, right) if negates => (-right).into(),
        Operands::Flonums(left, right) => (left - right).into(),
        Operands::ExactComplexes(left, right) => (left - right).into(),
        Operands::InexactComplexes(_, right) if negates => right.map(|part| -part).into(),
        Operands::InexactComplexes(left, right) => (left - right).into(),
    })
}

/// `(generic-multiply z1 z2)`
pub fn multiply(left: Value, right: Value) -> Fallible<Value> {
    let is_real = |value| halves(value, Kind::Complex).is_none();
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
        // A real factor only scales. Multiplying by its zero part would turn an infinity into NaN.
        Operands::InexactComplexes(scale, z) if is_real(left) => {
            z.map(|part| scale.real * part).into()
        }
        Operands::InexactComplexes(z, scale) if is_real(right) => {
            z.map(|part| part * scale.real).into()
        }
        Operands::InexactComplexes(left, right) => (left * right).into(),
    })
}

/// `(generic-divide z1 z2)`: an exact zero divisor is an error, even under a flonum.
pub fn divide(dividend: Value, divisor: Value) -> Fallible<Value> {
    Ok(match Operands::of(dividend, divisor)? {
        _ if divisor == Value::fixnum(0) => return Err(division_by_zero()),
        Operands::Integers(dividend, divisor) => Rational::new(dividend, divisor).into(),
        Operands::Rationals(dividend, divisor) => (dividend / divisor).into(),
        Operands::Flonums(dividend, divisor) => (dividend / divisor).into(),
        Operands::ExactComplexes(dividend, divisor) => (dividend / divisor).into(),
        Operands::InexactComplexes(dividend, divisor) => (dividend / divisor).into(),
    })
}

/// Applies one kind of integer division to integers of either exactness.
fn divide_integers(
    dividend: Value,
    divisor: Value,
    division: impl FnOnce(Integer, Integer) -> Integer,
) -> Fallible<Integral> {
    let (dividend, divisor) = (
        argument::<Integral>(dividend)?,
        argument::<Integral>(divisor)?,
    );
    if divisor.integer.is_zero() {
        Err(division_by_zero())
    } else {
        Ok(dividend.combine(divisor, division))
    }
}

/// `(generic-quotient n1 n2)`
pub fn quotient(dividend: Value, divisor: Value) -> Fallible<Integral> {
    divide_integers(dividend, divisor, Integer::quotient)
}

/// `(generic-remainder n1 n2)`
pub fn remainder(dividend: Value, divisor: Value) -> Fallible<Integral> {
    divide_integers(dividend, divisor, Integer::remainder)
}

/// `(generic-floor-quotient n1 n2)`
pub fn floor_quotient(dividend: Value, divisor: Value) -> Fallible<Integral> {
    divide_integers(dividend, divisor, |dividend, divisor| {
        dividend.divide_flooring(divisor).0
    })
}

/// `(generic-modulo n1 n2)`
pub fn modulo(dividend: Value, divisor: Value) -> Fallible<Integral> {
    divide_integers(dividend, divisor, Integer::modulo)
}

/// `(generic-bitwise-and i j)`
pub fn bitwise_and(left: Value, right: Value) -> Fallible<Integer> {
    Ok(argument::<Integer>(left)? & argument(right)?)
}

/// `(generic-bitwise-ior i j)`
pub fn bitwise_ior(left: Value, right: Value) -> Fallible<Integer> {
    Ok(argument::<Integer>(left)? | argument(right)?)
}

/// `(generic-bitwise-xor i j)`
pub fn bitwise_xor(left: Value, right: Value) -> Fallible<Integer> {
    Ok(argument::<Integer>(left)? ^ argument(right)?)
}

/// How two real numbers are ordered, unless one is NaN.
#[inline(always)]
fn compare(left: Value, right: Value) -> Fallible<Option<Ordering>> {
    Ok(
        if let Some((left, right)) = both(left, right, lossless_flonum) {
            left.partial_cmp(&right)
        } else if let Some((left, right)) = both(left, right, Value::to::<Integer>) {
            Some(left.cmp(&right))
        } else {
            argument::<Real>(left)?.partial_cmp(&argument(right)?)
        },
    )
}

/// `(generic-less? x1 x2)`
pub fn less(left: Value, right: Value) -> Fallible<bool> {
    Ok(compare(left, right)?.is_some_and(Ordering::is_lt))
}

/// `(generic-less-or-equal? x1 x2)`
pub fn less_or_equal(left: Value, right: Value) -> Fallible<bool> {
    Ok(compare(left, right)?.is_some_and(Ordering::is_le))
}

/// `(generic-equal? z1 z2)`
pub fn equal(left: Value, right: Value) -> Fallible<bool> {
    Ok(
        if let Some((left, right)) = both(left, right, lossless_flonum) {
            left == right
        } else if let Some((left, right)) = both(left, right, Value::to::<Rational>) {
            left == right
        } else {
            argument::<Numeric>(left)?.parts() == argument::<Numeric>(right)?.parts()
        },
    )
}

/// `(generic-eqv? object1 object2)`: tells `0.0` from `-0.0`, but not one NaN from another.
pub fn eqv(left: Value, right: Value) -> bool {
    let same = |left: f64, right: f64| {
        left.to_bits() == right.to_bits() || (left.is_nan() && right.is_nan())
    };
    left == right
        || match (left.to(), right.to()) {
            (Some(Numeric::Rational(left)), Some(Numeric::Rational(right))) => left == right,
            (Some(Numeric::Flonum(left)), Some(Numeric::Flonum(right))) => same(left, right),
            (Some(Numeric::ExactComplex(left)), Some(Numeric::ExactComplex(right))) => {
                left == right
            }
            (Some(Numeric::InexactComplex(left)), Some(Numeric::InexactComplex(right))) => {
                same(left.real, right.real) && same(left.imaginary, right.imaginary)
            }
            _ => false,
        }
}
