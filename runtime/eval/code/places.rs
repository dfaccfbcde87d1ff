//! Makes the places of evaluated code; `runtime/control/places.rs` describes one.

use crate::common::collections::HashMap;
use crate::common::syntax::source::{Sources, Span};
use crate::common::values::{objects::Text, value::Value};
use crate::eval::syntax::span_value;

#[derive(Default)]
pub struct Places {
    /// The name of the procedure that is being translated, if any.
    pub procedure: Option<Value>,
    /// The name of each file, by where it starts.
    files: HashMap<u32, Value>,
}

impl Places {
    /// `#f` if there is nothing to say, as there is not of the library's code.
    pub fn at(&mut self, span: Span, callee: Value, sources: &Sources) -> Value {
        let procedure = self.procedure.unwrap_or(Value::FALSE);
        match sources.position(span) {
            _ if span.is_library() => Value::FALSE,
            Some(at) => {
                let name = || Text::from(&*at.file.name).into();
                let file = *self.files.entry(at.file.start).or_insert_with(name);
                Value::vector(&[
                    procedure,
                    callee,
                    file,
                    at.line.into(),
                    at.column.into(),
                    span_value(span),
                ])
            }
            None if self.procedure.is_some() => Value::vector(&[procedure, callee]),
            None => Value::FALSE,
        }
    }
}
