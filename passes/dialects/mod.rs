//! The front ends for the source languages other than Scheme, and what they share.

pub mod copies;
pub mod course;
pub mod functions;
pub mod l5;
pub mod scope;
pub mod typed;

use super::pass::Outcome;
use crate::languages::prelude::*;

/// `result` if there are no faults, or else the faults in the order of the text.
pub fn unless_faulty<T>(result: T, mut faults: Vec<Diagnostic>) -> Outcome<T> {
    faults.sort_by_key(|fault| fault.span.start);
    if faults.is_empty() { Ok(result) } else { Err(faults) }
}

/// The runtime's service `name`.
pub fn service(name: &str) -> Primitive {
    Primitive::Service(Service::named(name))
}

/// The one form of a program. Any other number is a fault, with `shape` as its hint.
pub fn only_form<'d>(forms: &'d [Datum], shape: &str, file: Span) -> Result<&'d Datum, Diagnostic> {
    let fault = match forms {
        [form] => return Ok(form),
        [] => Diagnostic::error(file, "the program is empty"),
        [_, extra, ..] => Diagnostic::error(extra.span, "this comes after the end of the program"),
    };
    Err(fault.hint(shape))
}
