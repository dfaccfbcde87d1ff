//! Cuts a port's bytes into tokens, looking one byte past each, or one word if that is a bar.
//!
//! All punctuation is ASCII, which UTF-8 never uses inside another character. So tokens are found
//! among bytes, and decoded afterwards.

use super::errors::{error, unexpected_end};
use crate::common::syntax::lexical;
use crate::common::syntax::number::Number;
use crate::failure::{Failure, Fallible};
use crate::objects::Text;
use crate::ports::Input;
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

#[inline]
fn is_delimiter(byte: u8) -> bool {
    // A table, since a chain of comparisons is mispredicted in nearly every word.
    const DELIMITERS: [bool; 256] = {
        let (mut table, mut rest) = ([false; 256], b" \t\n\x0B\x0C\r()[]\";|".as_slice());
        while let [first, others @ ..] = rest {
            table[*first as usize] = true;
            rest = others;
        }
        table
    };
    DELIMITERS[usize::from(byte)]
}

/// The next token, after any blanks, comments and directives.
pub fn next(input: &mut Input) -> Fallible<Token> {
    loop {
        let Some(first) = input.peek_byte()? else {
            return Ok(Token::End);
        };
        if !is_delimiter(first) && !matches!(first, b'#' | b'\'' | b'`' | b',') {
            return bare_word(input);
        }
        input.take(1);
        return Ok(match first {
            b'(' => Token::Open(Shape::List, Bracket::Round),
            b'[' => Token::Open(Shape::List, Bracket::Square),
            b')' => Token::Close(Bracket::Round),
            b']' => Token::Close(Bracket::Square),
            b'\'' => Token::Abbreviation("quote"),
            b'`' => Token::Abbreviation("quasiquote"),
            b',' => {
                Token::Abbreviation(if input.skip(b'@')? { "unquote-splicing" } else { "unquote" })
            }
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

/// A number, a dot, or a symbol without bars.
fn bare_word(input: &mut Input) -> Fallible<Token> {
    let folds_case = input.folds_case();
    let mut last = b' ';
    let length = input.gather_until(|byte| {
        last = byte;
        is_delimiter(byte)
    })?;
    let start = decode(input.take(length));
    match last {
        b'|' => {
            let start = start.into_owned();
            number_or_symbol(&with_mantissa_width(start, input)?, folds_case)
        }
        b';' if ends_in_escape(&start) => escaped_symbol(start.into_owned(), input),
        _ => number_or_symbol(&start, folds_case),
    }
}

/// A bar ends a word, unless it is part of a number such as `1.5|53`.
fn with_mantissa_width(start: String, input: &mut Input) -> Fallible<String> {
    let may_have_width = start.ends_with(|last: char| last.is_ascii_digit() || last == '.');
    if !may_have_width || input.peek_byte()? != Some(b'|') {
        return Ok(start);
    }
    let (mut whole, mut bars) = (start.clone(), 0);
    let length = input.gather_until(|byte| {
        // A complex number has two widths at most, so a third bar ends the search.
        bars += usize::from(byte == b'|');
        let ends = bars > 2 || byte != b'|' && is_delimiter(byte);
        if !ends {
            whole.push(byte.into());
        }
        ends
    })?;
    if matches!(Number::parse(&whole, 10), Ok(None)) {
        return Ok(start);
    }
    input.take(length);
    Ok(whole)
}

/// Whether a semicolon after `word` would complete a character in R6RS's notation, as in `\x41;`.
fn ends_in_escape(word: &str) -> bool {
    let before = word.trim_end_matches(|digit: char| digit.is_ascii_hexdigit());
    before.len() < word.len() && before.ends_with("\\x")
}

fn escaped_symbol(mut text: String, input: &mut Input) -> Fallible<Token> {
    while ends_in_escape(&text) && input.skip(b';')? {
        text.push(';');
        text += &word(input)?;
    }
    if input.folds_case() {
        text = lexical::fold_case(&text);
    }
    let name = lexical::unescape(&text).map_err(|(_, cause)| error(cause, &[]))?;
    Ok(Token::Atom(Symbol::intern(&name).into()))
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
    if word.starts_with(|first: char| first.is_ascii_alphabetic()) {
        return Ok(None);
    }
    if let Ok(small) = word.parse::<i32>() {
        return Ok(Some(Value::fixnum(small.into())));
    }
    let number = Number::parse_literal(word).map_err(|cause| complaint(&cause, word))?;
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
    let text =
        if quote == b'|' { lexical::unescape_symbol(&body) } else { lexical::unescape(&body) };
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
    } else if input.skip(b'\'')? {
        Some(Token::Abbreviation("syntax"))
    } else if input.skip(b'`')? {
        Some(Token::Abbreviation("quasisyntax"))
    } else if input.skip(b',')? {
        Some(Token::Abbreviation(if input.skip(b'@')? { "unsyntax-splicing" } else { "unsyntax" }))
    } else if input.skip(b'%')? {
        Some(primitive(None, input)?)
    } else if input.skip(b'{')? {
        Some(gensym(input)?)
    } else if input.skip(b'|')? {
        skip_block_comment(input)?;
        None
    } else if input.peek_byte()?.is_some_and(|byte| byte.is_ascii_digit()) {
        Some(numbered(input)?)
    } else {
        hash_word(input)?
    })
}

fn hash_word(input: &mut Input) -> Fallible<Option<Token>> {
    let word = format!("#{}", word(input)?);
    let word = with_mantissa_width(word, input)?;
    Ok(match word.to_ascii_lowercase().as_str() {
        "#t" | "#true" => Some(Token::Atom(Value::TRUE)),
        "#f" | "#false" => Some(Token::Atom(Value::FALSE)),
        "#!eof" => Some(Token::Atom(Value::EOF)),
        "#!void" => Some(Token::Atom(Value::VOID)),
        "#!r6rs" | "#!r7rs" | "#!chezscheme" => None,
        _ if let Some(name) = lexical::pretty_gensym_named(&word) => {
            Some(Token::Atom(Symbol::intern(&name).into()))
        }
        "#u8" | "#vu8" if input.skip(b'(')? => Some(Token::Open(Shape::Bytevector, Bracket::Round)),
        directive @ ("#!fold-case" | "#!no-fold-case") => {
            input.set_folds_case(directive == "#!fold-case");
            None
        }
        _ => Some(Token::Atom(number(&word)?.ok_or_else(|| complaint("unknown syntax", &word))?)),
    })
}

fn character(input: &mut Input) -> Fallible<char> {
    let first = input.read_char()?.ok_or_else(|| unexpected_end("a character"))?;
    // No name starts with a delimiter, so `#\(` ends there whatever follows.
    if u8::try_from(first).is_ok_and(is_delimiter) || input.peek_byte()?.is_none_or(is_delimiter) {
        return Ok(first);
    }
    let name = format!("{first}{}", word(input)?);
    let name = if input.folds_case() { lexical::fold_case(&name) } else { name };
    lexical::char_named(&name).ok_or_else(|| complaint("unknown character name", &name))
}

/// Chez Scheme's `#%car` and `#2%car`, from just past the percent sign.
fn primitive(level: Option<u32>, input: &mut Input) -> Fallible<Token> {
    let name = match bare_word(input)? {
        Token::Atom(name) if name.to().is_some_and(|it: Symbol| !it.name().is_empty()) => name,
        _ => return Err(error("a name must follow #%", &[])),
    };
    let mut items = vec![Symbol::intern("$primitive").into()];
    if let Some(level) = level {
        items.push(Value::fixnum(level.into()));
    }
    items.push(name);
    Ok(Token::Atom(Value::list(items.into_iter())))
}

/// `#{pretty unique}`, from just past the opening brace.
fn gensym(input: &mut Input) -> Fallible<Token> {
    let (mut is_barred, mut is_escaped) = (false, false);
    let length = input.gather_until(|byte| {
        is_barred ^= byte == b'|' && !is_escaped;
        is_escaped = byte == b'\\' && !is_escaped;
        byte == b'}' && !is_barred
    })?;
    let inside = decode(input.take(length)).into_owned();
    if !input.skip(b'}')? {
        return Err(unexpected_end("a gensym"));
    }
    let name = lexical::gensym_named(&inside)
        .ok_or_else(|| complaint("a gensym must have two names", &inside))?;
    Ok(Token::Atom(Symbol::intern(&name).into()))
}

/// What starts with `#` and a digit.
fn numbered(input: &mut Input) -> Fallible<Token> {
    let length = input.gather_until(|byte| !byte.is_ascii_digit())?;
    let digits = decode(input.take(length)).into_owned();
    let number: u32 = digits.parse().map_err(|_| complaint("a label is too large", &digits))?;
    match input.read_byte()? {
        Some(b'=') => Ok(Token::Label(Value::fixnum(number.into()))),
        Some(b'#') => Ok(Token::Reference(Value::fixnum(number.into()))),
        Some(b'%') if matches!(number, 2 | 3) => primitive(Some(number), input),
        Some(b'r' | b'R') => {
            let word = format!("#{digits}r{}", word(input)?);
            let value = self::number(&word)?.ok_or_else(|| complaint("unknown syntax", &word))?;
            Ok(Token::Atom(value))
        }
        _ => Err(complaint("expected = or # after a label", &digits)),
    }
}

fn skip_block_comment(input: &mut Input) -> Fallible<()> {
    let mut depth: usize = 1;
    while depth > 0 {
        match input.read_byte()?.ok_or_else(|| unexpected_end("a comment"))? {
            b'#' if input.skip(b'|')? => depth += 1,
            b'|' if input.skip(b'#')? => depth -= 1,
            _ => {}
        }
    }
    Ok(())
}
