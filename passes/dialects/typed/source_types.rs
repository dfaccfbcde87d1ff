//! Checks the types of a program as it was written.

use super::carrying::reveal;
use super::checker::{Typing, check};
use crate::languages::prelude::*;
use crate::languages::typed::{Function, Program};
use crate::passes::Context;
use crate::passes::{dialects::unless_faulty, pass::Outcome};

/// Mends the one slip that the book's checker lets by, and warns of it.
pub fn check_source(mut program: Program, context: &mut Context) -> Outcome<Program> {
    let mut typing = typing_of(&program);
    let warnings: Vec<Diagnostic> =
        program.functions.iter_mut().filter_map(|function| mend(function, &typing)).collect();
    if !warnings.is_empty() {
        typing = typing_of(&program);
    }
    context.warnings.extend(warnings);
    unless_faulty(program, typing.faults)
}

fn typing_of(program: &Program) -> Typing {
    check(&reveal(program.clone()))
}

fn mend(function: &mut Function, typing: &Typing) -> Option<Diagnostic> {
    let StaticType::Function(params, result) = &function.result else { return None };
    let mended = StaticType::function([], (**result).clone());
    let found = &typing.bodies[&function.name];
    if params.is_empty() || matches!(found, StaticType::Unknown) || !found.agrees_with(&mended) {
        return None;
    }
    let (name, declared) = (function.name.name, &function.result);
    let message = format!("`{name}` is declared to return {declared}, but returns {mended}");
    function.result = mended;
    let hint = "its calls are checked against what it returns";
    Some(Diagnostic::warning(function.span, message).hint(hint))
}
