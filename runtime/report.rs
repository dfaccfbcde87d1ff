//! Ends a program: flushes its ports, says what went wrong, if anything, and exits.

use crate::error_object::ErrorObject;
use crate::fatal::Ending;
use crate::global::{Globals, zeros};
use crate::result::write_result;
use crate::shared::tables::{Counter, Place};
use crate::value::Value;
use crate::{backtrace, heap, ports, printer, program};
use std::io::Write;

/// `EX_SOFTWARE`.
const UNCAUGHT_ERROR_STATUS: i32 = 70;
const USAGE_STATUS: i32 = 2;
const BACKTRACE_LINES: usize = 10;

/// What `--stats` has counted, as fixnums.
#[unsafe(export_name = "schist_counters")]
static COUNTERS: Globals<Value, { Counter::ALL.len() }> = zeros();

/// What [`crate::fatal::end`] calls.
#[unsafe(export_name = "schist_end")]
fn end(ending: Ending) -> ! {
    match ending {
        Ending::Returned(result) => exit_after(write_result(result), 0),
        Ending::Exit(status) => exit_after(Ok(()), status),
        Ending::Uncaught(object) => uncaught(object),
        Ending::HeapLimit { request, limit } => out_of_memory(request, limit),
        Ending::StackLimit { limit, sites } => out_of_stack(limit, sites.into_iter()),
        Ending::CannotStart(message) => bad_setting(&message),
    }
}

/// Writes to standard error. If that fails there is nowhere left to say so.
fn complain(text: &str) {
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
    leave(UNCAUGHT_ERROR_STATUS, flushed)
}

fn uncaught(object: Value) -> ! {
    // The error's own site is not on the stack if it was a tail call, or if it was raised again.
    let newest = backtrace::sites().find(|&site| backtrace::is_users(site));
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
        &format!("{lead}{}", printer::describe(object)),
        origin.into_iter().chain(backtrace::sites()),
    )
}

fn out_of_memory(request: Option<usize>, limit: usize) -> ! {
    let operation = backtrace::sites()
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
    die(&message, backtrace::sites())
}

fn out_of_stack(limit: usize, sites: impl Iterator<Item = usize>) -> ! {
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
fn bad_setting(message: &str) -> ! {
    complain(&format!("error: {message}\n"));
    std::process::exit(USAGE_STATUS)
}

fn exit_after(written: Result<(), String>, status: i32) -> ! {
    leave(status, written.and(ports::flush_all()))
}

/// Exits with `status`, unless output was lost.
fn leave(status: i32, flushed: Result<(), String>) -> ! {
    if program::tables().reports_statistics != 0 {
        report_statistics();
    }
    if let Err(cause) = flushed {
        complain(&format!("error: {cause}\n"));
        std::process::exit(UNCAUGHT_ERROR_STATUS);
    }
    std::process::exit(status)
}

fn report_statistics() {
    for (counter, count) in Counter::ALL.iter().zip(COUNTERS.iter()) {
        complain(&format!(
            "{}: {}\n",
            counter.phrase(),
            count.get().as_fixnum().unwrap_or_default()
        ));
    }
    complain(&format!("collections: {}\n", heap::collection_counts().0));
}
