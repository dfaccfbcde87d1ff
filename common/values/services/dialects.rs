//! What L5, L4 and the typed language need beyond Scheme's primitives.

use crate::common::values::ports::{Flags, Output};
use crate::common::values::printer::{self, Style};
use crate::common::values::{number::Integer, prelude::*};
use std::collections::BTreeSet;
use std::convert::Infallible;
use std::io;

/// Fails in the dialect's own words, without the name of the service in front.
fn fail(message: String) -> Fallible<Infallible> {
    super::control::raise_error(message.into(), Value::NULL)
}

/// `(l5-print value)`: writes a number or an array, and a newline.
/// @internal
pub fn l5_print(value: Value) -> Fallible<()> {
    Output::with(None, Flags::TEXTUAL, |output| {
        write_nested(value, output)?;
        output.write_char('\n')
    })
}

/// An array inside itself is written as `...`. One that is only shared is written each time.
fn write_nested(mut value: Value, output: &mut Output) -> io::Result<()> {
    // The arrays that have been opened, outermost first, each with its items still to write.
    let mut path = Vec::new();
    let mut is_open = BTreeSet::new();
    loop {
        match value.to::<Vector>() {
            Some(array) if is_open.insert(value.word()) => {
                output.write_str(&format!("{{s:{}", array.slots().len()))?;
                path.push((value, array.slots().iter()));
            }
            Some(_) => output.write_str("...")?,
            None if value.to::<Integer>().is_some() => {
                printer::print(value, Style::Write, |text| output.write_str(text))?
            }
            None => output.write_str("#<procedure>")?,
        }
        value = loop {
            let Some((array, items)) = path.last_mut() else { return Ok(()) };
            if let Some(item) = items.next() {
                break item;
            }
            is_open.remove(&array.word());
            path.pop();
            output.write_char('}')?;
        };
        output.write_str(", ")?;
    }
}

/// `(new-array size fill)`
/// @internal
pub fn new_array(size: usize, fill: Value) -> Vector {
    Vector::new(size, fill)
}

fn fail_expecting(who: Symbol, wanted: &str, value: Value) -> Fallible<Infallible> {
    let got = match value {
        _ if value.to::<Vector>().is_some() => "an array".to_owned(),
        _ if value.to::<Pair>().is_some() => "a closure".to_owned(),
        _ if value.to::<Procedure>().is_some() => "a label".to_owned(),
        number => printer::brief(number),
    };
    fail(format!("{}: expected {wanted}, but got {got}", who.name()))
}

/// `(raise-not-closure who value)`
/// @internal
pub fn raise_not_closure(who: Symbol, value: Value) -> Fallible<Infallible> {
    fail_expecting(who, "a closure", value)
}

/// `(raise-not-array who value)`
/// @internal
pub fn raise_not_array(who: Symbol, value: Value) -> Fallible<Infallible> {
    fail_expecting(who, "an array", value)
}

/// `(raise-bad-position who array position)`: says why `array` has no such position.
/// @internal
pub fn raise_bad_position(who: Symbol, array: Value, position: Value) -> Fallible<Infallible> {
    match (array.to::<Vector>(), position.to::<Integer>()) {
        (None, _) => raise_not_array(who, array),
        (_, None) => fail_expecting(who, "a number for the position", position),
        (Some(array), Some(_)) => fail(format!(
            "attempted to use position {} in an array that only has {} positions",
            printer::brief(position),
            array.slots().len()
        )),
    }
}

/// `(read-integer)`: the typed language's `read`.
/// @internal
pub fn read_integer() -> Fallible<Value> {
    let problem = match super::input::read(None)? {
        Value::EOF => "the input has ended".to_owned(),
        datum if datum.to::<Integer>().is_some() => return Ok(datum),
        datum => format!("got {}", printer::brief(datum)),
    };
    fail(format!("read: expected an integer, but {problem}")).map(Value::from)
}
