//! The programs that a pass is graded on.

use crate::common::syntax::reader::lexer::{Lexeme, Lexemes};
use crate::passes::options::Dialect;
use include_dir::{Dir, File, include_dir};
use std::path::{Path, PathBuf};

/// Those at the top are in the course's Scheme, or must be refused by its `parse-scheme`. Each
/// folder has more, in one other dialect.
static BUILT_IN: Dir = include_dir!("$CARGO_MANIFEST_DIR/teaching/programs");

/// How many programs are generated, unless a teacher says.
pub const USUAL_GENERATED: u16 = 40;

/// How the name of a program starts, if it is meant to be refused.
pub const TO_REFUSE: &str = "refuse";

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Author {
    Schist,
    Generator,
    Teacher,
    /// Of the compiler that is being graded.
    Student,
}

#[derive(Clone)]
pub struct Sample {
    pub name: String,
    pub author: Author,
    pub source: Vec<u8>,
    /// Its standard input.
    pub input: Vec<u8>,
    /// Where its libraries are looked for.
    pub library_folders: Vec<PathBuf>,
}

impl Sample {
    pub fn new(name: &str, author: Author, source: &[u8]) -> Self {
        let (input, library_folders) = Default::default();
        Self { name: name.to_owned(), author, source: source.to_vec(), input, library_folders }
    }

    /// What a comment such as `;; input: 1 2` in a built-in program says.
    pub fn noted(&self, topic: &str) -> Option<String> {
        let text = String::from_utf8_lossy(&self.source);
        let comments =
            text.lines().filter_map(|line| line.strip_prefix(";; ").or(line.strip_prefix("# ")));
        comments
            .filter_map(|it| it.strip_prefix(topic)?.strip_prefix(": "))
            .map(str::to_owned)
            .next()
    }

    pub fn is_to_refuse(&self) -> bool {
        Path::new(&self.name)
            .file_name()
            .is_some_and(|it| it.to_string_lossy().starts_with(TO_REFUSE))
    }
}

/// In the order of their names.
pub fn built_in(dialect: Dialect) -> Vec<Sample> {
    let own = BUILT_IN.get_dir(dialect.name()).into_iter().flat_map(Dir::files);
    let of_course = BUILT_IN.files().filter(|_| dialect.has_courses_programs());
    let each = own.chain(of_course).map(sample);
    // Scheme has a meaning for much that the course refuses.
    let mut samples =
        Vec::from_iter(each.filter(|it| dialect != Dialect::Scheme || !it.is_to_refuse()));
    samples.sort_by(|one, other| one.name.cmp(&other.name));
    samples
}

/// Those for the Python edition of Essentials of Compilation.
pub fn in_python() -> Vec<Sample> {
    BUILT_IN.get_dir("python").into_iter().flat_map(Dir::files).map(sample).collect()
}

fn sample(file: &File) -> Sample {
    let name = file.path().file_name().unwrap_or_default().to_string_lossy();
    let sample = Sample::new(&name, Author::Schist, file.contents());
    Sample { input: sample.noted("input").unwrap_or_default().into(), ..sample }
}

pub fn without_comments(source: &str) -> String {
    let (mut text, mut copied) = (String::new(), 0);
    for (lexeme, range) in Lexemes::of(source) {
        if matches!(lexeme, Lexeme::LineComment | Lexeme::BlockComment) {
            text += &source[copied..range.start];
            text.push(' ');
            copied = range.end;
        }
    }
    (text + &source[copied..]).trim_start().to_owned()
}
