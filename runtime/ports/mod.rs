//! Ports: a buffer of bytes in the Scheme heap, and perhaps a file behind it.
//!
//! Text is UTF-8 in every port, so a string port is a file port that has no file. Nothing lies
//! outside the heap but the descriptor, and a port that is dropped needs no finaliser.

mod descriptor;
mod input;
mod output;
mod port;

pub use input::Input;
pub use output::Output;
pub use port::{Field, Flags, Port};

use crate::failure::{Class, Failure, Fallible};
use crate::global::{ROOTS, root};
use crate::objects::{Pair, Text};
use crate::printer::{self, Style};
use crate::shared::layout::{self, Root};
use crate::value::Value;
use descriptor::Descriptor;
use std::{fs::File, io};

/// Opens the standard ports, which carry both text and bytes. Their buffers come with first use.
pub fn initialize() {
    Descriptor::reserve_standard();
    let open = |which: Root, flags: Flags, descriptor: Descriptor, name: &str| {
        let flags = flags | Flags::TEXTUAL | Flags::BINARY | Flags::STANDARD;
        root(which).set(open_descriptor(flags, descriptor, name.into()).into());
    };
    let output = if Descriptor::OUTPUT.is_terminal() {
        Flags::OUTPUT | Flags::BY_LINE
    } else {
        Flags::OUTPUT
    };
    open(
        Root::InputPort,
        Flags::INPUT,
        Descriptor::INPUT,
        "standard input",
    );
    open(
        Root::OutputPort,
        output,
        Descriptor::OUTPUT,
        "standard output",
    );
    open(
        Root::ErrorPort,
        Flags::OUTPUT | Flags::UNBUFFERED,
        Descriptor::ERROR,
        "standard error",
    );
}

fn open_descriptor(flags: Flags, descriptor: Descriptor, name: Text) -> Port {
    let port = Port::on_descriptor(flags, descriptor, name);
    if port.is(Flags::OUTPUT) {
        root(Root::OpenPorts).set(Pair::new(port.into(), root(Root::OpenPorts).get()).into());
    }
    port
}

/// Opens a file. One that is opened for output is created, or emptied.
pub fn open_file(name: Text, flags: Flags) -> Fallible<Port> {
    let path = String::from(name);
    let file = if flags.contains(Flags::OUTPUT) {
        File::create(&path)
    } else {
        File::open(&path)
    };
    let file = file.map_err(|error| file_failure(&error, name))?;
    // The port keeps a copy of the name, since the program may change its string.
    Ok(open_descriptor(flags, file.into(), path.as_str().into()))
}

/// Says why the system refused an operation on the file called `name`.
pub fn file_failure(error: &io::Error, name: Text) -> Failure {
    Failure::of_class(Class::File, format!("{}:", cause(error)), &[name.into()])
}

/// The system's words for an error, without the number that Rust adds.
fn cause(error: &io::Error) -> String {
    let text = error.to_string();
    text.split(" (os error")
        .next()
        .unwrap_or_default()
        .to_owned()
}

/// Flushes and closes a port. It ends up closed even if that fails.
pub fn close(port: Port) -> Fallible<()> {
    if !port.is(Flags::OPEN) {
        return Ok(());
    }
    port.set(Flags::OPEN, false);
    let Some(descriptor) = port.descriptor() else {
        return Ok(());
    };
    let mut flushed = Ok(());
    if port.is(Flags::OUTPUT) {
        flushed = output::flush(port);
        forget(port);
    }
    // The standard descriptors stay open, so that no file inherits one and errors can be reported.
    let closed = if port.is(Flags::STANDARD) {
        Ok(())
    } else {
        descriptor.close()
    };
    flushed.and(closed).map_err(|error| port.failure(&error))
}

/// Takes `port` off the list of open output files.
fn forget(port: Port) {
    let mut previous: Option<Pair> = None;
    let mut rest = root(Root::OpenPorts).get();
    while let Some(pair) = rest.to::<Pair>() {
        rest = pair.cdr();
        if pair.car() == port.into() {
            return match previous {
                Some(previous) => previous.slots().set(1, rest),
                None => root(Root::OpenPorts).set(rest),
            };
        }
        previous = Some(pair);
    }
}

fn open_output_files() -> impl Iterator<Item = Port> {
    root(Root::OpenPorts).get().items().filter_map(Value::to)
}

/// The port that the program started with, whatever the current output port is now.
fn standard_output() -> Option<Port> {
    open_output_files().find(|port| port.descriptor() == Some(Descriptor::OUTPUT))
}

/// Lets a prompt appear before the wait for its answer, and keeps output in order with errors.
fn flush_standard_output() -> Fallible<()> {
    standard_output().map_or(Ok(()), |port| {
        output::flush(port).map_err(|error| port.failure(&error))
    })
}

/// Flushes every open output port, or says what could not be written.
///
/// This takes nothing from the Scheme heap, so it works when that has run out.
pub fn flush_all() -> Result<(), String> {
    let mut outcome = Ok(());
    for port in open_output_files() {
        outcome = outcome.and(output::flush(port).map_err(|error| lost_output(port, &error)));
    }
    outcome
}

fn lost_output(port: Port, error: &io::Error) -> String {
    format!(
        "cannot write to {}: {}",
        port.name().map(String::from).unwrap_or_default(),
        cause(error)
    )
}

/// Writes the value of a program's last expression and a newline, unless it is void.
pub fn write_result(result: Value) -> Result<(), String> {
    let Some(port) = standard_output() else {
        return Ok(());
    };
    let mut output = Output::unchecked(port);
    for value in values_of(result)
        .into_iter()
        .filter(|&value| value != Value::VOID)
    {
        printer::print(value, Style::Write, |text| output.write_str(text))
            .and_then(|()| output.write_char('\n'))
            .map_err(|error| lost_output(port, &error))?;
    }
    Ok(())
}

/// The values that an expression has returned, given the word that it returned.
fn values_of(result: Value) -> Vec<Value> {
    let waiting = &ROOTS[Root::Values as usize..];
    match result.payload(layout::VALUES_BYTE) {
        None => vec![result],
        Some(count @ ..=layout::VALUE_ROOTS) => {
            waiting[..count].iter().map(|root| root.get()).collect()
        }
        Some(_) => waiting[0].get().items().collect(),
    }
}
