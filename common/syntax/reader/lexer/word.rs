//! Finds the end of a name, a number or a character.

use super::Lexeme;
use super::source::{Source, find};
use crate::common::syntax::number::Number;

/// What a byte does to a word that it comes after.
#[derive(Clone, Copy, PartialEq)]
enum Effect {
    Continues,
    Ends,
    /// It may do either, or change what a later byte does.
    Depends,
}

#[inline(always)]
fn effect(byte: u8) -> Effect {
    // A table, since a chain of comparisons is mispredicted in nearly every word.
    static EFFECTS: [Effect; 256] = {
        let (mut table, mut byte) = ([Effect::Depends; 256], 0_u8);
        while byte.is_ascii() {
            table[byte as usize] = match byte {
                b'\t'..=b'\r' | b' ' | b'(' | b')' | b'[' | b']' => Effect::Ends,
                b'"' | b';' | b'`' | b',' => Effect::Ends,
                b'|' | b'\\' | b'\'' => Effect::Depends,
                _ => Effect::Continues,
            };
            byte += 1;
        }
        table
    };
    EFFECTS[usize::from(byte)]
}

/// The kind and the length of a `lexeme` that starts as a word or a character. Its first `start`
/// bytes are part of it whatever they are.
#[inline(always)]
pub fn measure<S: Source>(
    source: &mut S, start: usize, lexeme: Lexeme,
) -> Result<(Lexeme, usize), S::Error> {
    let mut last = Effect::Continues;
    let length = source.gather_until(|byte| {
        last = effect(byte);
        last != Effect::Continues
    })?;
    if last == Effect::Depends {
        measure_unusual(source, start, lexeme)
    } else {
        Ok((lexeme, length))
    }
}

#[inline(never)]
fn measure_unusual<S: Source>(
    source: &mut S, start: usize, lexeme: Lexeme,
) -> Result<(Lexeme, usize), S::Error> {
    let is_chez = source.has_chez_names();
    let mut word = Vec::new();
    let (_, last) = find(source, 0, |byte| {
        let ends = match byte {
            _ if word.len() < start => false,
            b'|' => true,
            b'\'' => is_chez || lexeme == Lexeme::Char,
            b';' => word[0] == b'#' || !ends_in_escape(&word),
            _ => effect(byte) == Effect::Ends,
        };
        if !ends {
            word.push(byte);
        }
        ends || !byte.is_ascii() && drop_blank(&mut word, start)
    })?;
    let length = word.len();
    let is_unusual = last == Some(b'|') || word.contains(&b'\\');
    let is_chez_name = is_chez && is_unusual && word[0] != b'#';
    if last == Some(b'|')
        && matches!(word.last(), Some(b'0'..=b'9' | b'.'))
        && let Some(length) = measure_numeral(source, word.clone())?
    {
        return Ok((lexeme, length));
    }
    match is_chez_name {
        true => measure_for_chez(source),
        false => Ok((if word.contains(&b';') { Lexeme::EscapedSymbol } else { lexeme }, length)),
    }
}

/// The length of the number, such as `1.5|53`, that starts with `word` and a bar, if there is one.
fn measure_numeral<S: Source>(
    source: &mut S, mut word: Vec<u8>,
) -> Result<Option<usize>, S::Error> {
    // A complex number has two such widths at most, so a third bar ends the search.
    let mut bars = 0;
    find(source, word.len(), |byte| {
        bars += usize::from(byte == b'|');
        let ends = bars > 2 || effect(byte) == Effect::Ends || !byte.is_ascii();
        if !ends {
            word.push(byte);
        }
        ends
    })?;
    Ok(str::from_utf8(&word).is_ok_and(Number::is_numeral).then_some(word.len()))
}

/// In Chez Scheme, a pair of bars or a backslash may be anywhere in a name, and hides a delimiter.
#[inline(never)]
pub fn measure_for_chez<S: Source>(source: &mut S) -> Result<(Lexeme, usize), S::Error> {
    let (mut word, mut is_barred, mut is_escaped) = (Vec::new(), false, false);
    find(source, 0, |byte| {
        match byte {
            _ if is_escaped => is_escaped = false,
            b'|' => is_barred = !is_barred,
            _ if is_barred => {}
            b'\\' => is_escaped = true,
            b';' if ends_in_escape(&word) => {}
            _ if byte == b'\'' || effect(byte) == Effect::Ends => return true,
            _ => {}
        }
        word.push(byte);
        false
    })?;
    Ok((if is_barred || is_escaped { Lexeme::Unfinished } else { Lexeme::ChezSymbol }, word.len()))
}

/// Whether a semicolon would complete an escape such as `\x2B;`.
fn ends_in_escape(word: &[u8]) -> bool {
    let digits = word.iter().rev().take_while(|byte| byte.is_ascii_hexdigit()).count();
    digits > 0 && word[..word.len() - digits].ends_with(br"\x")
}

/// If `word` ends in a blank such as the no-break space, after its `start`, this takes that off.
fn drop_blank(word: &mut Vec<u8>, start: usize) -> bool {
    const BLANK_LENGTHS: [usize; 2] = [2, 3];
    let mut offsets = BLANK_LENGTHS.iter().filter_map(|&length| word.len().checked_sub(length));
    let is_blank = |text: &str| text.chars().all(char::is_whitespace);
    let blank = offsets.find(|&at| at >= start && str::from_utf8(&word[at..]).is_ok_and(is_blank));
    word.truncate(blank.unwrap_or(word.len()));
    blank.is_some()
}
