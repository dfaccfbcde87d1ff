//! The compiler's messages, with the places for an editor to underline.

use crate::common::syntax::diagnostic::{Diagnostic, Severity};
use crate::common::syntax::source::Sources;
use crate::teaching::explore::listing::{Offsets, origin, source_text};
use serde_json::{Value, json};

pub fn of(faults: &[Diagnostic], sources: &Sources) -> Value {
    let offsets = Offsets::of(&source_text(sources));
    let message = |fault: &Diagnostic| {
        json!({
            "isError": fault.severity == Severity::Error,
            "origin": offsets.range(&origin(fault.span, sources)),
            "message": fault.message,
            "hint": fault.hint,
            "report": fault.render(sources, false),
        })
    };
    faults.iter().map(message).collect()
}
