//! `--message-format=json`: faults and warnings for editors, one object to a line of standard
//! error.

use schist::common::syntax::diagnostic::{Diagnostic, Severity};
use schist::common::syntax::source::{Sources, Span};
use serde_json::{Value, json};

const MOST_SHOWN: usize = 1000;

pub fn lines(diagnostics: &[Diagnostic], sources: &Sources) -> Vec<String> {
    let shown = diagnostics.iter().take(MOST_SHOWN);
    shown.map(|diagnostic| describe(diagnostic, sources).to_string()).collect()
}

fn describe(diagnostic: &Diagnostic, sources: &Sources) -> Value {
    let related = diagnostic.related.iter();
    let related = related
        .map(|(span, note)| json!({ "message": note, "location": location(*span, sources) }));
    json!({
        "severity": if diagnostic.severity == Severity::Error { "error" } else { "warning" },
        "message": diagnostic.message,
        "hint": diagnostic.hint,
        "location": location(diagnostic.span, sources),
        "related": related.collect::<Value>(),
    })
}

fn location(span: Span, sources: &Sources) -> Option<Value> {
    let file = sources.file(span)?;
    let point = |at| {
        let position = file.position(at);
        json!({ "line": position.line, "column": position.column })
    };
    Some(json!({ "file": file.name, "start": point(span.start), "end": point(span.end) }))
}
