//! The text of every file in a compilation, and positions in it.

mod blame;

use crate::common::collections::HashSet;
use crate::common::syntax::{encoding::Decoded, symbol::Symbol};
pub use blame::Blame;
use serde::{Deserialize, Serialize};
use std::path::Path;

/// The files of the standard library lie from here up, and the user's below.
const LIBRARY_START: u32 = 1 << 31;
/// The user's files end before this. The parts of the forms that `eval` is given lie from here up.
pub const FILES_END: u32 = 1 << 30;
/// The most text that one compilation takes from the user, and the most in a file that is loaded.
pub const MOST_SOURCE_BYTES: usize = 64 << 20;

/// A range of bytes, counted as if all files were laid end to end.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Span {
    pub start: u32,
    pub end: u32,
    /// If this code has been inlined, the number of that [`Inlining`]. Otherwise zero.
    pub inlining: u32,
}

impl Span {
    /// The span of something that comes from no text.
    pub const NONE: Self = Self::new(0, 0);
    /// The span of code whose errors are its caller's fault, like the library's.
    pub const BUILT_IN: Self = Self::new(LIBRARY_START, LIBRARY_START);

    pub const fn new(start: u32, end: u32) -> Self {
        Self { start, end, inlining: 0 }
    }

    pub fn is_library(self) -> bool {
        self.start >= LIBRARY_START
    }

    /// Whether this is library code that is still where the library put it.
    pub fn stays_in_library(self) -> bool {
        self.is_library() && self.inlining == 0
    }
}

/// A call that was replaced by the procedure's body. A backtrace still shows it.
#[derive(Clone, Copy)]
pub struct Inlining {
    pub call: Span,
    /// `None` at the top level.
    pub caller: Option<Symbol>,
    pub callee: Symbol,
}

#[derive(Clone, Serialize, Deserialize)]
pub struct File {
    pub name: String,
    pub text: String,
    /// Whether U+FFFD in the text stands for bytes that were not UTF-8.
    pub is_lossy: bool,
    /// The position of the first byte.
    pub start: u32,
    /// How many lines came before it, if it is part of a longer text.
    lines_before: usize,
    line_starts: Vec<u32>,
    /// Then a column need not be counted.
    is_ascii: bool,
}

/// Lines and columns count from 1, and columns count characters.
pub struct Position<'a> {
    pub file: &'a File,
    pub line: usize,
    pub column: usize,
}

impl File {
    fn new(name: &str, Decoded { text, is_lossy }: Decoded, start: u32) -> Self {
        let breaks = text.match_indices('\n').map(|(at, _)| at as u32 + 1);
        let (line_starts, is_ascii) = (std::iter::once(0).chain(breaks).collect(), text.is_ascii());
        Self {
            name: name.to_owned(),
            text,
            is_lossy,
            start,
            lines_before: 0,
            line_starts,
            is_ascii,
        }
    }

    pub fn span(&self) -> Span {
        Span::new(self.start, self.start + self.text.len() as u32)
    }

    pub fn position(&self, at: u32) -> Position<'_> {
        let offset = (at - self.start) as usize;
        let line = self.line_starts.partition_point(|&start| start as usize <= offset);
        let before = &self.text.as_bytes()[self.line_starts[line - 1] as usize..offset];
        let is_first = |byte: &&u8| **byte >> 6 != 0b10;
        let column =
            if self.is_ascii { before.len() } else { before.iter().filter(is_first).count() };
        Position { file: self, line: self.lines_before + line, column: 1 + column }
    }
}

#[derive(Default)]
pub struct Sources {
    /// In order of position.
    user: Vec<File>,
    user_bytes: usize,
    /// Where the next file goes, if files come and go, as in a running program.
    next: Option<u32>,
    library: Vec<File>,
    inlinings: Vec<Inlining>,
    /// Boxed, because some errors carry their `Sources`.
    pub blame: Box<blame::Blames>,
}

impl Sources {
    /// For a running program, which may read any amount in all.
    pub fn of_running_program() -> Self {
        Self { next: Some(1), ..Self::default() }
    }

    /// Adds one of the user's files, unless that makes too much text.
    pub fn add(&mut self, name: &str, decoded: Decoded) -> Result<&File, String> {
        let (end, length) = (self.user.last().map_or(0, |it| it.span().end), decoded.text.len());
        if length + self.next.map_or(end as usize, |_| 0) > MOST_SOURCE_BYTES {
            let megabytes = MOST_SOURCE_BYTES >> 20;
            return Err(format!("the program is longer than the limit of {megabytes} MB"));
        }
        let mut start = end + 1;
        if let Some(next) = self.next {
            // Going on from the last leaves a stale span with no file for as long as can be.
            let room =
                self.room_from(next, length as u32).or_else(|| self.room_from(1, length as u32));
            start = room.ok_or("the files that are still in use have 1 GB of text")?;
            self.next = Some(start + length as u32 + 1);
        }
        self.user_bytes += length;
        let index = self.user.partition_point(|file| file.start < start);
        Ok(self.user.insert_mut(index, File::new(name, decoded, start)))
    }

    /// The first position from `start` on where a file of this `length` fits.
    fn room_from(&self, mut start: u32, length: u32) -> Option<u32> {
        for file in &self.user[self.user.partition_point(|file| file.span().end < start)..] {
            if file.start > start + length {
                break;
            }
            start = file.span().end + 1;
        }
        (start + length < FILES_END).then_some(start)
    }

    /// Has the user's file that starts at `start` count its lines from `first`.
    pub fn number_lines(&mut self, start: u32, first: usize) {
        let index = self.user.partition_point(|file| file.start < start);
        self.user[index].lines_before = first.saturating_sub(1);
    }

    /// Takes out the user's files that have these `starts`.
    pub fn remove(&mut self, starts: &HashSet<u32>) {
        self.user.retain(|file| !starts.contains(&file.start));
        self.count_bytes();
    }

    fn count_bytes(&mut self) {
        self.user_bytes = self.user.iter().map(|file| file.text.len()).sum();
    }

    /// How much text the user's files have.
    pub fn user_bytes(&self) -> usize {
        self.user_bytes
    }

    pub fn add_library(&mut self, name: &str, text: &str) -> &File {
        let decoded = Decoded { text: text.to_owned(), is_lossy: false };
        let start = self.library.last().map_or(LIBRARY_START, |last| last.span().end + 1);
        self.library.push_mut(File::new(name, decoded, start))
    }

    pub fn file(&self, span: Span) -> Option<&File> {
        let files = if span.is_library() { &self.library } else { &self.user };
        let latest = files[..files.partition_point(|file| file.start <= span.start)].last();
        latest.filter(|file| span.start <= file.span().end)
    }

    /// The path of the file that `span` is in.
    pub fn path(&self, span: Span) -> Option<&Path> {
        Some(Path::new(&self.file(span)?.name))
    }

    pub fn position(&self, span: Span) -> Option<Position<'_>> {
        Some(self.file(span)?.position(span.start))
    }

    /// Gives the inlining's number, which is never zero.
    pub fn add_inlining(&mut self, inlining: Inlining) -> u32 {
        self.inlinings.push(inlining);
        self.inlinings.len() as u32
    }

    pub fn inlining(&self, number: u32) -> &Inlining {
        &self.inlinings[number as usize - 1]
    }

    /// The part that the code at `span`, and the calls that it was inlined at, play in naming an
    /// error.
    pub fn blame_at(&self, mut span: Span) -> Blame {
        let mut blame = self.blame.at(span);
        while blame.defers && span.inlining != 0 {
            span = self.inlining(span.inlining).call;
            blame = blame.within(self.blame.at(span));
        }
        blame
    }

    /// How many of the user's files there are, and how many of the library's.
    pub fn counts(&self) -> (usize, usize) {
        (self.user.len(), self.library.len())
    }

    /// Takes out the files that have been added since there were these `counts`.
    pub fn truncate(&mut self, (user, library): (usize, usize)) {
        self.user.truncate(user);
        self.library.truncate(library);
        *self.blame = blame::Blames::default();
        self.count_bytes();
    }

    /// Copies of those files.
    pub fn files_since(&self, (user, library): (usize, usize)) -> Vec<File> {
        [&self.user[user..], &self.library[library..]].concat()
    }

    /// Adds `files` from other sources, in which they follow those that these have.
    pub fn adopt(&mut self, files: Vec<File>) {
        for file in files {
            if file.span().is_library() { &mut self.library } else { &mut self.user }.push(file);
        }
        self.count_bytes();
    }

    pub fn user_files(&self) -> &[File] {
        &self.user
    }
}
