//! The failures of `read`, of which `read-error?` is true.

use crate::common::values::prelude::*;

#[cold]
pub fn error(message: impl Into<String>, irritants: &[Value]) -> Failure {
    Failure::of_class(Class::Read, message, irritants)
}

pub fn unexpected_end(inside: &str) -> Failure {
    error(format!("the input ends inside a {inside}"), &[])
}
