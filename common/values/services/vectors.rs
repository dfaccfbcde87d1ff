//! Vectors. Every store goes through [`Slots`], which keeps the write barrier.

use crate::common::values::prelude::*;
use crate::common::values::sequences::{List, destination, part, range};

const DEFAULT_FILL: Value = Value::fixnum(0);

fn slots(vector: Vector, start: Option<usize>, end: Option<usize>) -> Fallible<Slots> {
    Ok(vector.slots().range(range(vector.slots().len(), start, end)?))
}

/// `(make-vector length [fill])`
/// @shortcut
pub fn make_vector(length: usize, fill: Option<Value>) -> Vector {
    Vector::new(length, fill.unwrap_or(DEFAULT_FILL))
}

/// `(vector-copy vector [start [end]])`
/// @shortcut
pub fn vector_copy(vector: Vector, start: Option<usize>, end: Option<usize>) -> Fallible<Vector> {
    Ok(Vector::join(&[slots(vector, start, end)?]))
}

/// `(vector-copy! to at from [start [end]])`
pub fn vector_copy_into(
    to: Vector, at: usize, from: Vector, start: Option<usize>, end: Option<usize>,
) -> Fallible<()> {
    let source = slots(from, start, end)?;
    to.slots().range(destination(to.slots().len(), at, source.len())?).copy_from(source);
    Ok(())
}

/// `(vector-fill! vector fill [start [end]])`
pub fn vector_fill(
    vector: Vector, fill: Value, start: Option<usize>, end: Option<usize>,
) -> Fallible<()> {
    slots(vector, start, end)?.fill(fill);
    Ok(())
}

/// `(%vector-append vectors)`: `vector-append`, with its arguments in a list.
pub fn vector_append(vectors: List) -> Fallible<Vector> {
    let parts = vectors.elements().map(|vector| vector.map(Vector::slots));
    Ok(Vector::join(&parts.collect::<Fallible<Vec<_>>>()?))
}

/// `(vector->list vector [start [end]])`
/// @shortcut
pub fn vector_to_list(vector: Vector, start: Option<usize>, end: Option<usize>) -> Fallible<Value> {
    Ok(Value::list(slots(vector, start, end)?.iter()))
}

/// `(list->vector list)`
/// @shortcut
pub fn list_to_vector(list: List) -> Fallible<Vector> {
    let vector = Vector::new(list.length(), DEFAULT_FILL);
    let slots = vector.slots();
    for (index, element) in list.elements().enumerate() {
        slots.set(index, element?);
    }
    Ok(vector)
}

/// `(string->vector string [start [end]])`
pub fn string_to_vector(text: Text, start: Option<usize>, end: Option<usize>) -> Fallible<Vector> {
    let characters = part(text.chars(), start, end)?;
    let vector = Vector::new(characters.len(), DEFAULT_FILL);
    for (index, cell) in characters.iter().enumerate() {
        vector.slots().set(index, cell.get().into());
    }
    Ok(vector)
}

/// `(vector->string vector [start [end]])`
pub fn vector_to_string(
    vector: Vector, start: Option<usize>, end: Option<usize>,
) -> Fallible<Text> {
    let elements = slots(vector, start, end)?;
    let text = Text::new(elements.len(), '\0');
    for (cell, element) in text.chars().iter().zip(elements.iter()) {
        cell.set(argument(element)?);
    }
    Ok(text)
}
