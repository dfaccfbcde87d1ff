//! Reads one datum from the front of a text, as the interpreter's `read` must.

use super::lexer::{Token, tokenize};
use super::{DEEPEST_PROGRAM, read};
use crate::common::syntax::datum::Datum;
use crate::common::syntax::encoding::Decoded;
use crate::common::syntax::source::{File, Sources, Span};

/// How many bytes are looked at first. That doubles until they hold a whole datum.
const FIRST_WINDOW: usize = 32;

/// The first datum, if there is one, and how many bytes it uses up. `None` if it is malformed.
pub fn read_first(text: &str) -> Option<(Option<Datum>, usize)> {
    let mut end = 0;
    while end < text.len() {
        // Ending at a space cuts no word short.
        end = text.ceil_char_boundary(2 * end + FIRST_WINDOW);
        end += text[end..].find(char::is_whitespace).unwrap_or(text.len() - end);
        let found = as_file(&text[..end], |file| {
            let (tokens, faults) = tokenize(file, false);
            let last = end_of_first(&tokens)?;
            let is_whole = faults.iter().all(|fault| fault.span.start >= last);
            is_whole.then_some((last - file.start) as usize)
        });
        if let Some(found) = found {
            end = found;
            break;
        }
    }
    let mut data = as_file(&text[..end], |file| read(file, DEEPEST_PROGRAM, false).ok())?;
    Some((data.pop(), end))
}

fn as_file<T>(text: &str, work: impl FnOnce(&File) -> Option<T>) -> Option<T> {
    let (text, is_lossy) = (text.to_owned(), false);
    work(Sources::default().add("", Decoded { text, is_lossy }).ok()?)
}

fn end_of_first(tokens: &[(Span, Token)]) -> Option<u32> {
    let (mut depth, mut wanted) = (0_usize, 1);
    for (span, token) in tokens {
        match token {
            Token::Open | Token::OpenSquare | Token::OpenVector(_) | Token::OpenBytevector => {
                depth += 1
            }
            Token::DatumComment if depth == 0 => wanted += 1,
            Token::Close | Token::CloseSquare if depth > 1 => depth -= 1,
            Token::Atom(_) if depth > 0 => {}
            Token::Close | Token::CloseSquare | Token::Atom(_) => (depth, wanted) = (0, wanted - 1),
            _ => {}
        }
        if wanted == 0 {
            return Some(span.end);
        }
    }
    None
}
