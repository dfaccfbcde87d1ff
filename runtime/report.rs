//! The messages that end a program.

use crate::failure::ErrorObject;
use crate::objects::Text;
use crate::shared::tables::Place;
use crate::value::Value;
use crate::{ports, printer, program, stack, start};
use std::io::Write;

/// `EX_SOFTWARE`.
pub const UNCAUGHT_ERROR_STATUS: i32 = 70;
const USAGE_STATUS: i32 = 2;
const BACKTRACE_LINES: usize = 10;
const IRRITANTS_SHOWN: usize = 20;

/// Whether a site is in the user's code, not the library's.
pub fn is_users(site: usize) -> bool {
    program::sites()[site].place != 0
}

/// Writes to standard error. If that fails there is nowhere left to say so.
pub fn complain(text: &str) {
    let _ = std::io::stderr().write_all(text.as_bytes());
}

/// Flushes what the program wrote, then prints `message` and where the program was.
fn die(message: &str, sites: impl Iterator<Item = usize>) -> ! {
    let flushed = ports::flush_all();
    let mut text = format!("error: {message}\n");
    // A library loop that was copied into the user's code has a frame of its own, and already
    // names the calls that its caller's frame would.
    let mut newer: Option<usize> = None;
    let is_news = |&site: &usize| {
        let is_own = |place: &Place| {
            program::places(site)
                .next()
                .is_some_and(|own| std::ptr::eq(own, place))
        };
        newer
            .replace(site)
            .is_none_or(|newer| !program::places(newer).skip(1).any(is_own))
    };
    let mut places = sites.filter(is_news).flat_map(program::places).peekable();
    for _ in 0..BACKTRACE_LINES {
        let Some(place) = places.next() else { break };
        let (file, procedure) = (
            program::string(place.file),
            program::string(place.procedure),
        );
        text += &format!("  at {file}:{}:{}", place.line, place.column);
        if !procedure.is_empty() {
            text += &format!(", in {procedure}");
        }
        let is_same = |next: &&Place| {
            (next.file, next.line, next.column) == (place.file, place.line, place.column)
        };
        let calls = 1 + std::iter::from_fn(|| places.next_if(is_same)).count();
        text += &if calls > 1 {
            format!(" ({calls} times)\n")
        } else {
            "\n".to_owned()
        };
    }
    complain(
        &(text
            + if places.next().is_some() {
                "  ...\n"
            } else {
                ""
            }),
    );
    start::leave(UNCAUGHT_ERROR_STATUS, flushed)
}

/// What was raised, in words.
pub fn describe(object: Value) -> String {
    let Some(error) = object.to::<ErrorObject>() else {
        return printer::brief(object);
    };
    let message = error
        .message()
        .to::<Text>()
        .map_or_else(|| printer::brief(error.message()), String::from);
    error
        .irritants()
        .items()
        .take(IRRITANTS_SHOWN)
        .fold(message, |text, irritant| {
            text + " " + &printer::brief(irritant)
        })
}

pub fn uncaught(object: Value) -> ! {
    // The error's own site is not on the stack if it was a tail call, or if it was raised again.
    let newest = stack::backtrace().find(|&site| is_users(site));
    let origin = object
        .to::<ErrorObject>()
        .and_then(ErrorObject::site)
        .filter(|&site| Some(site) != newest);
    let lead = if object.to::<ErrorObject>().is_some() {
        ""
    } else {
        "uncaught exception: "
    };
    die(
        &format!("{lead}{}", describe(object)),
        origin.into_iter().chain(stack::backtrace()),
    )
}

pub fn out_of_memory(request: Option<usize>, limit: usize) -> ! {
    let operation = stack::backtrace()
        .next()
        .map_or("", |site| program::string(program::sites()[site].operation));
    let cause = match request {
        Some(bytes) if operation.is_empty() => {
            format!("the program cannot allocate {bytes} bytes within")
        }
        Some(bytes) => format!("{operation} cannot allocate {bytes} bytes within"),
        None => "the live data has outgrown".to_owned(),
    };
    let message = format!(
        "out of memory: {cause} the heap limit of {}; SCHIST_HEAP_LIMIT sets it",
        size(limit)
    );
    die(&message, stack::backtrace())
}

pub fn out_of_stack(limit: usize, sites: impl Iterator<Item = usize>) -> ! {
    die(
        &format!(
            "stack overflow: recursion has outgrown the stack limit of {}; SCHIST_STACK_LIMIT sets it",
            size(limit)
        ),
        sites,
    )
}

fn size(bytes: usize) -> String {
    if bytes < 1 << 20 {
        format!("{} KB", bytes >> 10)
    } else {
        format!("{} MB", bytes >> 20)
    }
}

/// Refuses to start.
pub fn bad_setting(message: &str) -> ! {
    complain(&format!("error: {message}\n"));
    std::process::exit(USAGE_STATUS)
}
