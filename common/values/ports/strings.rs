//! A string port holds UTF-8, but its positions count characters, and it overwrites whole ones.
//!
//! Counting from the start each time would make a parser that asks for positions quadratic. So the
//! port has a *landmark*, a place that is known in both measures, and counts from there. Either the
//! landmark is not after the position, or all the text before it is ASCII, which needs no counting.

use super::port::{Field, Flags, Port, char_count, starts_char};
use crate::common::values::{host::host, prelude::*};
use std::cell::Cell;
use std::io;

/// How many of `bytes` their first `count` characters take, if there are so many.
fn width(bytes: &[Cell<u8>], count: usize) -> Option<usize> {
    let starts = (0..bytes.len()).filter(|&offset| starts_char(&bytes[offset]));
    starts.chain([bytes.len()]).nth(count)
}

/// Its offset, and the number of characters before it.
fn landmark(port: Port) -> (usize, usize) {
    (port.number(Field::LandmarkBytes), port.number(Field::LandmarkChars))
}

fn set_landmark(port: Port, bytes: usize, chars: usize) {
    port.set_number(Field::LandmarkBytes, bytes);
    port.set_number(Field::LandmarkChars, chars);
}

pub(super) fn forget_landmark(port: Port) {
    set_landmark(port, 0, 0);
}

/// How many characters come before the port's position.
pub(super) fn chars_before(port: Port) -> usize {
    let (position, (bytes, chars)) = (port.position(), landmark(port));
    if position < bytes {
        return position;
    }
    let chars = chars + char_count(&port.buffer()[bytes..position]);
    set_landmark(port, position, chars);
    chars
}

/// The offset after `count` characters, to which the caller must move the position.
pub(super) fn offset_of(port: Port, count: usize) -> Option<usize> {
    let (text, (bytes, chars)) = (&port.buffer()[..port.end()], landmark(port));
    let offset = if count >= chars {
        bytes + width(&text[bytes..], count - chars)?
    } else if bytes == chars {
        return Some(count);
    } else {
        (0..bytes).rev().filter(|&offset| starts_char(&text[offset])).nth(chars - count - 1)?
    };
    set_landmark(port, offset, count);
    Some(offset)
}

/// Puts `new` in place of as many characters. The text after them moves if the widths differ.
pub(super) fn overwrite(port: Port, new: &[Cell<u8>]) -> io::Result<()> {
    let (start, end, count) = (port.position(), port.end(), char_count(new));
    let old_stop = width(&port.buffer()[start..end], count).map_or(end, |width| start + width);
    let new_stop = start + new.len();
    let new_end = new_stop + (end - old_stop);
    if new_end > port.buffer().len() {
        host().allow(2 * new_end)?;
        port.rebuffer(0..end, 2 * new_end);
    }
    let buffer = port.buffer();
    if new_stop != old_stop {
        copy_cells(&buffer[old_stop..end], &buffer[new_stop..new_end]);
    }
    copy_cells(new, &buffer[start..new_stop]);
    if count != new.len() && landmark(port).0 > start {
        set_landmark(port, start, start);
    }
    port.set_position(new_stop);
    port.set_end(new_end);
    port.set(Flags::OVERWRITES, new_stop < new_end);
    Ok(())
}
