//! R7RS's view of error objects and of R6RS's conditions, and what the library builds those from.
//!
//! A compound condition is an [`ErrorObject`]. A simple one is a record, and the runtime knows the
//! few types that concern it by their uids, which `lib/schist/condition-types.sld` gives them.

use crate::common::layout::CONDITION_UID;
use crate::common::values::{error_object::ErrorObject, prelude::*, sequences::List};

/// Anything of which `error-object?` is true.
#[derive(Clone, Copy)]
pub enum Condition {
    Compound(ErrorObject),
    Simple(Record),
}

impl FromValue for Condition {
    const EXPECTED: &'static str = ErrorObject::EXPECTED;

    fn from_value(value: Value) -> Option<Self> {
        match value.to::<Record>() {
            Some(record) => is_of_type(record, CONDITION_UID).then_some(Self::Simple(record)),
            None => value.to().map(Self::Compound),
        }
    }
}

impl FromValue for Class {
    const EXPECTED: &'static str = "a class of error";

    fn from_value(value: Value) -> Option<Self> {
        let name = value.to::<Symbol>()?.name();
        Self::ALL.iter().copied().find(|class| class.name() == name)
    }
}

fn is_of_type(record: Record, uid: &str) -> bool {
    record.type_uids().any(|own| own.to().map(Symbol::name) == Some(uid))
}

/// Whether `object` is a simple condition of this type, or has one among its known components.
fn has_type(object: Value, uid: &str) -> bool {
    let is_simple = |it: Value| it.to().is_some_and(|record| is_of_type(record, uid));
    match object.to::<ErrorObject>() {
        Some(error) => error.components().to().is_some_and(|all: List| all.items().any(is_simple)),
        None => is_simple(object),
    }
}

/// The first field of `record`, if it is of this type.
fn field(record: Record, uid: &str) -> Option<Value> {
    let (first, _) = record.fields().split_first()?;
    is_of_type(record, uid).then_some(first)
}

fn class_of(object: Value) -> Option<Class> {
    object.to().map(ErrorObject::class)
}

/// `(error-object? object)`
pub fn is_error_object(object: Value) -> bool {
    object.to::<Condition>().is_some()
}

/// `(file-error? object)`
pub fn is_file_error(object: Value) -> bool {
    class_of(object).is_some_and(Class::is_of_file) || has_type(object, "schist:i/o-filename")
}

/// `(read-error? object)`
pub fn is_read_error(object: Value) -> bool {
    class_of(object) == Some(Class::Read)
        || has_type(object, "schist:i/o-read")
        || has_type(object, "schist:lexical")
}

/// `(error-object-message error)`
pub fn error_object_message(error: Condition) -> Value {
    match error {
        Condition::Compound(error) => error.message(),
        Condition::Simple(record) => {
            field(record, "schist:message").unwrap_or_else(|| String::new().into())
        }
    }
}

/// `(error-object-irritants error)`
pub fn error_object_irritants(error: Condition) -> Value {
    match error {
        Condition::Compound(error) => error.irritants(),
        Condition::Simple(record) => field(record, "schist:irritants").unwrap_or(Value::NULL),
    }
}

/// `(%make-error class message irritants wording)`
pub fn make_error(class: Class, message: Value, irritants: Value, wording: Value) -> ErrorObject {
    let error = ErrorObject::new(class, message, irritants);
    error.set_wording(wording);
    error
}

/// `(%error-class error)`
pub fn error_class(error: ErrorObject) -> Symbol {
    Symbol::intern(error.class().name())
}

/// `(%error-wording error)`
pub fn error_wording(error: ErrorObject) -> Value {
    error.wording()
}

/// `(%error-components error)`
pub fn error_components(error: ErrorObject) -> Value {
    error.components()
}

/// `(%set-error-components! error components)`
pub fn set_error_components(error: ErrorObject, components: Value) {
    error.set_components(components);
}
