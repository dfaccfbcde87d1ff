//! What the library builds R6RS's ports from: file options, positions and drivers.
//!
//! *Traits* are a list of symbols, each of which turns something on.

use crate::failure::{Failure, Fallible};
use crate::objects::{Bytes, Procedure, Text};
use crate::ports::{self, Flags, Input, Port, driven, names, positions, standard};
use crate::symbols::Symbol;
use crate::value::Value;
use std::fs;

fn has(traits: Value, name: &str) -> bool {
    let wanted = Symbol::intern(name).into();
    traits.items().any(|item| item == wanted)
}

fn flags_for(traits: Value) -> Flags {
    let mut flags = if has(traits, "textual") { Flags::TEXTUAL } else { Flags::BINARY };
    for (name, flag) in [("input", Flags::INPUT), ("output", Flags::OUTPUT)] {
        if has(traits, name) {
            flags = flags | flag;
        }
    }
    flags
}

/// `(%open-file name traits)`: a port that goes one way.
///
/// If no descriptor is free and it may wait for a collection, it gives `#f`.
pub fn open_file_with(name: Text, traits: Value) -> Fallible<Value> {
    let is_output = has(traits, "output");
    let file = fs::OpenOptions::new()
        .read(!is_output || has(traits, "readable"))
        .write(is_output)
        .create(has(traits, "create"))
        .create_new(has(traits, "new"))
        .truncate(has(traits, "truncate"))
        .append(has(traits, "append"))
        .open(names::to_system(name));
    match file {
        Ok(file) => Ok(ports::adopt(file.into(), name, flags_for(traits)).into()),
        Err(error) if has(traits, "may-wait") && ports::waits_for_collection(&error) => {
            Ok(Value::FALSE)
        }
        Err(error) => Err(ports::file_failure(&error, name)),
    }
}

/// `(%open-driven-port name traits driver)`
pub fn open_driven_port(name: Text, traits: Value, driver: Procedure) -> Port {
    driven::open(flags_for(traits), driver, name)
}

/// `(%supply! port bytevector)`: no bytes are an end of file.
pub fn supply(port: Value, bytes: Bytes) -> Fallible<()> {
    Input::supply(port, bytes.bytes())
}

/// `(%take-over port traits)`: closes `port`, and gives one that goes on as it would have.
///
/// An output port in memory is not closed, since the library reads its bytes from it.
pub fn take_over(port: Port, traits: Value) -> Port {
    if port.accumulated().is_some() {
        return port;
    }
    let (heir, is_textual) = (ports::take_over(port), has(traits, "textual"));
    heir.set(Flags::TEXTUAL, is_textual);
    heir.set(Flags::BINARY, !is_textual);
    heir
}

/// `(%attachment port)`
pub fn attachment(port: Port) -> Value {
    port.attachment()
}

/// `(%attach! port object)`
pub fn attach(port: Port, object: Value) {
    port.attach(object);
}

/// `(%port-name port)`
pub fn port_name(port: Port) -> Text {
    Text::join(&[port.name().map_or(&[], Text::chars)])
}

/// `(%standard-port descriptor)`
pub fn standard_port(descriptor: usize) -> Value {
    standard::all().nth(descriptor).map_or(Value::FALSE, Value::from)
}

/// `(%buffer-mode port)`
pub fn buffer_mode(port: Port) -> Symbol {
    Symbol::intern(if port.is(Flags::UNBUFFERED) {
        "none"
    } else if port.is(Flags::BY_LINE) {
        "line"
    } else {
        "block"
    })
}

/// `(%set-buffer-mode! port mode)`: for an output file.
pub fn set_buffer_mode(port: Port, mode: Symbol) {
    port.set(Flags::UNBUFFERED, mode.name() == "none");
    port.set(Flags::BY_LINE, mode.name() == "line");
}

/// `(%at-line-start? port)`
pub fn is_at_line_start(port: Value) -> Fallible<bool> {
    match port.to::<Port>() {
        Some(port) if port.is(Flags::OUTPUT | Flags::TEXTUAL) => Ok(port.is_at_line_start()),
        _ => Err(Failure::expected("a textual output port", port)),
    }
}

/// `(%unread-count port)`: in bytes.
pub fn unread_count(port: Port) -> usize {
    positions::unread_count(port)
}

/// `(%unread-char-count port)`
pub fn unread_char_count(port: Port) -> usize {
    positions::unread_char_count(port)
}

/// `(%discard-buffer! port)`
pub fn discard_buffer(port: Port) {
    positions::discard(port);
}

/// `(%port-position port)`: or `#f`, if it has none.
pub fn port_position(port: Port) -> Value {
    positions::get(port).map_or(Value::FALSE, Value::from)
}

/// `(%set-port-position! port position)`: says whether it could.
pub fn set_port_position(port: Port, position: usize) -> Fallible<bool> {
    positions::set(port, position)
}
