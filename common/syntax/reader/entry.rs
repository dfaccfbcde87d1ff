//! Finds the brackets of an entry that is still being typed, and so need not be well formed.

use super::lexer::{Lexeme, Lexemes};

#[derive(Default)]
pub struct Entry {
    /// The offsets of each opening bracket and its partner.
    pub pairs: Vec<(usize, usize)>,
    /// Whether a list, string, name or comment is still open at the end, or a quote has no datum.
    pub is_unfinished: bool,
}

impl Entry {
    pub fn of(text: &str) -> Self {
        let (mut entry, mut open) = (Self::default(), Vec::new());
        for (lexeme, range) in Lexemes::of(text).filter(|(lexeme, _)| !lexeme.is_space()) {
            if lexeme.opens() {
                open.push(range.end - 1);
            } else if lexeme == Lexeme::Close
                && let Some(opener) = open.pop()
            {
                entry.pairs.push((opener, range.start));
            }
            entry.is_unfinished =
                !open.is_empty() || matches!(lexeme, Lexeme::Abbreviation | Lexeme::Unfinished);
        }
        entry
    }
}
