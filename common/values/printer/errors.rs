//! Puts what was raised into words.

use super::{brief, cut_short};
use crate::common::values::error_object::ErrorObject;

use crate::common::values::prelude::*;

const IRRITANTS_SHOWN: usize = 20;
/// The name of the record type of syntax objects, whose first field is the datum.
const SYNTAX_OBJECT: &str = "syntax-object";

/// The last message of a program that has raised `object` with no handler.
pub fn describe_uncaught(object: Value) -> String {
    let lead = if object.to::<ErrorObject>().is_some() { "" } else { "uncaught exception: " };
    format!("{lead}{}", describe(object))
}

pub fn describe(object: Value) -> String {
    let Some(error) = object.to::<ErrorObject>() else { return cut_short(object, true) };
    let (mut who, mut message, mut shown) = (Value::FALSE, error.message(), error.irritants());
    if let Some(wording) = error.wording().to::<Pair>() {
        (message, shown) = (wording.car(), wording.cdr());
    }
    // R6RS's way is `(error who message irritant ...)`.
    let starts_with_who = error.wording() != Value::FALSE
        || message == Value::FALSE
        || message.to::<Symbol>().is_some();
    if let Some(rest) = shown.to::<Pair>()
        && starts_with_who
        && rest.car().to::<Text>().is_some()
    {
        (who, message, shown) = (message, rest.car(), rest.cdr());
    }
    let mut text = displayed(message);
    if who != Value::FALSE {
        text = displayed(who) + ": " + &text;
    }
    for object in shown.items().take(IRRITANTS_SHOWN) {
        text = text + " " + &cut_short(object, true);
    }
    text
}

fn displayed(value: Value) -> String {
    value.to::<Text>().map_or_else(|| brief(value), String::from)
}

/// The datum of a syntax object. Anything else is itself.
pub fn without_wrap(value: Value) -> Value {
    if let Some(record) = value.to::<Record>()
        && record.type_name().to().map(Symbol::name) == Some(SYNTAX_OBJECT)
        && let Some((datum, _)) = record.fields().split_first()
    {
        return datum;
    }
    value
}
