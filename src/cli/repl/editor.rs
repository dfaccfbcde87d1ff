//! Reads entries from the terminal, with editing, history, bracket matching and completion.

use crate::cli::output::print;
use rustyline::completion::Completer;
use rustyline::error::ReadlineError;
use rustyline::highlight::{CmdKind, Highlighter};
use rustyline::hint::Hinter;
use rustyline::history::DefaultHistory;
use rustyline::validate::{ValidationContext, ValidationResult, Validator};
use rustyline::{CompletionType, Config, Context, Helper};
use schist::common::syntax::reader::entry::Entry;
use std::borrow::Cow;
use std::cell::Cell;
use std::path::PathBuf;

pub struct Editor {
    lines: rustyline::Editor<Scheme, DefaultHistory>,
    history: Option<PathBuf>,
}

#[derive(Default)]
struct Scheme {
    names: Vec<String>,
    /// Whether the entry is being drawn for the last time.
    is_entered: Cell<bool>,
}

impl Editor {
    /// There is none on a terminal that cannot move its cursor.
    pub fn new(history: Option<PathBuf>) -> Option<Self> {
        let kind = std::env::var("TERM").unwrap_or_default().to_ascii_lowercase();
        if ["dumb", "emacs", "cons25"].contains(&kind.as_str()) {
            return None;
        }
        let config = Config::builder().completion_type(CompletionType::List);
        let config = config.max_history_size(1000).ok()?.build();
        let mut lines = rustyline::Editor::with_config(config).ok()?;
        lines.set_helper(Some(Scheme::default()));
        // The REPL works without a history, so neither reading nor writing it can fail.
        _ = history.as_ref().map(|path| lines.load_history(path));
        Some(Self { lines, history })
    }

    /// The next entry, or nothing at the end of input. Ctrl-C starts the entry again.
    pub fn read<'a>(&mut self, names: impl Iterator<Item = &'a str>) -> Option<String> {
        let known = &mut self.lines.helper_mut()?.names;
        *known = names.chain([",emit", ",expand", ",help", ",quit"]).map(str::to_owned).collect();
        known.sort();
        known.dedup();
        self.find_empty_line();
        loop {
            match self.lines.readline("> ") {
                Ok(entry) => {
                    _ = self.lines.add_history_entry(&entry);
                    _ = self.history.as_ref().map(|path| self.lines.append_history(path));
                    return Some(entry + "\n");
                }
                Err(ReadlineError::Interrupted) => {}
                Err(ReadlineError::Io(error))
                    if error.kind() == std::io::ErrorKind::InvalidData => {}
                Err(_) => return None,
            }
        }
    }

    /// The prompt erases its line, where a command may have left its output. A whole row of spaces
    /// wraps round only if it has. Asking where the cursor is would mix with what is typed ahead.
    fn find_empty_line(&mut self) {
        if let Some((columns, _)) = self.lines.dimensions() {
            _ = print(&(" ".repeat(columns.into()) + "\r"));
        }
    }
}

impl Helper for Scheme {}

impl Hinter for Scheme {
    type Hint = String;
}

impl Completer for Scheme {
    type Candidate = String;

    fn complete(
        &self, line: &str, cursor: usize, _: &Context,
    ) -> rustyline::Result<(usize, Vec<String>)> {
        let ends_name = |it: char| it.is_ascii_whitespace() || "()[]'`\"".contains(it);
        let start = line[..cursor].rfind(ends_name).map_or(0, |at| at + 1);
        if start == cursor {
            return Ok((cursor, vec!["  ".to_owned()]));
        }
        let names = self.names.iter().filter(|name| name.starts_with(&line[start..cursor]));
        Ok((start, names.cloned().collect()))
    }
}

impl Validator for Scheme {
    fn validate(&self, context: &mut ValidationContext) -> rustyline::Result<ValidationResult> {
        Ok(match Entry::of(context.input()).is_unfinished {
            true => ValidationResult::Incomplete,
            false => ValidationResult::Valid(None),
        })
    }
}

impl Highlighter for Scheme {
    /// Shows the partner of the bracket before the cursor, or else of the one under it.
    fn highlight<'a>(&self, line: &'a str, cursor: usize) -> Cow<'a, str> {
        let pairs = Entry::of(line).pairs;
        let before = pairs.iter().find(|pair| pair.1 + 1 == cursor).map(|pair| pair.0);
        let under = || pairs.iter().find(|pair| pair.0 == cursor).map(|pair| pair.1);
        match before.or_else(under).filter(|_| !self.is_entered.get()) {
            Some(at) => {
                format!("{}\x1b[7m{}\x1b[0m{}", &line[..at], &line[at..=at], &line[at + 1..]).into()
            }
            None => line.into(),
        }
    }

    fn highlight_char(&self, _: &str, _: usize, kind: CmdKind) -> bool {
        self.is_entered.set(kind == CmdKind::ForcedRefresh);
        true
    }
}
