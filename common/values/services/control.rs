//! Raising.

use crate::common::values::printer;
use crate::common::values::{error_object::ErrorObject, prelude::*};
use std::convert::Infallible;

/// `(raise object)`
pub fn raise(object: Value) -> Fallible<Infallible> {
    Err(Failure::raise(object))
}

/// `(raise-error message irritants)`: `error`, with the irritants in a list.
pub fn raise_error(message: Value, irritants: Value) -> Fallible<Infallible> {
    raise(ErrorObject::new(Class::General, message, irritants).into())
}

/// `(raise-assertion message irritants)`: the same, for a procedure that has been misused.
pub fn raise_assertion(message: Value, irritants: Value) -> Fallible<Infallible> {
    raise(ErrorObject::new(Class::Assertion, message, irritants).into())
}

/// `(raise-undefined message)`: for a variable that is unbound.
pub fn raise_undefined(message: Value) -> Fallible<Infallible> {
    raise(ErrorObject::new(Class::Undefined, message, Value::NULL).into())
}

/// `(raise-expected who phrase object)`: fails as a primitive called `who` would.
pub fn raise_expected(who: Symbol, phrase: Text, object: Value) -> Fallible<Infallible> {
    let message = format!("{}: expected {}, but got", who.name(), String::from(phrase));
    raise_assertion(message.into(), Value::list([object].into_iter()))
}

/// `(handler-returned object)`: the error when a handler returns from a `raise` of `object`.
pub fn handler_returned(object: Value) -> Fallible<Infallible> {
    let raised = printer::describe(object);
    let message = format!("the handler returned from a raise that cannot continue: {raised}");
    raise(ErrorObject::new(Class::NonContinuable, message.into(), Value::NULL).into())
}
