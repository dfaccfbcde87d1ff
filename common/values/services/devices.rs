//! What the library builds R6RS's ports from: positions and drivers.

use crate::common::values::ports::{Flags, Input, Port, closing, driven, positions, standard};
use crate::common::values::{prelude::*, sequences::List};

/// *Traits* are a list of symbols, each of which turns something on.
pub fn has(traits: List, name: &str) -> bool {
    let wanted = Symbol::intern(name).into();
    traits.items().any(|item| item == wanted)
}

pub fn flags_for(traits: List) -> Flags {
    let mut flags = if has(traits, "textual") { Flags::TEXTUAL } else { Flags::BINARY };
    for (name, flag) in [("input", Flags::INPUT), ("output", Flags::OUTPUT)] {
        if has(traits, name) {
            flags = flags | flag;
        }
    }
    flags
}

/// `(%open-driven-port name traits driver)`
pub fn open_driven_port(name: Text, traits: List, driver: Procedure) -> Port {
    driven::open(flags_for(traits), driver, name)
}

/// `(%supply! port bytevector)`: no bytes are an end of file.
pub fn supply(port: Value, bytes: Bytes) -> Fallible<()> {
    Input::supply(port, bytes.bytes())
}

/// `(%take-over port traits)`: closes `port`, and gives one that goes on as it would have.
///
/// An output port in memory is not closed, since the library reads its bytes from it.
pub fn take_over(port: Port, traits: List) -> Port {
    if port.accumulated().is_some() {
        return port;
    }
    let (heir, is_textual) = (closing::take_over(port), has(traits, "textual"));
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
    // A driven port's buffer is for its input, so it can hold no output.
    if port.driver().is_some() {
        return;
    }
    port.set(Flags::UNBUFFERED, mode.name() == "none");
    port.set(Flags::BY_LINE, mode.name() == "line");
}

fn textual_output(port: Value) -> Fallible<Port> {
    let suitable = port.to::<Port>().filter(|port| port.is(Flags::OUTPUT | Flags::TEXTUAL));
    suitable.ok_or_else(|| Failure::expected("a textual output port", port))
}

/// `(%at-line-start? port)`
pub fn is_at_line_start(port: Value) -> Fallible<bool> {
    textual_output(port).map(Port::is_at_line_start)
}

/// `(%port-column port)`
pub fn port_column(port: Value) -> Fallible<usize> {
    textual_output(port).map(Port::column)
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
