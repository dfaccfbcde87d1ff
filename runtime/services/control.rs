//! Raising, error objects, and the pieces that procedures and tables are built from.

use crate::error_object::ErrorObject;
use crate::failure::{Class, Failure, Fallible};
use crate::objects::{Procedure, Text, Vector};
use crate::symbols::Symbol;
use crate::value::Value;
use crate::{heap, printer};
use std::convert::Infallible;

/// `(raise object)`
pub fn raise(object: Value) -> Fallible<Infallible> {
    Err(Failure::raise(object))
}

/// `(raise-error message irritants)`: `error`, with the irritants in a list.
pub fn raise_error(message: Value, irritants: Value) -> Fallible<Infallible> {
    raise(ErrorObject::new(Class::General, message, irritants).into())
}

/// `(raise-expected who phrase object)`: fails as a primitive called `who` would.
pub fn raise_expected(who: Symbol, phrase: Text, object: Value) -> Fallible<Infallible> {
    let message = format!("{}: expected {}, but got", who.name(), String::from(phrase));
    raise_error(message.into(), Value::list([object].into_iter()))
}

/// `(handler-returned object)`: the error when a handler returns from a `raise` of `object`.
pub fn handler_returned(object: Value) -> Fallible<Infallible> {
    let message = format!(
        "the handler returned from a raise that cannot continue: {}",
        printer::describe(object)
    );
    raise_error(message.into(), Value::NULL)
}

/// `(error-object? object)`
pub fn is_error_object(object: Value) -> bool {
    object.to::<ErrorObject>().is_some()
}

/// `(file-error? object)`
pub fn is_file_error(object: Value) -> bool {
    object
        .to::<ErrorObject>()
        .is_some_and(|error| error.is(Class::File))
}

/// `(read-error? object)`
pub fn is_read_error(object: Value) -> bool {
    object
        .to::<ErrorObject>()
        .is_some_and(|error| error.is(Class::Read))
}

/// `(error-object-message error)`
pub fn error_object_message(error: ErrorObject) -> Value {
    error.message()
}

/// `(error-object-irritants error)`
pub fn error_object_irritants(error: ErrorObject) -> Value {
    error.irritants()
}

/// `(make-case-lambda clauses)`: joins a vector of procedures into one.
pub fn make_case_lambda(clauses: Vector) -> Procedure {
    Procedure::case_lambda(clauses)
}

/// `(parameter-count procedure)`: how many arguments it needs. For a `case-lambda` it is zero.
pub fn parameter_count(procedure: Procedure) -> usize {
    procedure.header().least_arguments.saturating_sub(1) as usize
}

/// `(major-collection-count)`: while this stays the same, only young objects move.
pub fn major_collection_count() -> usize {
    heap::collection_counts().1
}
