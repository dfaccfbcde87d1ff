//! Turns a service's arguments into the Rust types that it declares, and its result into a value.

use crate::common::values::failure::{Failure, Fallible};
use crate::common::values::value::Value;
use crate::common::{layout::CHAR_BYTE, tables::Type};

/// A Rust type that a service can take as a parameter.
pub trait FromValue: Sized {
    /// Completes "expected ...".
    const EXPECTED: &'static str;

    fn from_value(value: Value) -> Option<Self>;
}

impl Value {
    /// This value as a `T`, if it is one: `value.to::<Pair>()`.
    pub fn to<T: FromValue>(self) -> Option<T> {
        T::from_value(self)
    }
}

/// `value` as a `T`, or the failure that says it is not one.
pub fn argument<T: FromValue>(value: Value) -> Fallible<T> {
    T::from_value(value).ok_or_else(|| Failure::expected(T::EXPECTED, value))
}

impl FromValue for Value {
    const EXPECTED: &'static str = "a value";

    fn from_value(value: Value) -> Option<Self> {
        Some(value)
    }
}

/// An optional parameter.
impl<T: FromValue> FromValue for Option<T> {
    const EXPECTED: &'static str = T::EXPECTED;

    fn from_value(value: Value) -> Option<Self> {
        if value == Value::ABSENT { Some(None) } else { T::from_value(value).map(Some) }
    }
}

impl FromValue for usize {
    const EXPECTED: &'static str = "a non-negative fixnum";

    fn from_value(value: Value) -> Option<Self> {
        value.as_fixnum()?.try_into().ok()
    }
}

impl FromValue for u8 {
    const EXPECTED: &'static str = Type::Byte.phrase();

    fn from_value(value: Value) -> Option<Self> {
        value.as_fixnum()?.try_into().ok()
    }
}

impl FromValue for f64 {
    const EXPECTED: &'static str = Type::Flonum.phrase();

    fn from_value(value: Value) -> Option<Self> {
        value.as_flonum()
    }
}

impl FromValue for char {
    const EXPECTED: &'static str = Type::Char.phrase();

    fn from_value(value: Value) -> Option<Self> {
        Self::from_u32(value.payload(CHAR_BYTE)? as u32)
    }
}

/// A Rust type that a service can return.
pub trait IntoOutcome {
    fn into_outcome(self) -> Fallible<Value>;
}

impl<T: Into<Value>> IntoOutcome for T {
    fn into_outcome(self) -> Fallible<Value> {
        Ok(self.into())
    }
}

impl<T: Into<Value>> IntoOutcome for Fallible<T> {
    fn into_outcome(self) -> Fallible<Value> {
        self.map(Into::into)
    }
}
