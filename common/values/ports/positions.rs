//! Where a port is in its file or its memory: in bytes, unless it is a string port. The library does
//! this for a driven port.

use super::port::{Flags, Port, char_count};
use super::strings;
use crate::common::values::failure::{Failure, Fallible};
use crate::common::values::host::host;
use std::io::SeekFrom;

/// How many bytes have come into an input port and have yet to be read.
pub fn unread_count(port: Port) -> usize {
    if port.is(Flags::INPUT) { port.end() - port.position() } else { 0 }
}

/// How many characters start among those bytes.
#[inline]
pub fn unread_char_count(port: Port) -> usize {
    char_count(&port.buffer()[port.position()..][..unread_count(port)])
}

/// Forgets what is in the buffer.
pub fn discard(port: Port) {
    port.set_position(0);
    port.set_end(0);
    port.set(Flags::AT_END | Flags::AFTER_CR | Flags::OVERWRITES, false);
    strings::forget_landmark(port);
}

/// A pipe or a terminal has no position.
#[inline]
pub fn get(port: Port) -> Option<usize> {
    if port.is(Flags::STRING) {
        return Some(strings::chars_before(port));
    }
    if port.is_in_memory() {
        return Some(port.position());
    }
    let place = host().seek(port.descriptor()?, SeekFrom::Current(0)).ok()?;
    let is_input = port.is(Flags::INPUT);
    if is_input { place.checked_sub(unread_count(port)) } else { Some(place + port.position()) }
}

/// Says whether the port has such a position. A file's may be past its end.
#[inline]
pub fn set(port: Port, position: usize) -> Fallible<bool> {
    if !port.is(Flags::OPEN) {
        return Err(Failure::expected("an open port", port.into()));
    }
    if let Some(descriptor) = port.descriptor() {
        port.flush().map_err(|error| port.failure(&error))?;
        let has_moved = host().seek(descriptor, SeekFrom::Start(position as u64)).is_ok();
        if has_moved {
            discard(port);
        }
        return Ok(has_moved);
    }
    port.set_end(port.end().max(port.position()));
    let is_string = port.is(Flags::STRING);
    let offset = if is_string { strings::offset_of(port, position) } else { Some(position) };
    let Some(offset) = offset.filter(|&offset| offset <= port.end()) else { return Ok(false) };
    port.set_position(offset);
    port.set(Flags::AFTER_CR, false);
    port.set(Flags::OVERWRITES, is_string && port.is(Flags::OUTPUT) && offset < port.end());
    Ok(true)
}
