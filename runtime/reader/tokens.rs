//! Cuts a port's bytes into tokens, looking at most one byte past each.
//!
//! All punctuation is ASCII, which UTF-8 never uses inside another character. So tokens are found
//! among bytes, and decoded afterwards.

use super::errors::{error, unexpected_end};
use crate::failure::{Failure, Fallible};
use crate::objects::Text;
use crate::ports::Input;
use crate::shared::lexical;
use crate::shared::number::Number;
use crate::symbols::Symbol;
use crate::value::Value;
use std::borrow::Cow;

pub enum Token {
    Atom(Value),
    Open(Shape, Bracket),
    Close(Bracket),
    Dot,
    /// `'` or one of its kin, with the keyword that it stands for.
    Abbreviation(&'static str),
    /// `#n=`, with `n` as a fixnum.
    Label(Value),
    /// `#n#`
    Reference(Value),
    /// `#;`
    DatumComment,
    End,
}

#[derive(Clone, Copy)]
pub enum Shape {
    List,
    Vector,
    Bytevector,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Bracket {
    Round,
    Square,
}

impl Bracket {
    pub fn closing(self) -> char {
        if self == Self::Round { ')' } else { ']' }
    }
}

fn is_blank(byte: u8) -> bool {
    matches!(byte, b' ' | b'\t'..=b'\r')
}

fn is_delimiter(byte: u8) -> bool {
    is_blank(byte) || matches!(byte, b'(' | b')' | b'[' | b']' | b'"' | b';' | b'|')
}

/// The next token, after any blanks, comments and directives.
pub fn next(input: &mut Input) -> Fallible<Token> {
    loop {
        let Some(first) = input.peek_byte()? else {
            return Ok(Token::End);
        };
        if !is_delimiter(first) && !matches!(first, b'#' | b'\'' | b'`' | b',') {
            let folds = input.folds_case();
            return number_or_symbol(&word(input)?, folds);
        }
        input.take(1);
        return Ok(match first {
            b'(' => Token::Open(Shape::List, Bracket::Round),
            b'[' => Token::Open(Shape::List, Bracket::Square),
            b')' => Token::Close(Bracket::Round),
            b']' => Token::Close(Bracket::Square),
            b'\'' => Token::Abbreviation("quote"),
            b'`' => Token::Abbreviation("quasiquote"),
            b',' => Token::Abbreviation(if input.skip(b'@')? {
                "unquote-splicing"
            } else {
                "unquote"
            }),
            b'"' => {
                Token::Atom(Text::from_utf8(quoted(input, b'"', "a string")?.as_bytes()).into())
            }
            b'|' => Token::Atom(Symbol::intern(&quoted(input, b'|', "a symbol")?).into()),
            b'#' => match after_hash(input)? {
                Some(token) => token,
                None => continue,
            },
            b';' => {
                let length = input.gather_until(|byte| byte == b'\n' || byte == b'\r')?;
                input.take(length);
                continue;
            }
            _blank => continue,
        });
    }
}

fn decode(bytes: &[u8]) -> Cow<'_, str> {
    // The strict check is much the quicker of the two.
    str::from_utf8(bytes).map_or_else(|_| String::from_utf8_lossy(bytes), Cow::Borrowed)
}

/// Everything up to the next delimiter.
fn word(input: &mut Input) -> Fallible<Cow<'_, str>> {
    let length = input.gather_until(is_delimiter)?;
    Ok(decode(input.take(length)))
}

fn number_or_symbol(word: &str, folds_case: bool) -> Fallible<Token> {
    if word == "." {
        return Ok(Token::Dot);
    }
    Ok(Token::Atom(match number(word)? {
        Some(number) => number,
        None if folds_case => Symbol::intern(&lexical::fold_case(word)).into(),
        None => Symbol::intern(word).into(),
    }))
}

fn number(word: &str) -> Fallible<Option<Value>> {
    if let Ok(small) = word.parse::<i32>() {
        return Ok(Some(Value::fixnum(small.into())));
    }
    let number = Number::parse(word, 10).map_err(|cause| complaint(&cause, word))?;
    Ok(number.map(Value::from))
}

fn complaint(cause: &str, text: &str) -> Failure {
    error(format!("{cause}:"), &[Text::from(text).into()])
}

/// The text before the closing `quote`, which is consumed too.
fn quoted<'a>(input: &'a mut Input, quote: u8, what: &str) -> Fallible<Cow<'a, str>> {
    let (mut is_escaped, mut is_verbatim) = (false, true);
    let length = input.gather_until(|byte| {
        let closes = byte == quote && !is_escaped;
        is_escaped = byte == b'\\' && !is_escaped;
        is_verbatim &= byte != b'\\' && byte != b'\r';
        closes
    })?;
    if input.gather(length + 1)? == length {
        input.take(length);
        return Err(unexpected_end(what));
    }
    let body = decode(&input.take(length + 1)[..length]);
    if is_verbatim {
        return Ok(body);
    }
    let text = if quote == b'|' {
        lexical::unescape_symbol(&body)
    } else {
        lexical::unescape(&body)
    };
    text.map(Cow::Owned).map_err(|(_, cause)| error(cause, &[]))
}

/// What follows `#`. Block comments and directives make no token.
fn after_hash(input: &mut Input) -> Fallible<Option<Token>> {
    Ok(if input.skip(b'(')? {
        Some(Token::Open(Shape::Vector, Bracket::Round))
    } else if input.skip(b'\\')? {
        Some(Token::Atom(character(input)?.into()))
    } else if input.skip(b';')? {
        Some(Token::DatumComment)
    } else if input.skip(b'|')? {
        skip_block_comment(input)?;
        None
    } else if input.peek_byte()?.is_some_and(|byte| byte.is_ascii_digit()) {
        Some(label(input)?)
    } else {
        hash_word(input)?
    })
}

fn hash_word(input: &mut Input) -> Fallible<Option<Token>> {
    let word = format!("#{}", word(input)?);
    Ok(match word.to_ascii_lowercase().as_str() {
        "#t" | "#true" => Some(Token::Atom(Value::TRUE)),
        "#f" | "#false" => Some(Token::Atom(Value::FALSE)),
        "#u8" if input.skip(b'(')? => Some(Token::Open(Shape::Bytevector, Bracket::Round)),
        directive @ ("#!fold-case" | "#!no-fold-case") => {
            input.set_folds_case(directive == "#!fold-case");
            None
        }
        _ => Some(Token::Atom(
            number(&word)?.ok_or_else(|| complaint("unknown syntax", &word))?,
        )),
    })
}

fn character(input: &mut Input) -> Fallible<char> {
    let first = input
        .read_char()?
        .ok_or_else(|| unexpected_end("a character"))?;
    // No name starts with a delimiter, so `#\(` ends there whatever follows.
    if u8::try_from(first).is_ok_and(is_delimiter) || input.peek_byte()?.is_none_or(is_delimiter) {
        return Ok(first);
    }
    let name = format!("{first}{}", word(input)?);
    let name = if input.folds_case() {
        lexical::fold_case(&name)
    } else {
        name
    };
    lexical::char_named(&name).ok_or_else(|| complaint("unknown character name", &name))
}

fn label(input: &mut Input) -> Fallible<Token> {
    let length = input.gather_until(|byte| !byte.is_ascii_digit())?;
    let digits = decode(input.take(length)).into_owned();
    let number: u32 = digits
        .parse()
        .map_err(|_| complaint("a label is too large", &digits))?;
    match input.read_byte()? {
        Some(b'=') => Ok(Token::Label(Value::fixnum(number.into()))),
        Some(b'#') => Ok(Token::Reference(Value::fixnum(number.into()))),
        _ => Err(complaint("expected = or # after a label", &digits)),
    }
}

fn skip_block_comment(input: &mut Input) -> Fallible<()> {
    let mut depth: usize = 1;
    while depth > 0 {
        match input
            .read_byte()?
            .ok_or_else(|| unexpected_end("a comment"))?
        {
            b'#' if input.skip(b'|')? => depth += 1,
            b'|' if input.skip(b'#')? => depth -= 1,
            _ => {}
        }
    }
    Ok(())
}
