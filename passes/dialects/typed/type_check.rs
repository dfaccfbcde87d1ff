//! Checks the program's types, and reports every fault with the type wanted and the type found.
//!
//! The program's result must be an Integer. One slip is mended, with a warning, because the checker
//! of Essentials of Compilation lets it by and programs written for that have it: a function that
//! returns a function of no parameters, but declares some. Every other program is left as it is.
//!
//!     (define (f.1) : (Integer -> Integer) (lambda: () : Integer 42))
//!     ((f.1))
//!  => (define (f.1) : (-> Integer) (lambda: () : Integer 42))
//!     ((f.1))

use super::carrying::reveal;
use super::checker::{Typing, check};
use crate::languages::prelude::*;
use crate::languages::typed::{Function, Program};
use crate::passes::Context;
use crate::passes::{dialects::unless_faulty, pass::Outcome};

pub fn type_check(mut program: Program, context: &mut Context) -> Outcome<Program> {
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
