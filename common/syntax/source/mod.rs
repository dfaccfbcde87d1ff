//! The text of every file in a compilation, and positions in it.

mod blame;

use crate::common::syntax::{encoding::Decoded, symbol::Symbol};
pub use blame::Blame;
use serde::{Deserialize, Serialize};
use std::path::Path;

/// The files of the standard library lie from here up, and the user's below.
const LIBRARY_START: u32 = 1 << 31;
/// The most text that one compilation takes from the user.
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
    line_starts: Vec<u32>,
}

/// Lines and columns count from 1, and columns count characters.
pub struct Position<'a> {
    pub file: &'a File,
    pub line: usize,
    pub column: usize,
}

impl File {
    pub fn span(&self) -> Span {
        Span::new(self.start, self.start + self.text.len() as u32)
    }

    pub fn position(&self, at: u32) -> Position<'_> {
        let offset = (at - self.start) as usize;
        let line = self.line_starts.partition_point(|&start| start as usize <= offset);
        let column = 1 + self.text[self.line_starts[line - 1] as usize..offset].chars().count();
        Position { file: self, line, column }
    }
}

#[derive(Default)]
pub struct Sources {
    user: Vec<File>,
    library: Vec<File>,
    inlinings: Vec<Inlining>,
    /// Boxed, because some errors carry their `Sources`.
    pub blame: Box<blame::Blames>,
}

impl Sources {
    /// Adds one of the user's files, unless that makes too much text.
    pub fn add(&mut self, name: &str, decoded: Decoded) -> Result<&File, String> {
        let length = self.user.last().map_or(0, |last| last.span().end as usize);
        if length + decoded.text.len() > MOST_SOURCE_BYTES {
            let megabytes = MOST_SOURCE_BYTES >> 20;
            return Err(format!("the program is longer than the limit of {megabytes} MB"));
        }
        Ok(push(&mut self.user, 1, name, decoded))
    }

    pub fn add_library(&mut self, name: &str, text: &str) -> &File {
        let decoded = Decoded { text: text.to_owned(), is_lossy: false };
        push(&mut self.library, LIBRARY_START, name, decoded)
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
    }

    pub fn user_files(&self) -> &[File] {
        &self.user
    }
}

fn push<'a>(files: &'a mut Vec<File>, first: u32, name: &str, decoded: Decoded) -> &'a File {
    let Decoded { text, is_lossy } = decoded;
    let start = files.last().map_or(first, |last| last.span().end + 1);
    let line_starts =
        std::iter::once(0).chain(text.match_indices('\n').map(|(at, _)| at as u32 + 1)).collect();
    files.push_mut(File { name: name.to_owned(), text, is_lossy, start, line_starts })
}
