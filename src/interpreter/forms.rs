//! Takes apart the forms of a dump, which is known to follow its grammar.

use crate::common::terminals::notation::Terminal;
use crate::languages::prelude::*;

/// The name that a variable or a label is known by.
pub fn key(name: &Datum) -> Symbol {
    name.identifier().map_or_else(|| Symbol::new(&name.to_string()), |identifier| identifier.name)
}

/// The items of a list, before any dot.
pub fn items(list: &Datum) -> &[Datum] {
    list.items_and_tail().0
}

/// The keyword and the operands of a form. The keyword is empty if it has none.
pub fn parts(form: &Datum) -> (&'static str, &[Datum]) {
    (form.head().and_then(Datum::name).unwrap_or(""), items(form).get(1..).unwrap_or_default())
}

pub fn arity_of(formals: &Datum) -> Arity {
    let (required, rest) = formals.items_and_tail();
    Arity { required: required.len() as u32, has_rest: rest.is_some() }
}

/// How many variables the formals have, the rest parameter included.
pub fn parameter_count(arity: Arity) -> usize {
    arity.required as usize + usize::from(arity.has_rest)
}

/// The variables of a list of formals, the rest parameter included.
pub fn variables(formals: &Datum) -> impl Iterator<Item = &Datum> {
    let (required, rest) = formals.items_and_tail();
    required.iter().chain(rest)
}

/// A fault whose message starts by naming the `culprit`.
pub fn blame(culprit: &Datum, fault: &str) -> Diagnostic {
    Diagnostic::error(culprit.span, format!("`{culprit}` {fault}"))
}

/// What follows the callee of a `call`, less its receiver, and whether it has one.
pub fn receiver(forms: &[Datum]) -> (&[Datum], bool) {
    match forms {
        [others @ .., last] if Receiver::from_datum(last).is_some() => (others, true),
        _ => (forms, false),
    }
}
