//! Datum labels.
//!
//! In `#0=(a . #0#)` the reference comes before the list exists. A placeholder stands in for it,
//! and is replaced when the outermost datum is complete.

use super::errors::error;
use crate::common::values::{identity::IdentityMap, prelude::*};

/// No datum contains this, so it can mark a placeholder, and one that is still empty.
const MARK: Value = Value::ABSENT;

/// A pair of [`MARK`] and the labelled datum.
#[derive(Clone, Copy)]
pub struct Placeholder(Pair);

impl Placeholder {
    pub fn define(self, datum: Value) -> Fallible<()> {
        if datum == self.0.into() {
            return Err(error("a label must stand for more than itself", &[]));
        }
        self.0.slots().set(1, datum);
        Ok(())
    }
}

/// What `value` stands for, as far as that is known yet.
fn resolve(mut value: Value) -> Value {
    while let Some(placeholder) = value.to::<Pair>()
        && placeholder.car() == MARK
        && placeholder.cdr() != MARK
    {
        value = placeholder.cdr();
    }
    value
}

/// The labels of one outermost datum.
#[derive(Default)]
pub struct Labels {
    by_number: IdentityMap<Placeholder>,
    /// The containers that may hold a placeholder.
    watched: Vec<Slots>,
}

impl Labels {
    /// `#label=`
    pub fn declare(&mut self, label: Value) -> Fallible<Placeholder> {
        let placeholder = Placeholder(Pair::new(MARK, MARK));
        match self.by_number.insert(label, placeholder) {
            Some(_) => Err(error("a label is defined twice:", &[label])),
            None => Ok(placeholder),
        }
    }

    /// `#label#`
    pub fn refer(&self, label: Value) -> Fallible<Value> {
        let placeholder =
            self.by_number.get(&label).ok_or_else(|| error("undefined label:", &[label]))?;
        Ok(resolve(placeholder.0.into()))
    }

    /// Takes note of a new container.
    pub fn watch(&mut self, container: Slots) {
        if !self.by_number.is_empty() {
            self.watched.push(container);
        }
    }

    pub fn fill_placeholders(&self) {
        for container in &self.watched {
            for (index, value) in container.iter().enumerate() {
                container.set(index, resolve(value));
            }
        }
    }
}
