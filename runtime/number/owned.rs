//! Copies numbers between the heap and the owned form that is parsed and printed.

use crate::convert::FromValue;
use crate::objects::Object;
use crate::shared::layout::{FIXNUM_MAX, FIXNUM_MIN, Kind};
use crate::shared::number::{Number, Real};
use crate::value::Value;
use dashu_int::{IBig, Sign};

fn fields(value: Value, kind: Kind) -> Option<(Value, Value)> {
    Object::of_kind(value, kind).map(|object| (object.fields().get(0), object.fields().get(1)))
}

fn integer(value: Value) -> Option<IBig> {
    let bignum = |kind, sign| Some(IBig::from_sign_words(sign, Object::of_kind(value, kind)?.words()));
    (value.as_fixnum().map(IBig::from))
        .or_else(|| bignum(Kind::PositiveBignum, Sign::Positive))
        .or_else(|| bignum(Kind::NegativeBignum, Sign::Negative))
}

fn real(value: Value) -> Option<Real> {
    match fields(value, Kind::Ratio) {
        Some((numerator, denominator)) => Some(Real::Ratio(integer(numerator)?, integer(denominator)?)),
        None => value.as_flonum().map(Real::Flonum).or_else(|| integer(value).map(Real::Integer)),
    }
}

impl FromValue for Number {
    const EXPECTED: &'static str = "a number";

    fn from_value(value: Value) -> Option<Self> {
        match fields(value, Kind::Complex) {
            Some((first, second)) => Some(Self::Complex(real(first)?, real(second)?)),
            None => real(value).map(Self::Real),
        }
    }
}

fn integer_value(integer: &IBig) -> Value {
    match (i64::try_from(integer), integer.as_sign_words()) {
        (Ok(small @ FIXNUM_MIN..=FIXNUM_MAX), _) => Value::fixnum(small),
        (_, (Sign::Positive, words)) => Object::with_words(Kind::PositiveBignum, words).into(),
        (_, (Sign::Negative, words)) => Object::with_words(Kind::NegativeBignum, words).into(),
    }
}

impl From<Real> for Value {
    fn from(real: Real) -> Self {
        match real {
            Real::Integer(integer) => integer_value(&integer),
            Real::Ratio(numerator, denominator) => {
                Object::with_fields(Kind::Ratio, &[integer_value(&numerator), integer_value(&denominator)])
                    .into()
            }
            Real::Flonum(number) => number.into(),
        }
    }
}

impl From<Number> for Value {
    fn from(number: Number) -> Self {
        let normal = match number {
            Number::Complex(real, imaginary) => Number::rectangular(real, imaginary),
            real => real,
        };
        match normal {
            Number::Real(real) => real.into(),
            Number::Complex(real, imaginary) => {
                Object::with_fields(Kind::Complex, &[real.into(), imaginary.into()]).into()
            }
        }
    }
}
