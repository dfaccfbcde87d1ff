//! The objects that describe errors.

use crate::backtrace;
use crate::convert::FromValue;
use crate::failure::Class;
use crate::objects::Object;
use crate::shared::layout::Kind;
use crate::value::Value;

/// What `error` and failing primitives raise.
#[derive(Clone, Copy)]
pub struct ErrorObject(Object);

impl ErrorObject {
    /// An error at the newest call in the user's code.
    pub fn new(class: Class, message: Value, irritants: Value) -> Self {
        Self::at(
            backtrace::blamed(backtrace::sites()),
            class,
            message,
            irritants,
        )
    }

    pub fn at(site: Option<usize>, class: Class, message: Value, irritants: Value) -> Self {
        let site = site.map_or(Value::FALSE, Value::from);
        Self(Object::with_fields(
            Kind::Error,
            &[(class as usize).into(), message, irritants, site],
        ))
    }

    pub fn is(self, class: Class) -> bool {
        self.0.fields().get(0) == (class as usize).into()
    }

    pub fn message(self) -> Value {
        self.0.fields().get(1)
    }

    pub fn irritants(self) -> Value {
        self.0.fields().get(2)
    }

    pub fn site(self) -> Option<usize> {
        self.0.fields().get(3).to()
    }
}

impl FromValue for ErrorObject {
    const EXPECTED: &'static str = "an error object";

    fn from_value(value: Value) -> Option<Self> {
        Object::of_kind(value, Kind::Error).map(Self)
    }
}

impl From<ErrorObject> for Value {
    fn from(error: ErrorObject) -> Self {
        error.0.into()
    }
}
