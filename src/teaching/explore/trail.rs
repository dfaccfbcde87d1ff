//! The lines of an error's report that say where the program was, as an executable writes them.

use crate::common::syntax::source::{Inlining, Sources};
use crate::common::terminals::names::stem;
use crate::interpreter::Call;
use crate::languages::prelude::*;

const MOST_LINES: usize = 10;

/// Each starts with a newline.
pub fn lines(calls: &[Call], sources: &Sources) -> String {
    let places = Vec::from_iter(calls.iter().flat_map(|call| places(call, sources)));
    let mut runs = places.chunk_by(|one, next| one.0.start == next.0.start);
    let mut text = String::new();
    for run in runs.by_ref().take(MOST_LINES) {
        let (span, procedure) = run[0];
        let Some(at) = sources.position(span) else { continue };
        text += &format!("\n  at {}:{}:{}", at.file.name, at.line, at.column);
        if let Some(name) = procedure {
            text += &format!(", in {name}");
        }
        if run.len() > 1 {
            text += &format!(" ({} times)", run.len());
        }
    }
    if runs.next().is_some() { text + "\n  ..." } else { text }
}

/// Where `call` is in the user's text: in its own procedure, and then in each that it was inlined into.
fn places(call: &Call, sources: &Sources) -> Vec<(Span, Option<&'static str>)> {
    let (mut span, mut procedure, mut places) = (call.span, call.procedure.map(stem), Vec::new());
    while span.inlining != 0 {
        let Inlining { call, caller, callee } = *sources.inlining(span.inlining);
        places.push((span, Some(callee.as_str())));
        (span, procedure) = (call, caller.map(Symbol::as_str));
    }
    places.push((span, procedure));
    places.retain(|(span, _)| !span.is_library() && span.start != 0);
    places
}
