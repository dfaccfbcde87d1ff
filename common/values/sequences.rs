//! Checks on the arguments that the services on strings, vectors and bytevectors have in common.

use crate::common::values::convert::{FromValue, argument};
use crate::common::values::failure::{Failure, Fallible};
use crate::common::values::{objects::Pair, value::Value};
use std::ops::Range;

/// The part of a sequence of `length` that the optional `start` and `end` arguments select.
#[inline]
pub fn range(length: usize, start: Option<usize>, end: Option<usize>) -> Fallible<Range<usize>> {
    let (start, end) = (start.unwrap_or(0), end.unwrap_or(length));
    if start <= end && end <= length { Ok(start..end) } else { Err(bad_range(length, start, end)) }
}

#[cold]
fn bad_range(length: usize, start: usize, end: usize) -> Failure {
    match [start, end].into_iter().find(|&index| index > length) {
        Some(index) => {
            Failure::new(format!("index out of range for length {length}:"), &[index.into()])
        }
        None => Failure::new("the start is after the end:", &[start.into(), end.into()]),
    }
}

/// The elements of a string or bytevector that `start` and `end` select.
#[inline]
pub fn part<T>(elements: &[T], start: Option<usize>, end: Option<usize>) -> Fallible<&[T]> {
    Ok(&elements[range(elements.len(), start, end)?])
}

/// Where `count` elements land when they are copied to index `at` of a sequence of `length`.
#[inline]
pub fn destination(length: usize, at: usize, count: usize) -> Fallible<Range<usize>> {
    if at.saturating_add(count) <= length {
        return Ok(at..at + count);
    }
    let message = format!("a copy of length {count} does not fit in length {length} at index");
    Err(Failure::new(message, &[at.into()]))
}

/// A list that is known to end, and to end in `()`.
#[derive(Clone, Copy)]
pub struct List {
    head: Value,
    length: usize,
}

impl List {
    pub fn length(self) -> usize {
        self.length
    }

    pub fn items(self) -> impl Iterator<Item = Value> {
        self.head.items()
    }

    /// The elements, each checked to be a `T`.
    pub fn elements<T: FromValue>(self) -> impl Iterator<Item = Fallible<T>> {
        self.items().map(argument)
    }
}

impl FromValue for List {
    const EXPECTED: &'static str = "a list";

    /// A cycle comes back to the landmark, once that is moved rarely enough (Brent's method).
    fn from_value(head: Value) -> Option<Self> {
        let (mut rest, mut landmark, mut length) = (head, head, 0_usize);
        while rest != Value::NULL {
            rest = rest.to::<Pair>()?.cdr();
            length += 1;
            if rest == landmark {
                return None;
            }
            if length.is_power_of_two() {
                landmark = rest;
            }
        }
        Some(Self { head, length })
    }
}
