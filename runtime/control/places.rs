//! Places in evaluated code, whose own sites are all in the evaluator.
//!
//! A place is a vector of the names of its procedure and of what it calls, either of which may be
//! `#f`. If the code came from a file, its name, the line, the column and the span follow. A frame
//! of the evaluator's holds a label with the place of its call. What has no frame, as a primitive and
//! a tail call have none, leaves its place in [`Root::Place`].

use crate::common::values::prelude::*;
use crate::common::{layout::Root, syntax::lexical::pretty_name};
use crate::global::root;
use crate::procedures::label_text;

#[derive(Clone, Copy, PartialEq)]
pub struct EvaluatedPlace(Value);

impl EvaluatedPlace {
    pub fn from_value(value: Value) -> Option<Self> {
        value.to::<Vector>().map(|_| Self(value))
    }

    pub fn value(self) -> Value {
        self.0
    }

    /// That of the latest operation. It may have ended long ago.
    pub fn latest() -> Option<Self> {
        Self::from_value(root(Root::Place).get())
    }

    pub fn forget_latest() {
        root(Root::Place).set(Value::FALSE);
    }

    /// The place of a frame that holds these `values`, or `None` if it has no label.
    pub fn of_frame(mut values: impl Iterator<Item = Value>) -> Option<Option<Self>> {
        values.find_map(label_text).map(Self::from_value)
    }

    fn part(self, index: usize) -> Option<Value> {
        self.0.to::<Vector>()?.slots().iter().nth(index)
    }

    fn name(self, index: usize) -> &'static str {
        self.part(index).and_then(Value::to).map_or("", |name: Symbol| pretty_name(name.name()))
    }

    pub fn procedure(self) -> &'static str {
        self.name(0)
    }

    pub fn callee(self) -> &'static str {
        self.name(1)
    }

    /// The file, the line and the column.
    pub fn position(self) -> Option<(Text, usize, usize)> {
        Some((self.part(2)?.to()?, self.part(3)?.to()?, self.part(4)?.to()?))
    }

    pub fn span(self) -> Option<Value> {
        self.part(5)
    }
}
