//! Opening and closing files, and what becomes of those that the program leaves open.
//!
//! Each open file port has a finalizer, which flushes and closes it. The collector's registry of
//! those keeps none alive, and is also the list of ports to flush at exit.

use super::errors::file_failure;
use super::port::{Flags, Port};
use super::{driven, names, standard};
use crate::failure::Fallible;
use crate::global::{Borrowed, borrowed};
use crate::heap::{self, weak};
use crate::objects::Text;
use crate::value::Value;
use std::{fs::File, io, os::fd::OwnedFd};

/// The first output that a dropped port could not write. No call is to blame, so the report waits
/// for the end of the program, as it would if the port had lived that long.
static LOST_OUTPUT: Borrowed<Option<String>> = borrowed(None);

/// Opens a file. One that is opened for output is created, or emptied.
pub fn open_file(name: Text, flags: Flags) -> Fallible<Port> {
    open(name, flags).map_err(|error| file_failure(&error, name))
}

/// The same, but if no descriptor is free, this gives `None` and asks for a major collection. When
/// the service has returned, every dropped port is closed and the library tries again.
pub fn try_open_file(name: Text, flags: Flags) -> Fallible<Option<Port>> {
    match open(name, flags) {
        Ok(port) => Ok(Some(port)),
        Err(error) if waits_for_collection(&error) => Ok(None),
        Err(error) => Err(file_failure(&error, name)),
    }
}

/// Whether `error` says that no descriptor is free. If so, this asks for a major collection.
pub fn waits_for_collection(error: &io::Error) -> bool {
    let is_short = matches!(error.raw_os_error(), Some(libc::EMFILE | libc::ENFILE));
    if is_short {
        heap::request_major_collection();
    }
    is_short
}

fn open(name: Text, flags: Flags) -> io::Result<Port> {
    let path = names::to_system(name);
    let file = if flags.contains(Flags::OUTPUT) { File::create(path)? } else { File::open(path)? };
    Ok(adopt(file.into(), name, flags))
}

/// A port for a file that is open already.
pub fn adopt(file: OwnedFd, name: Text, flags: Flags) -> Port {
    // The port keeps a copy of the name, since the program may change its string.
    let port = Port::on_descriptor(flags, file.into(), Text::join(&[name.chars()]));
    weak::register(port.into(), close_dropped);
    port
}

/// A new port that goes on where `port` is. That is left closed, but its file is not.
pub fn take_over(port: Port) -> Port {
    let heir = port.twin();
    port.set(Flags::OPEN, false);
    if port.descriptor().is_some() {
        weak::unregister(port.into());
        weak::register(heir.into(), close_dropped);
    }
    heir
}

/// Flushes and closes a port. It ends up closed even if that fails.
pub fn close(port: Port) -> Fallible<()> {
    if !port.is(Flags::OPEN) {
        Ok(())
    } else if port.descriptor().is_none() {
        port.set(Flags::OPEN, false);
        driven::tell(port, "close", &[])
    } else {
        weak::unregister(port.into());
        close_file(port).map_err(|error| port.failure(&error))
    }
}

fn close_dropped(port: Value) {
    if let Some(port) = port.to::<Port>()
        && let Err(error) = close_file(port)
        && port.is(Flags::OUTPUT)
    {
        let loss = port.lost_output(&error);
        LOST_OUTPUT.borrow_mut().get_or_insert(loss);
    }
}

fn close_file(port: Port) -> io::Result<()> {
    let flushed = port.flush();
    port.set(Flags::OPEN, false);
    match port.descriptor() {
        // The standard descriptors stay open, so that no file inherits one and errors can be
        // reported.
        Some(descriptor) if !port.is(Flags::STANDARD) => flushed.and(descriptor.close()),
        _ => flushed,
    }
}

/// Flushes every open output port. What is lost is reported when the program ends.
pub fn flush_for_now() {
    if let Err(loss) = flush_all() {
        LOST_OUTPUT.replace(Some(loss));
    }
}

/// Flushes every open output port, or says what could not be written.
///
/// This takes nothing from the Scheme heap, so it works when that has run out.
pub fn flush_all() -> Result<(), String> {
    let mut loss = LOST_OUTPUT.take();
    let files = weak::registered().filter_map(Value::to::<Port>);
    for port in files.chain(standard::outputs()) {
        if let Err(error) = port.flush()
            && loss.is_none()
        {
            loss = Some(port.lost_output(&error));
        }
    }
    match loss {
        Some(loss) => Err(loss),
        None => Ok(()),
    }
}
