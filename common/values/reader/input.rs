//! Takes tokens from a port with the compiler's lexer, and makes objects of the atoms.

use super::errors::{error, unexpected_end};
use crate::common::syntax::reader::lexer::{self, Source};
use crate::common::syntax::reader::token::{Atom, Mistake, Token, token};
use crate::common::values::{ports::Input, prelude::*};
use std::borrow::Cow;

/// A port, and how names are written in it.
pub struct Characters<'a> {
    pub port: &'a mut Input,
    pub has_chez_names: bool,
}

impl Source for Characters<'_> {
    type Error = Failure;

    #[inline(always)]
    fn gather_until(&mut self, stops: impl FnMut(u8) -> bool) -> Fallible<usize> {
        self.port.gather_until(stops)
    }

    #[inline(always)]
    fn take(&mut self, count: usize) -> &[u8] {
        self.port.take(count)
    }

    fn has_chez_names(&self) -> bool {
        self.has_chez_names
    }
}

/// The next token, after any blanks, comments and directives, unless the input ends.
#[inline(always)]
pub fn next_token(input: &mut Characters) -> Fallible<Option<Token<Value>>> {
    loop {
        let mut folds_case = input.port.folds_case();
        let Some((lexeme, bytes)) = lexer::next(input)? else { return Ok(None) };
        if lexeme.is_space() {
            continue;
        }
        let text = decode(bytes);
        // A function's name would be called through `core`, which every program links whole.
        #[expect(clippy::redundant_closure)]
        match token(lexeme, &text, &mut folds_case, |atom| object(atom)) {
            Ok(None) => input.port.set_folds_case(folds_case),
            Ok(token) => return Ok(token),
            Err(mistake) => return Err(explain(mistake, &text)),
        }
    }
}

#[inline(always)]
fn decode(bytes: &[u8]) -> Cow<'_, str> {
    if bytes.iter().all(u8::is_ascii) {
        // SAFETY: ASCII is UTF-8. For a short lexeme this check is much the quicker.
        return Cow::Borrowed(unsafe { str::from_utf8_unchecked(bytes) });
    }
    String::from_utf8_lossy(bytes)
}

#[inline(always)]
fn object(atom: Atom) -> Value {
    match atom {
        Atom::Symbol(name) => Symbol::intern(name).into(),
        Atom::String(text) => Text::from_utf8(text.as_bytes()).into(),
        Atom::Char(character) => character.into(),
        Atom::Boolean(truth) => truth.into(),
        Atom::Small(small) => Value::fixnum(small.into()),
        Atom::Number(number) => number.into(),
        Atom::Eof => Value::EOF,
        Atom::Broken => Value::BROKEN,
        Atom::Void => Value::VOID,
        Atom::Primitive { level, name } => {
            let mut items = vec![Symbol::intern("$primitive").into()];
            if let Some(level) = level {
                items.push(Value::fixnum(level.into()));
            }
            items.push(Symbol::intern(name).into());
            Value::list(items.into_iter())
        }
    }
}

#[cold]
fn explain(mistake: Mistake, text: &str) -> Failure {
    let after_hash = text.strip_prefix('#').unwrap_or(text);
    let after_digits = after_hash.trim_start_matches(|it: char| it.is_ascii_digit());
    let digits = &after_hash[..after_hash.len() - after_digits.len()];
    let (cause, culprit) = match &mistake {
        Mistake::Unfinished => return unexpected_end(lexer::unfinished(text).0),
        Mistake::Escape(_, cause) => return error(cause, &[]),
        Mistake::NamelessPrimitive => return error("a name must follow #%", &[]),
        Mistake::UnknownSyntax if !digits.is_empty() && !after_digits.starts_with(['r', 'R']) => {
            ("expected = or # after a label", digits)
        }
        Mistake::UnknownSyntax => ("unknown syntax", text),
        Mistake::UnknownCharacter => ("unknown character name", &text[2..]),
        Mistake::LargeLabel => ("a label is too large", digits),
        Mistake::MalformedGensym => ("a gensym must have two names", &text[2..text.len() - 1]),
        Mistake::Number(cause) => (cause.as_str(), text),
    };
    error(format!("{cause}:"), &[Text::from(culprit).into()])
}
