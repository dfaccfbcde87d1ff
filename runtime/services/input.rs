//! Input of text, bytes and data.

use crate::failure::Fallible;
use crate::objects::Bytes;
use crate::ports::Input;
use crate::reader;
use crate::sequences::part;
use crate::value::Value;

/// What a peek returns. Unlike a read, it leaves the end of file to be found again.
fn peeked(item: Option<impl Into<Value>>) -> Value {
    item.map_or(Value::EOF, Into::into)
}

/// `(read [port])`
pub fn read(port: Option<Value>) -> Fallible<Value> {
    reader::read(&mut Input::textual(port)?)
}

/// `(read-char [port])`
/// @shortcut
pub fn read_char(port: Option<Value>) -> Fallible<Value> {
    let mut input = Input::textual(port)?;
    Ok(input
        .read_char()?
        .map_or_else(|| input.take_end(), Value::from))
}

/// `(peek-char [port])`
/// @shortcut
pub fn peek_char(port: Option<Value>) -> Fallible<Value> {
    Input::textual(port)?.peek_char().map(peeked)
}

/// `(read-line [port])`
pub fn read_line(port: Option<Value>) -> Fallible<Value> {
    let mut input = Input::textual(port)?;
    Ok(input
        .read_line()?
        .map_or_else(|| input.take_end(), Value::from))
}

/// `(read-string count [port])`
pub fn read_string(count: usize, port: Option<Value>) -> Fallible<Value> {
    let mut input = Input::textual(port)?;
    let text = input.read_text(count)?;
    Ok(if count > 0 && text.chars().is_empty() {
        input.take_end()
    } else {
        text.into()
    })
}

/// `(char-ready? [port])`
pub fn is_char_ready(port: Option<Value>) -> Fallible<bool> {
    Input::textual(port)?.is_char_ready()
}

/// `(read-u8 [port])`
pub fn read_u8(port: Option<Value>) -> Fallible<Value> {
    let mut input = Input::binary(port)?;
    Ok(input
        .read_byte()?
        .map_or_else(|| input.take_end(), Value::from))
}

/// `(peek-u8 [port])`
pub fn peek_u8(port: Option<Value>) -> Fallible<Value> {
    Input::binary(port)?.peek_byte().map(peeked)
}

/// `(u8-ready? [port])`
pub fn is_u8_ready(port: Option<Value>) -> Fallible<bool> {
    Input::binary(port)?.is_byte_ready()
}

/// `(read-bytevector count [port])`
pub fn read_bytevector(count: usize, port: Option<Value>) -> Fallible<Value> {
    let mut input = Input::binary(port)?;
    Ok(match input.gather(count)? {
        0 if count > 0 => input.take_end(),
        length => Bytes::from(input.take(length)).into(),
    })
}

/// `(read-bytevector! bytevector [port [start [end]]])`
pub fn read_bytevector_into(
    bytes: Bytes,
    port: Option<Value>,
    start: Option<usize>,
    end: Option<usize>,
) -> Fallible<Value> {
    let target = part(bytes.bytes(), start, end)?;
    let mut input = Input::binary(port)?;
    let length = input.gather(target.len())?;
    for (cell, &byte) in target.iter().zip(input.take(length)) {
        cell.set(byte);
    }
    Ok(if length == 0 && !target.is_empty() {
        input.take_end()
    } else {
        length.into()
    })
}
