//! Splits text into tokens, and gives atoms their values.

use super::LONGEST_FILLED_VECTOR;
use crate::common::layout::{FIXNUM_MAX, FIXNUM_MIN};
use crate::common::syntax::datum::{Datum, Foreign, Kind};
use crate::common::syntax::diagnostic::Diagnostic;
use crate::common::syntax::lexical;
use crate::common::syntax::number::{Number, Real};
use crate::common::syntax::source::{File, Span};
use crate::common::syntax::symbol::Symbol;
use dashu_int::IBig;
use logos::{Lexer, Logos};
use std::rc::Rc;

/// Bounds the memory that one file's data can take.
const MOST_TOKENS: usize = 16_000_000;
/// Converting digits takes more than linear time.
const LONGEST_WORD: usize = 1_000_000;
/// A file with more faults than this is probably not a program.
const MOST_FAULTS: usize = 100;

#[derive(Clone, Debug)]
pub enum Token {
    Open,
    Close,
    OpenSquare,
    CloseSquare,
    OpenVector(Option<usize>),
    OpenBytevector,
    Dot,
    DatumComment,
    Label(u32),
    /// `'` and its kin, as the symbol that each stands for.
    Abbreviation(Symbol),
    Atom(Kind),
}

impl Token {
    /// How many ordinary tokens this is as large as. A few characters can stand for a great deal.
    fn weight(&self) -> usize {
        let bytes = |integer: &IBig| size_of_val(integer.as_sign_words().1);
        let real = |real: &Real| match real {
            Real::Flonum(_) => 1,
            Real::Integer(integer) => bytes(integer),
            Real::Ratio(numerator, denominator) => bytes(numerator) + bytes(denominator),
        };
        match self {
            Self::OpenVector(Some(length)) => 1 + length.min(&LONGEST_FILLED_VECTOR),
            Self::Atom(Kind::Number(number)) => match &**number {
                Number::Real(number) => real(number),
                Number::Complex(first, second) => real(first) + real(second),
            },
            _ => 1,
        }
    }
}

/// The shapes of text. Anything that runs up to a delimiter is a `Word`, and is sorted out later.
#[derive(Logos, Clone, Copy)]
#[logos(skip r"[\s\u{FEFF}\u{1A}]+")]
#[logos(skip(r";[^\n]*", allow_greedy = true))]
enum Lexeme {
    #[regex(r"[()\[\]]|#[uU]8\(|#vu8\(|#[0-9]*\(|#;")]
    Punctuation,
    #[regex(r"#?(['`,]|,@)")]
    Abbreviation,
    #[regex(r"#[0-9]+=", priority = 10)]
    Label,
    #[regex(r#""([^"\\]|\\(.|\n))*""#)]
    String,
    #[regex(r"\|([^|\\]|\\(.|\n))*\|")]
    BarredSymbol,
    #[regex(r#"#\\(.|\n)[^\s()\[\]";'`,|]*"#, priority = 10)]
    Char,
    #[regex(r"#\{([^|}]|\|([^|\\]|\\(.|\n))*\|)*\}")]
    Gensym,
    /// Chez Scheme's `#%car`, with or without an optimisation level.
    #[regex(r#"#[23]?%[^\s()\[\]";`,|]+"#, priority = 10)]
    Primitive,
    #[token("#|", block_comment)]
    BlockComment,
    /// A name with a character in R6RS's notation, as Chez Scheme writes `+.1`: `\x2B;.1`.
    #[regex(r#"([^\s\u{FEFF}\u{1A}()\[\]";'`,|#\\][^\s()\[\]";`,|\\]*)?(\\x[0-9a-fA-F]+;[^\s()\[\]";`,|\\]*)+"#)]
    EscapedSymbol,
    #[regex(r#"[^\s\u{FEFF}\u{1A}()\[\]";'`,|#][^\s()\[\]";`,|]*"#, mantissa_width)]
    #[regex(
        r#"#(([^\s()\[\]";'`,|0-9\\{]|[0-9]+[rR])[^\s()\[\]";`,|]*|[0-9]+#?)?"#,
        mantissa_width,
        priority = 1
    )]
    Word,
}

/// A bar ends a word, unless it is part of a number such as `1.5|53`.
fn mantissa_width(lexer: &mut Lexer<Lexeme>) {
    let rest = lexer.remainder();
    if !rest.starts_with('|') {
        return;
    }
    // A complex number has two widths at most, so a third bar ends the search.
    let mut bars = 0;
    let length = rest.find(|character: char| {
        bars += usize::from(character == '|');
        bars > 2 || character.is_whitespace() || "()[]\";`,".contains(character)
    });
    let rest = &rest[..length.unwrap_or(rest.len())];
    let whole = [lexer.slice(), rest].concat();
    if whole.len() <= LONGEST_WORD && !matches!(Number::parse(&whole, 10), Ok(None)) {
        lexer.bump(rest.len());
    }
}

/// Block comments nest, which no regular expression can say.
fn block_comment(lexer: &mut Lexer<Lexeme>) -> bool {
    let (rest, mut depth, mut at) = (lexer.remainder().as_bytes(), 1, 0);
    while depth > 0 && at < rest.len() {
        (depth, at) = match rest[at..] {
            [b'|', b'#', ..] => (depth - 1, at + 2),
            [b'#', b'|', ..] => (depth + 1, at + 2),
            _ => (depth, at + 1),
        };
    }
    lexer.bump(at);
    depth == 0
}

/// The tokens of `file`, and the faults among them.
pub fn tokenize(file: &File, mut fold_case: bool) -> (Vec<(Span, Token)>, Vec<Diagnostic>) {
    // Counting first spares a long file the copies of a growing vector.
    let count = Lexeme::lexer(&file.text).map_while(Result::ok).take(MOST_TOKENS).count();
    let (mut tokens, mut faults, mut weight) = (Vec::with_capacity(count), Vec::new(), 0);
    let (mut lexer, mut depth) = (Lexeme::lexer(&file.text), 0);
    while let Some(lexeme) = lexer.next() {
        let text = lexer.slice();
        let span =
            Span::new(file.start + lexer.span().start as u32, file.start + lexer.span().end as u32);
        let token = match (lexeme, text) {
            (Err(()), _) => {
                faults.push(unfinished(text, span));
                break;
            }
            (Ok(Lexeme::BlockComment), _) | (_, "#!r6rs" | "#!r7rs" | "#!chezscheme") => continue,
            (_, "#!fold-case" | "#!no-fold-case") => {
                fold_case = text == "#!fold-case";
                continue;
            }
            (_, "#!eof") if depth == 0 && !awaits_datum(&tokens) => break,
            // A script's first line, or Racket's.
            _ if text == "#lang" && tokens.is_empty()
                || text.starts_with("#!") && span.start == file.start =>
            {
                lexer.bump(lexer.remainder().find('\n').unwrap_or(lexer.remainder().len()));
                continue;
            }
            _ if file.is_lossy && text.contains(char::REPLACEMENT_CHARACTER) => {
                Err(Diagnostic::error(span, "this text is not valid UTF-8").hint(
                    "the file may be in a legacy encoding such as Windows-1252; save it as UTF-8",
                ))
            }
            (Ok(Lexeme::Word), _) if text.len() > LONGEST_WORD => Err(Diagnostic::error(
                span,
                format!("this name or number is longer than the limit of {LONGEST_WORD} bytes"),
            )),
            (Ok(lexeme), _) => token(lexeme, text, span, fold_case),
        };
        weight += token.as_ref().map_or(0, Token::weight);
        if weight > MOST_TOKENS {
            faults.push(
                Diagnostic::error(
                    span,
                    format!("this file has more than the limit of {MOST_TOKENS} tokens"),
                )
                .hint(
                    "each item that `#N(` declares, and each byte of a large number, counts as one",
                ),
            );
            break;
        }
        match token {
            Ok(token) => {
                depth += i32::from(super::brackets::opens(&token));
                depth -= i32::from(matches!(token, Token::Close | Token::CloseSquare));
                tokens.push((span, token));
            }
            Err(fault) if faults.len() < MOST_FAULTS => faults.push(fault),
            Err(_) => break,
        }
    }
    (tokens, faults)
}

fn awaits_datum(tokens: &[(Span, Token)]) -> bool {
    matches!(
        tokens.last(),
        Some((_, Token::Abbreviation(_) | Token::Label(_) | Token::DatumComment))
    )
}

fn unfinished(text: &str, span: Span) -> Diagnostic {
    let (what, closer) = match text.as_bytes() {
        [b'"', ..] => ("string", "\""),
        [b'|', ..] => ("symbol", "|"),
        [b'#', b'|', ..] => ("comment", "|#"),
        [b'#', b'{', ..] => ("gensym", "}"),
        _ => return Diagnostic::error(span, format!("cannot read `{text}`")),
    };
    Diagnostic::error(Span { end: span.start + 1, ..span }, format!("this {what} never ends"))
        .hint(format!("close it with `{closer}`"))
}

fn token(lexeme: Lexeme, text: &str, span: Span, fold_case: bool) -> Result<Token, Diagnostic> {
    let fault = |message: String| Diagnostic::error(span, message);
    let fold = |text: &str| {
        if fold_case { lexical::fold_case(text) } else { text.to_owned() }
    };
    let inside = |unescape: fn(&str) -> Result<String, (usize, String)>| {
        unescape(&text[1..text.len() - 1]).map_err(|(offset, cause)| {
            let start = span.start + 1 + offset as u32;
            Diagnostic::error(Span::new(start, start + 1), cause)
        })
    };
    let number = || {
        text[1..text.len() - 1]
            .parse::<u32>()
            .map_err(|_| fault(format!("the number in `{text}` is too large")))
    };
    Ok(match (lexeme, text) {
        (_, "(") => Token::Open,
        (_, ")") => Token::Close,
        (_, "[") => Token::OpenSquare,
        (_, "]") => Token::CloseSquare,
        (_, "#(") => Token::OpenVector(None),
        (_, "#u8(" | "#U8(" | "#vu8(") => Token::OpenBytevector,
        (_, "#;") => Token::DatumComment,
        (_, ".") => Token::Dot,
        (_, "'") => Token::Abbreviation(Symbol::new("quote")),
        (_, "`") => Token::Abbreviation(Symbol::new("quasiquote")),
        (_, ",") => Token::Abbreviation(Symbol::new("unquote")),
        (_, ",@") => Token::Abbreviation(Symbol::new("unquote-splicing")),
        (_, "#'") => Token::Abbreviation(Symbol::new("syntax")),
        (_, "#`") => Token::Abbreviation(Symbol::new("quasisyntax")),
        (_, "#,") => Token::Abbreviation(Symbol::new("unsyntax")),
        (_, "#,@") => Token::Abbreviation(Symbol::new("unsyntax-splicing")),
        (_, "#!eof") => Token::Atom(object(Foreign::EOF, span)),
        (_, "#!void") => Token::Atom(object(Foreign::VOID, span)),
        (Lexeme::Primitive, _) => Token::Atom(primitive(&fold(&text[1..]), span).kind),
        (Lexeme::Gensym, _) => {
            let name = lexical::gensym_named(&text[2..text.len() - 1])
                .ok_or_else(|| fault("a gensym is two names: `#{pretty unique}`".to_owned()))?;
            Token::Atom(Kind::Identifier(Symbol::new(&name).into()))
        }
        (Lexeme::Punctuation, _) => Token::OpenVector(Some(number()? as usize)),
        (Lexeme::Label, _) => Token::Label(number()?),
        (Lexeme::String, _) => Token::Atom(Kind::String(inside(lexical::unescape)?.into())),
        (Lexeme::BarredSymbol, _) => {
            Token::Atom(Kind::Identifier(Symbol::new(&inside(lexical::unescape_symbol)?).into()))
        }
        (Lexeme::EscapedSymbol, _) => {
            let name = lexical::unescape(&fold(text)).map_err(|(_, cause)| fault(cause))?;
            Token::Atom(Kind::Identifier(Symbol::new(&name).into()))
        }
        (Lexeme::Char, _) => {
            let name = &text[2..];
            let character = lexical::char_named(&if name.chars().count() > 1 {
                fold(name)
            } else {
                name.to_owned()
            });
            Token::Atom(Kind::Char(
                character.ok_or_else(|| fault(format!("there is no character `{text}`")))?,
            ))
        }
        _ if text.len() > 2
            && text.ends_with('#')
            && text.starts_with('#')
            && text.as_bytes()[1].is_ascii_digit() =>
        {
            Token::Atom(Kind::Reference(number()?))
        }
        _ if fold_case => Token::Atom(word(&fold(text), span)?),
        _ => Token::Atom(word(text, span)?),
    })
}

/// `($primitive 2 car)` for the text `2%car`, and `($primitive car)` for `%car`.
fn primitive(text: &str, span: Span) -> Datum {
    let (level, name) = text.split_once('%').unwrap_or(("", text));
    let mut items = vec![Datum::word("$primitive").at(span)];
    if let Ok(level) = level.parse() {
        items.push(Datum::integer(level).at(span));
    }
    items.push(Datum::word(name).at(span));
    Datum::proper(span, items)
}

fn object(number: i64, span: Span) -> Kind {
    let is_code = false;
    Foreign { number, is_code }.to_datum(span).kind
}

fn word(text: &str, span: Span) -> Result<Kind, Diagnostic> {
    if let Some(number) =
        Number::parse_literal(text).map_err(|cause| Diagnostic::error(span, cause))?
    {
        let small = if let Number::Real(Real::Integer(integer)) = &number {
            i64::try_from(integer).ok()
        } else {
            None
        };
        let fixnum = small.filter(|small| (FIXNUM_MIN..=FIXNUM_MAX).contains(small));
        return Ok(fixnum.map_or_else(|| Kind::Number(Rc::new(number)), Kind::Fixnum));
    }
    if let Some(name) = lexical::pretty_gensym_named(text) {
        return Ok(Kind::Identifier(Symbol::new(&name).into()));
    }
    if text.starts_with('#') {
        return match text.to_ascii_lowercase().as_str() {
            "#t" | "#true" => Ok(Kind::Boolean(true)),
            "#f" | "#false" => Ok(Kind::Boolean(false)),
            _ => Err(Diagnostic::error(span, format!("`{text}` is not Scheme syntax"))),
        };
    }
    match text.chars().find_map(|character| Some((character, lexical::stray_advice(character)?))) {
        Some((character, hint)) => {
            let message =
                format!("the character U+{:04X} cannot be part of a name", character as u32);
            Err(Diagnostic::error(span, message).hint(hint))
        }
        None => Ok(Kind::Identifier(Symbol::new(text).into())),
    }
}
