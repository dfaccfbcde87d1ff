//! Joins the compiler's expander to a running program.
//!
//! `data` turns the program's data into the expander's and back. `code` turns what the expander
//! makes into the lists that the evaluator, in `lib/schist/evaluator.sld`, takes.

pub mod code;
pub mod data;
pub mod repl;

use crate::error_object::ErrorObject;
use crate::failure::{Class, Failure};
use crate::global::{Borrowed, borrowed};
use crate::value::Value;
use schist::diagnostic::Diagnostic;
use schist::expander::session::Session;
use schist::source::Sources;
use std::cell::RefMut;

static SESSION: Borrowed<Option<Session>> = borrowed(None);

pub fn start(manifest: &[u8]) {
    SESSION.replace(Some(Session::new(manifest, repl::library_folders())));
}

pub fn session() -> RefMut<'static, Session> {
    RefMut::map(SESSION.borrow_mut(), |it| {
        it.as_mut().expect("the library starts it first")
    })
}

/// The error for `fault`: in the compiler's words, with its place in a file or else the form
/// `culprit`.
pub fn error(class: Class, fault: &Diagnostic, sources: &Sources, culprit: Option<Value>) -> Value {
    let mut message = fault.message.clone();
    if let Some(at) = sources
        .position(fault.span)
        .filter(|_| !fault.span.is_library())
    {
        message = format!("{}:{}:{}: {message}", at.file.name, at.line, at.column);
    }
    if let Some(hint) = &fault.hint {
        message += &format!(" ({})", hint.replace('\n', "; "));
    }
    // Only a form is worth showing again. The message has any name or constant in it.
    let culprit = culprit.filter(|it| it.to::<crate::objects::Pair>().is_some());
    if culprit.is_some() {
        message += " in";
    }
    ErrorObject::new(class, message.into(), Value::list(culprit.into_iter())).into()
}

pub fn failure(class: Class, fault: &Diagnostic, sources: &Sources) -> Failure {
    Failure::raise(error(class, fault, sources, None))
}
