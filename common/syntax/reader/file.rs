//! The tokens of a source file: what a file may have that `read` does not take, and the reverse.
//!
//! A file may start with `#lang` or `#!/`, and stop at `#!eof`. It has limits on its size, and
//! characters that were surely pasted or saved wrongly are faults in it.

use super::lexer::{self, Lexeme, Lexemes};
use super::token::{self, Atom, LONGEST_FILLED_VECTOR, Mistake};
use crate::common::layout::{FIXNUM_MAX, FIXNUM_MIN};
use crate::common::syntax::datum::{Datum, Foreign, Kind};
use crate::common::syntax::lexical;
use crate::common::syntax::number::{Number, Real};
use crate::common::syntax::source::{File, Span};
use crate::common::syntax::{diagnostic::Diagnostic, symbol::Symbol};
use dashu_int::IBig;
use std::rc::Rc;

/// Bounds the memory that one file's data can take.
const MOST_TOKENS: usize = 16_000_000;
/// Converting digits takes more than linear time.
const LONGEST_WORD: usize = 1_000_000;
/// A file with more faults than this is probably not a program.
const MOST_FAULTS: usize = 100;

pub type Token = token::Token<Kind>;

/// The tokens of `file`, and the faults among them.
pub fn tokenize(file: &File, mut folds_case: bool) -> (Vec<(Span, Token)>, Vec<Diagnostic>) {
    let (mut tokens, mut faults, mut total_weight) = (Vec::new(), Vec::new(), 0);
    let (mut lexemes, mut depth) = (Lexemes::of(&file.text), 0);
    lexemes.has_chez_names = file.name.ends_with(".ss");
    while let Some((lexeme, range)) = lexemes.next() {
        let span = Span::new(file.start + range.start as u32, file.start + range.end as u32);
        let text = &file.text[range];
        if lexeme.is_space() {
            continue;
        }
        if text == "#!eof" && depth == 0 && !awaits_datum(&tokens) {
            break;
        }
        // Such a file has a zero in every word, so one fault says it all.
        if lexeme == Lexeme::Word && text.contains('\0') {
            let hint =
                "the file may be UTF-32, or UTF-16 with no byte-order mark; save it as UTF-8";
            faults.push(Diagnostic::error(span, "this text has a zero byte").hint(hint));
            break;
        }
        match checked_token(file, lexeme, text, span, &mut folds_case) {
            Ok(None) => {}
            Ok(Some(token)) => {
                depth += i32::from(lexeme.opens()) - i32::from(lexeme == Lexeme::Close);
                total_weight += weight(&token);
                tokens.push((span, token));
            }
            // A script's first line, or Racket's.
            Err(_) if text.starts_with("#!") && span.start == file.start => lexemes.skip_line(),
            Err(_) if text == "#lang" && tokens.is_empty() => lexemes.skip_line(),
            Err(fault) if faults.len() < MOST_FAULTS => faults.push(fault),
            Err(_) => break,
        }
        if total_weight > MOST_TOKENS {
            let message = format!("this file has more than the limit of {MOST_TOKENS} tokens");
            let hint =
                "each item that `#N(` declares, and each byte of a large number, counts as one";
            faults.push(Diagnostic::error(span, message).hint(hint));
            break;
        }
    }
    (tokens, faults)
}

fn awaits_datum(tokens: &[(Span, Token)]) -> bool {
    use token::Token::*;
    matches!(tokens.last(), Some((_, Abbreviation(_) | Label(_) | DatumComment)))
}

/// How many ordinary tokens this is as large as. A few characters can stand for a great deal.
fn weight(token: &Token) -> usize {
    let bytes = |integer: &IBig| size_of_val(integer.as_sign_words().1);
    let real = |real: &Real| match real {
        Real::Flonum(_) => 1,
        Real::Integer(integer) => bytes(integer),
        Real::Ratio(numerator, denominator) => bytes(numerator) + bytes(denominator),
    };
    match token {
        Token::OpenVector(Some(length)) => 1 + LONGEST_FILLED_VECTOR.min(*length as usize),
        Token::Atom(Kind::Number(number)) => match &**number {
            Number::Real(number) => real(number),
            Number::Complex(first, second) => real(first) + real(second),
        },
        _ => 1,
    }
}

fn checked_token(
    file: &File, lexeme: Lexeme, text: &str, span: Span, folds_case: &mut bool,
) -> Result<Option<Token>, Diagnostic> {
    if file.is_lossy && lexeme != Lexeme::Unfinished && text.contains(char::REPLACEMENT_CHARACTER) {
        let hint = "the file may be in a legacy encoding such as Windows-1252; save it as UTF-8";
        return Err(Diagnostic::error(span, "this text is not valid UTF-8 or UTF-16").hint(hint));
    }
    if lexeme == Lexeme::Word && text.len() > LONGEST_WORD {
        let message =
            format!("this name or number is longer than the limit of {LONGEST_WORD} bytes");
        return Err(Diagnostic::error(span, message));
    }
    if lexeme == Lexeme::Word
        && !text.starts_with('#')
        && let Some((stray, hint)) =
            text.chars().find_map(|it| Some((it, lexical::stray_advice(it)?)))
    {
        let message = format!("the character U+{:04X} cannot be part of a name", stray as u32);
        return Err(Diagnostic::error(span, message).hint(hint));
    }
    token::token(lexeme, text, folds_case, |atom| kind(atom, span))
        .map_err(|mistake| explain(mistake, text, span))
}

fn kind(atom: Atom, span: Span) -> Kind {
    match atom {
        Atom::Symbol(name) => Kind::Identifier(Symbol::new(name).into()),
        Atom::String(text) => Kind::String(text.into()),
        Atom::Char(character) => Kind::Char(character),
        Atom::Boolean(truth) => Kind::Boolean(truth),
        Atom::Small(small) => Kind::Fixnum(small.into()),
        Atom::Number(Number::Real(Real::Integer(ref integer)))
            if let Ok(fixnum @ FIXNUM_MIN..=FIXNUM_MAX) = i64::try_from(integer) =>
        {
            Kind::Fixnum(fixnum)
        }
        Atom::Number(number) => Kind::Number(Rc::new(number)),
        Atom::Eof => Kind::Foreign(Foreign::Eof),
        Atom::Broken => Kind::Foreign(Foreign::Broken),
        Atom::Void => Kind::Foreign(Foreign::Void),
        Atom::Primitive { level, name } => {
            let mut items = vec![Datum::word("$primitive").at(span)];
            items.extend(level.map(|level| Datum::integer(level.into()).at(span)));
            items.push(Datum::word(name).at(span));
            Datum::proper(span, items).kind
        }
    }
}

fn explain(mistake: Mistake, text: &str, span: Span) -> Diagnostic {
    let byte_at = |offset: usize| {
        let start = span.start + offset as u32;
        Span::new(start, start + 1)
    };
    let message = match mistake {
        Mistake::Unfinished => {
            let (what, closer) = lexer::unfinished(text);
            let hint = closer.map(|closer| format!("close it with `{closer}`"));
            let fault = Diagnostic::error(byte_at(0), format!("this {what} never ends"));
            return Diagnostic { hint, ..fault };
        }
        Mistake::Escape(offset, cause) => return Diagnostic::error(byte_at(offset), cause),
        Mistake::UnknownSyntax | Mistake::NamelessPrimitive => {
            format!("`{text}` is not Scheme syntax")
        }
        Mistake::UnknownCharacter => format!("there is no character `{text}`"),
        Mistake::LargeLabel => format!("the number in `{text}` is too large"),
        Mistake::MalformedGensym => "a gensym is two names: `#{pretty unique}`".to_owned(),
        Mistake::Number(cause) => cause,
    };
    Diagnostic::error(span, message)
}
