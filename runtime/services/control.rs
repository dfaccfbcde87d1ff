//! Raising, and the pieces that procedures and tables are built from.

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
    let message = format!(
        "the handler returned from a raise that cannot continue: {}",
        printer::describe(object)
    );
    raise(ErrorObject::new(Class::NonContinuable, message.into(), Value::NULL).into())
}

/// `(make-case-lambda clauses)`: joins a vector of procedures into one.
pub fn make_case_lambda(clauses: Vector) -> Procedure {
    Procedure::case_lambda(clauses)
}

/// `(parameter-count procedure)`: how many arguments it needs. For a `case-lambda` it is zero.
pub fn parameter_count(procedure: Procedure) -> usize {
    procedure.header().least_arguments.saturating_sub(1) as usize
}

/// `(%accepts? procedure count)`: whether it takes that many arguments.
pub fn accepts(procedure: Procedure, count: usize) -> bool {
    // A header counts the closure too.
    let takes = |it: &Procedure| {
        (it.header().least_arguments..=it.header().most_arguments).contains(&(count as u32 + 1))
    };
    procedure.clauses().map_or(takes(&procedure), |clauses| clauses.iter().any(takes))
}

/// `(major-collection-count)`: while this stays the same, only young objects move. A hash table
/// asks this just after making its witness, which any collection must then move.
pub fn major_collection_count() -> usize {
    heap::watch_addresses();
    heap::collection_counts().1
}
