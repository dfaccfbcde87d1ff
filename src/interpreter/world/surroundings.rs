//! All of the outside world that an interpreted program has: its standard input and output.

use super::Word;
use crate::common::{collections::HashSet, loader::read_source, values::gensyms::Gensyms};
use std::cell::{Cell, OnceCell, RefCell};
use std::num::IntErrorKind;

const MOST_COMPLAINT_BYTES: usize = 8 << 10;

/// Standard input, which every run must find the same. By default it is the compiler's own, which
/// is not read until a program asks for it.
#[derive(Default)]
pub struct Input(OnceCell<Vec<u8>>);

impl Input {
    pub fn of(bytes: Vec<u8>) -> Self {
        Self(bytes.into())
    }

    /// Input that cannot be read looks as if it has ended.
    fn bytes(&self) -> &[u8] {
        self.0.get_or_init(|| read_source(std::io::stdin()).unwrap_or_default())
    }

    /// The input, or nothing if no run has asked for it.
    pub fn so_far(&self) -> &[u8] {
        self.0.get().map_or(&[], Vec::as_slice)
    }
}

/// What the services of one run share, beyond memory.
pub struct Surroundings<'a> {
    input: &'a Input,
    bytes_read: Cell<usize>,
    output: RefCell<Vec<u8>>,
    complaints: RefCell<Vec<u8>>,
    pub(super) gensyms: Gensyms,
    /// The messages of the errors that the interpreter has worded itself.
    pub(super) wordings: HashSet<Word>,
    /// See [`Behaviour::caveat`](crate::interpreter::Behaviour::caveat).
    pub caveat: Cell<Option<&'static str>>,
}

impl<'a> Surroundings<'a> {
    pub(super) fn new(input: &'a Input) -> Self {
        Self {
            input,
            bytes_read: Cell::new(0),
            output: RefCell::default(),
            complaints: RefCell::default(),
            // Every run must name them alike.
            gensyms: Gensyms::with_origin("run".to_owned().into()),
            wordings: HashSet::default(),
            caveat: Cell::new(None),
        }
    }

    pub(super) fn read(&self, into: &[Cell<u8>]) -> usize {
        let unread = &self.input.bytes()[self.bytes_read.get()..];
        for (cell, &byte) in into.iter().zip(unread) {
            cell.set(byte);
        }
        let count = into.len().min(unread.len());
        self.bytes_read.set(self.bytes_read.get() + count);
        count
    }

    /// The next integer, as C's `scanf` finds it.
    pub(super) fn read_integer(&self) -> Option<i64> {
        let unread = self.input.bytes()[self.bytes_read.get()..].trim_ascii_start();
        let sign = usize::from(matches!(unread.first()?, b'-' | b'+'));
        let length = sign + unread[sign..].iter().take_while(|it| it.is_ascii_digit()).count();
        self.bytes_read.set(self.input.bytes().len() - unread.len() + length);
        match str::from_utf8(&unread[..length]).ok()?.parse::<i64>() {
            Err(error) if *error.kind() == IntErrorKind::PosOverflow => Some(i64::MAX),
            Err(error) if *error.kind() == IntErrorKind::NegOverflow => Some(i64::MIN),
            parsed => parsed.ok(),
        }
    }

    pub fn print(&self, text: &str) {
        self.output.borrow_mut().extend(text.bytes());
    }

    pub(super) fn write(&self, bytes: &[Cell<u8>]) {
        self.output.borrow_mut().extend(bytes.iter().map(Cell::get));
    }

    /// Only the start of standard error is kept.
    pub(super) fn complain(&self, bytes: &[Cell<u8>]) {
        let room = MOST_COMPLAINT_BYTES - self.complaints.borrow().len();
        self.complaints.borrow_mut().extend(bytes.iter().take(room).map(Cell::get));
    }

    pub fn complaints(&self) -> String {
        String::from_utf8_lossy(&self.complaints.borrow()).into_owned()
    }

    pub fn output(&self) -> String {
        String::from_utf8_lossy(&self.output.borrow()).into_owned()
    }

    pub fn output_bytes(&self) -> usize {
        self.output.borrow().len()
    }

    /// An executable names the procedure that the program called, and a dump does not say which.
    pub(super) fn note_use_of_wording(&self) {
        self.caveat.set(Some("the name in an error's message"));
    }
}
