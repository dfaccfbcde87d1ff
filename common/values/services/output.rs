//! Output of text, bytes and data.

use crate::common::syntax::lexical::pretty_name;
use crate::common::values::ports::{Flags, Output};
use crate::common::values::printer::{self, Notation, R7RS, Style};
use crate::common::values::{number::short, prelude::*, sequences::part};

pub(super) fn print(
    object: Value, notation: &Notation, style: Style, port: Option<Value>,
) -> Fallible<()> {
    Output::with(port, Flags::TEXTUAL, |output| {
        // The commonest atoms need no printer.
        if let Some(number) = object.as_fixnum() {
            output.write_utf8(short::spell(number, 10, &mut [0; _]))
        } else if let (Some(symbol), Style::Display) = (object.to::<Symbol>(), style) {
            output.write_str(pretty_name(symbol.name()))
        } else if let (Some(character), Style::Display) = (object.to(), style) {
            output.write_char(character)
        } else {
            printer::print_in(notation, object, style, |text| output.write_str(text))
        }
    })
}

/// `(display object [port])`
/// @shortcut
pub fn display(object: Value, port: Option<Value>) -> Fallible<()> {
    match object.to::<Text>() {
        Some(text) => write_string(text, port, None, None),
        None => print(object, &R7RS, Style::Display, port),
    }
}

/// `(write object [port])`
pub fn write(object: Value, port: Option<Value>) -> Fallible<()> {
    print(object, &R7RS, Style::Write, port)
}

/// `(write-shared object [port])`
pub fn write_shared(object: Value, port: Option<Value>) -> Fallible<()> {
    print(object, &R7RS, Style::WriteShared, port)
}

/// `(write-simple object [port])`: it may not use labels, so it refuses data that would need them.
pub fn write_simple(object: Value, port: Option<Value>) -> Fallible<()> {
    if printer::has_cycle(object) {
        return Err(Failure::expected("data without cycles", object));
    }
    write(object, port)
}

/// `(newline [port])`
pub fn newline(port: Option<Value>) -> Fallible<()> {
    write_char('\n', port)
}

/// `(write-char char [port])`
/// @shortcut
#[inline(always)]
pub fn write_char(character: char, port: Option<Value>) -> Fallible<()> {
    Output::with(port, Flags::TEXTUAL, move |output| output.write_char(character))
}

/// `(write-string string [port [start [end]]])`
/// @shortcut
pub fn write_string(
    text: Text, port: Option<Value>, start: Option<usize>, end: Option<usize>,
) -> Fallible<()> {
    let characters = part(text.chars(), start, end)?;
    Output::with(port, Flags::TEXTUAL, |output| output.write_chars(characters))
}

/// `(write-u8 byte [port])`
/// @shortcut
pub fn write_u8(byte: u8, port: Option<Value>) -> Fallible<()> {
    Output::with(port, Flags::BINARY, move |output| output.write_byte(byte))
}

/// `(write-bytevector bytevector [port [start [end]]])`
pub fn write_bytevector(
    bytes: Bytes, port: Option<Value>, start: Option<usize>, end: Option<usize>,
) -> Fallible<()> {
    let bytes = part(bytes.bytes(), start, end)?;
    Output::with(port, Flags::BINARY, |output| output.write_bytes(bytes))
}

/// `(flush-output-port [port])`
pub fn flush_output_port(port: Option<Value>) -> Fallible<()> {
    Output::flush(port)
}
