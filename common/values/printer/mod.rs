//! Writes values as text.
//!
//! What remains to be printed is kept on a list of tasks, not on the C stack, so data may be nested
//! as deeply as memory allows.

mod atoms;
mod errors;
mod labels;
mod parts;
mod r6rs;

pub use atoms::Style;
pub use errors::{describe, describe_uncaught};
pub use labels::has_cycle;
pub use r6rs::{R6RS_DISPLAYED, R6RS_WRITTEN, open_record};

use crate::common::values::prelude::*;
use labels::Labels;
use parts::parts;
use std::cell::Cell;
use std::io;

/// About how many bytes of a value an error message shows.
const BRIEF_BYTES: usize = 200;
/// Text is passed on when this much has gathered.
const BATCH_BYTES: usize = 4096;

/// Where one standard's text differs from another's. A program links only those that it uses.
pub struct Notation {
    /// See [`atoms::spell`].
    spell: fn(Value, Style, usize, &mut String),
    /// Starts a container, given its parts, and says what is to follow. Unless it does, the container
    /// is printed in the usual way.
    open: fn(Value, Slots, Style, &mut String) -> Option<Task>,
}

pub static R7RS: Notation = Notation { spell: atoms::spell, open: |_, _, _, _| None };

/// Prints `value`, passing the text to `emit` in batches.
pub fn print(
    value: Value, style: Style, emit: impl FnMut(&str) -> io::Result<()>,
) -> io::Result<()> {
    print_in(&R7RS, value, style, emit)
}

pub fn print_in(
    notation: &Notation, value: Value, style: Style, mut emit: impl FnMut(&str) -> io::Result<()>,
) -> io::Result<()> {
    thread_local! {
        /// Kept between calls, so that printing small data allocates nothing. Both are empty.
        static SPARE: Cell<(String, Vec<Task>)> = const { Cell::new((String::new(), Vec::new())) };
    }
    let (text, tasks) = SPARE.take();
    let labels = match style {
        Style::WriteShared => Labels::for_sharing(value),
        _ if has_cycle(value) => Labels::for_cycles(value, usize::MAX),
        _ => Labels::default(),
    };
    let mut printer =
        Printer { notation, style, labels, longest: usize::MAX, strips_syntax: false, tasks, text };
    printer.start(value);
    loop {
        printer.run_until(BATCH_BYTES);
        emit(&printer.text)?;
        printer.text.clear();
        if printer.tasks.is_empty() {
            printer.tasks.shrink_to(64);
            SPARE.set((printer.text, printer.tasks));
            return Ok(());
        }
    }
}

/// `value` as `write` shows it, cut short if it is long. The time taken is bounded too.
pub fn brief(value: Value) -> String {
    cut_short(value, false)
}

fn cut_short(value: Value, strips_syntax: bool) -> String {
    let labels = Labels::for_cycles(value, BRIEF_BYTES);
    let (style, longest, tasks, text) = (Style::Write, BRIEF_BYTES, Vec::new(), String::new());
    let mut printer =
        Printer { notation: &R7RS, style, labels, longest, strips_syntax, tasks, text };
    printer.start(value);
    printer.run_until(BRIEF_BYTES + 1);
    if printer.text.len() <= BRIEF_BYTES {
        return printer.text;
    }
    let shown = printer.text.char_indices().take_while(|&(offset, _)| offset < BRIEF_BYTES);
    shown.map(|(_, character)| character).chain("...".chars()).collect()
}

enum Task {
    Datum(Value),
    /// What follows an element of a list: the cdr, then `)`.
    Tail(Value),
    /// Each of these after a space, then the closing character.
    Parts(Slots, char),
    Close(char),
}

struct Printer<'a> {
    notation: &'a Notation,
    style: Style,
    labels: Labels,
    /// An atom need not be spelled out past this many characters.
    longest: usize,
    /// Whether a syntax object is shown as its datum.
    strips_syntax: bool,
    /// The next task is the last.
    tasks: Vec<Task>,
    text: String,
}

impl Printer<'_> {
    /// Works until there are `bytes` of text, or nothing is left to do.
    fn run_until(&mut self, bytes: usize) {
        while self.text.len() < bytes
            && let Some(task) = self.tasks.pop()
        {
            match task {
                Task::Datum(value) => self.start(value),
                Task::Tail(tail) => self.continue_list(tail),
                Task::Parts(parts, closing) => self.continue_parts(parts, closing),
                Task::Close(closing) => self.text.push(closing),
            }
        }
    }

    fn shown(&self, value: Value) -> Value {
        if self.strips_syntax { errors::without_wrap(value) } else { value }
    }

    /// Prints an atom, or opens a container and leaves its parts as tasks.
    fn start(&mut self, value: Value) {
        let value = self.shown(value);
        let Some(parts) = parts(value) else {
            return (self.notation.spell)(value, self.style, self.longest, &mut self.text);
        };
        if self.labels.mention(value, &mut self.text) == labels::Mention::Again {
            return;
        }
        if let Some(task) = (self.notation.open)(value, parts, self.style, &mut self.text) {
            self.tasks.push(task);
        } else if let Some(pair) = value.to::<Pair>() {
            self.text.push('(');
            self.tasks.extend([Task::Tail(pair.cdr()), Task::Datum(pair.car())]);
        } else if value.to::<Vector>().is_none() {
            self.text.push_str("#<");
            self.text.push_str(value.to().map_or("error", type_name));
            self.tasks.push(Task::Parts(parts, '>'));
        } else if let Some((first, others)) = parts.split_first() {
            self.text.push_str("#(");
            self.tasks.extend([Task::Parts(others, ')'), Task::Datum(first)]);
        } else {
            self.text.push_str("#()");
        }
    }

    fn continue_list(&mut self, tail: Value) {
        let tail = self.shown(tail);
        match tail.to::<Pair>() {
            // A label needs an opening parenthesis to stand before, so it breaks the list with a
            // dot.
            Some(pair) if !self.labels.contains(tail) => {
                self.text.push(' ');
                self.tasks.push(Task::Tail(pair.cdr()));
                self.start(pair.car());
            }
            _ if tail == Value::NULL => self.text.push(')'),
            _ => {
                self.text.push_str(" . ");
                self.tasks.push(Task::Close(')'));
                self.start(tail);
            }
        }
    }

    fn continue_parts(&mut self, parts: Slots, closing: char) {
        let Some((first, others)) = parts.split_first() else { return self.text.push(closing) };
        self.text.push(' ');
        self.tasks.push(Task::Parts(others, closing));
        self.start(first);
    }
}

fn type_name(record: Record) -> &'static str {
    bare_name(record.type_name().to().map_or("record", Symbol::name))
}

/// Record types are often named like `<point>`, and one pair of angle brackets is enough.
pub fn bare_name(name: &str) -> &str {
    name.strip_prefix('<').and_then(|name| name.strip_suffix('>')).unwrap_or(name)
}
