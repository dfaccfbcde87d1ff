//! What the printer looks inside.

use crate::common::values::{error_object::ErrorObject, prelude::*};

/// The values that are printed inside `value`, if it is a container.
#[inline(always)]
pub fn parts(value: Value) -> Option<Slots> {
    let of_error = || {
        value.to::<ErrorObject>().and(value.to::<Object>()).map(|error| error.fields().range(1..3))
    };
    (value.to().map(Pair::slots))
        .or_else(|| value.to().map(Vector::slots))
        .or_else(|| value.to().map(Record::printed_fields))
        .or_else(of_error)
}
