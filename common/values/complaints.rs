//! The words for what goes wrong in compiled code.

use crate::common::layout;
use crate::common::tables::{Complaint, Fault};
use crate::common::values::prelude::*;
use crate::common::values::printer;

/// The complaint says what the operands mean, and how many of them count.
pub fn failed_check(complaint: Complaint, first: Value, second: Value) -> Failure {
    match complaint {
        Complaint::Expected(expected) => Failure::expected(expected.phrase(), first),
        Complaint::Fault(fault) => describe(fault, first, second),
    }
}

fn describe(fault: Fault, first: Value, second: Value) -> Failure {
    let phrase = fault.phrase();
    match fault {
        Fault::Index => {
            Failure::new(format!("{phrase} for length {}:", printer::brief(second)), &[first])
        }
        Fault::Instance => {
            let name = |vector: Vector| vector.slots().iter().nth(layout::RECORD_TYPE_NAME);
            let name = second.to().and_then(name).unwrap_or(second);
            Failure::new(format!("{phrase} {}, but got", printer::brief(name)), &[first])
        }
        Fault::Callee => Failure::new(phrase, &[first]),
        Fault::Early => Failure::new(phrase, &[]),
        Fault::ValueCount => {
            let count = |marker: Value| marker.payload(layout::VALUES_BYTE).unwrap_or(1);
            let message = format!("{phrase}: expected {}, but got", count(second));
            Failure::new(message, &[count(first).into()])
        }
    }
}

/// Goes before the number of arguments that a procedure was given. Each of its `clauses` comes
/// with how many it needs, and whether it takes more.
pub fn wrong_count(clauses: impl Iterator<Item = (u32, bool)>) -> String {
    let counts = clauses
        .map(|(least, has_rest)| format!("{}{least}", if has_rest { "at least " } else { "" }));
    let counts = Vec::from_iter(counts).join(" or ");
    let accepted = if counts.is_empty() { "no call at all" } else { &counts };
    format!("wrong number of arguments: expected {accepted}, but got")
}

/// Goes before what `apply` was given in place of a list.
pub fn not_arguments() -> String {
    format!("expected a list of at most {} arguments, but got", layout::MOST_ARGUMENTS - 2)
}

/// `message`, after the name of whatever has failed, if that has one.
pub fn named(name: &str, message: String) -> String {
    if name.is_empty() { message } else { format!("{name}: {message}") }
}

/// A service that the library wraps has a prefix, which the user need not see.
pub fn public_name(operation: &str) -> &str {
    if operation == "apply-to-list" {
        return "apply";
    }
    operation.strip_prefix("generic-").unwrap_or(operation.trim_start_matches('%'))
}
