//! Reads one datum from the front of a text, as the interpreter's `read` must.

use super::lexer::{Lexeme, Lexemes};
use super::{DEEPEST_PROGRAM, read};
use crate::common::syntax::datum::Datum;
use crate::common::syntax::encoding::Decoded;
use crate::common::syntax::source::Sources;

/// The first datum, if there is one, and how many bytes it uses up. `None` if it is malformed.
pub fn read_first(text: &str) -> Option<(Option<Datum>, usize)> {
    let (mut depth, mut wanted) = (0_usize, 1);
    let last = Lexemes::of(text).find(|&(lexeme, _)| {
        match lexeme {
            _ if lexeme.opens() => depth += 1,
            Lexeme::Close if depth > 1 => depth -= 1,
            Lexeme::Close => (depth, wanted) = (0, wanted - 1),
            _ if depth > 0 || lexeme.is_space() => {}
            Lexeme::Abbreviation | Lexeme::Label => {}
            Lexeme::DatumComment => wanted += 1,
            _ => wanted -= 1,
        }
        wanted == 0
    });
    let end = last.map_or(text.len(), |(_, range)| range.end);
    let mut sources = Sources::default();
    let file = sources.add("", Decoded { text: text[..end].to_owned(), is_lossy: false }).ok()?;
    Some((read(file, DEEPEST_PROGRAM, false).ok()?.pop(), end))
}
