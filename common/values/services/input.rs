//! Input of text, bytes and data.

use crate::common::values::ports::{Flags, Input};
use crate::common::values::reader;
use crate::common::values::{prelude::*, sequences::range};

/// What a peek returns. Unlike a read, it leaves the end of file to be found again.
fn peeked(item: Option<impl Into<Value>>) -> Value {
    item.map_or(Value::EOF, Into::into)
}

/// What a read returns.
#[inline(always)]
fn taken(item: Option<impl Into<Value>>, input: &mut Input) -> Value {
    item.map_or_else(|| input.take_end(), Into::into)
}

/// `(read [port])`
pub fn read(port: Option<Value>) -> Fallible<Value> {
    Input::with(port, Flags::TEXTUAL, ("read", &[]), |input| reader::read(input, false))
}

/// `(%chez-read [port])`
pub fn chez_read(port: Option<Value>) -> Fallible<Value> {
    Input::with(port, Flags::TEXTUAL, ("chez-read", &[]), |input| reader::read(input, true))
}

/// `(read-char [port])`
/// @shortcut
pub fn read_char(port: Option<Value>) -> Fallible<Value> {
    Input::with(port, Flags::TEXTUAL, ("read-char", &[]), |input| {
        Ok(taken(input.read_char()?, input))
    })
}

/// `(peek-char [port])`
/// @shortcut
pub fn peek_char(port: Option<Value>) -> Fallible<Value> {
    Input::with(port, Flags::TEXTUAL, ("peek-char", &[]), Input::peek_char).map(peeked)
}

/// `(read-line [port])`
/// @shortcut
pub fn read_line(port: Option<Value>) -> Fallible<Value> {
    Input::with(port, Flags::TEXTUAL, ("read-line", &[]), |input| {
        Ok(taken(input.read_line(b'\r')?, input))
    })
}

/// `(%get-line port)`: in R6RS only a linefeed ends a line.
pub fn get_line(port: Value) -> Fallible<Value> {
    Input::with(Some(port), Flags::TEXTUAL, ("get-line", &[]), |input| {
        Ok(taken(input.read_line(b'\n')?, input))
    })
}

/// `(read-string count [port])`
pub fn read_string(count: usize, port: Option<Value>) -> Fallible<Value> {
    Input::with(port, Flags::TEXTUAL, ("read-string", &[count.into()]), |input| {
        let text = input.read_text(count)?;
        Ok(if count > 0 && text.chars().is_empty() { input.take_end() } else { text.into() })
    })
}

/// `(char-ready? [port])`
pub fn is_char_ready(port: Option<Value>) -> Fallible<bool> {
    Input::with(port, Flags::TEXTUAL, ("char-ready?", &[]), Input::is_char_ready)
}

/// `(read-u8 [port])`
/// @shortcut
pub fn read_u8(port: Option<Value>) -> Fallible<Value> {
    Input::with(port, Flags::BINARY, ("read-u8", &[]), |input| Ok(taken(input.read_byte()?, input)))
}

/// `(peek-u8 [port])`
pub fn peek_u8(port: Option<Value>) -> Fallible<Value> {
    Input::with(port, Flags::BINARY, ("peek-u8", &[]), Input::peek_byte).map(peeked)
}

/// `(u8-ready? [port])`
pub fn is_u8_ready(port: Option<Value>) -> Fallible<bool> {
    Input::with(port, Flags::BINARY, ("u8-ready?", &[]), Input::is_byte_ready)
}

/// `(read-bytevector count [port])`
pub fn read_bytevector(count: usize, port: Option<Value>) -> Fallible<Value> {
    Input::with(port, Flags::BINARY, ("read-bytevector", &[count.into()]), |input| {
        Ok(match input.gather(count)? {
            0 if count > 0 => input.take_end(),
            length => Bytes::from(input.take(length)).into(),
        })
    })
}

/// `(read-bytevector! bytevector [port [start [end]]])`
pub fn read_bytevector_into(
    bytes: Bytes, port: Option<Value>, start: Option<usize>, end: Option<usize>,
) -> Fallible<Value> {
    let range = range(bytes.bytes().len(), start, end)?;
    let arguments = [bytes.into(), range.start.into(), range.end.into()];
    let target = &bytes.bytes()[range];
    Input::with(port, Flags::BINARY, ("read-bytevector!", &arguments), |input| {
        let length = input.gather(target.len())?;
        input.take_into(&target[..length]);
        Ok(if length == 0 && !target.is_empty() { input.take_end() } else { length.into() })
    })
}
