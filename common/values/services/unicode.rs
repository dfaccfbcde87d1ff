//! General categories, title case and normalisation, whose large tables few programs need.

use super::characters::upcase;
use crate::common::values::prelude::*;
use std::cell::Cell;
use unicode_normalization::UnicodeNormalization;
use unicode_properties::{GeneralCategory, UnicodeGeneralCategory};
use unicode_segmentation::UnicodeSegmentation;

/// `(%char-general-category char)`
pub fn general_category(character: char) -> Symbol {
    use GeneralCategory::*;
    Symbol::intern(match character.general_category() {
        UppercaseLetter => "Lu",
        LowercaseLetter => "Ll",
        TitlecaseLetter => "Lt",
        ModifierLetter => "Lm",
        OtherLetter => "Lo",
        NonspacingMark => "Mn",
        SpacingMark => "Mc",
        EnclosingMark => "Me",
        DecimalNumber => "Nd",
        LetterNumber => "Nl",
        OtherNumber => "No",
        ConnectorPunctuation => "Pc",
        DashPunctuation => "Pd",
        OpenPunctuation => "Ps",
        ClosePunctuation => "Pe",
        InitialPunctuation => "Pi",
        FinalPunctuation => "Pf",
        OtherPunctuation => "Po",
        MathSymbol => "Sm",
        CurrencySymbol => "Sc",
        ModifierSymbol => "Sk",
        OtherSymbol => "So",
        SpaceSeparator => "Zs",
        LineSeparator => "Zl",
        ParagraphSeparator => "Zp",
        Control => "Cc",
        Format => "Cf",
        Surrogate => "Cs",
        PrivateUse => "Co",
        Unassigned => "Cn",
    })
}

/// `(%char-numeric? char)`: R6RS's, which is true of fractions and Roman numerals too.
pub fn is_numeric(character: char) -> bool {
    character.is_numeric()
}

/// `(%char-title-case? char)`
pub fn is_title_case(character: char) -> bool {
    // Such a letter has a small form without being a capital.
    !character.is_uppercase() && !character.to_lowercase().eq([character])
}

/// `(%char-titlecase char)`
pub fn titlecase(character: char) -> char {
    match character {
        'Ǆ'..='ǆ' => 'ǅ',
        'Ǉ'..='ǉ' => 'ǈ',
        'Ǌ'..='ǌ' => 'ǋ',
        'Ǳ'..='ǳ' => 'ǲ',
        // Georgian has capitals, but does not start words with them.
        '\u{10D0}'..='\u{10FF}' => character,
        _ => upcase(character),
    }
}

fn is_cased(character: char) -> bool {
    character.is_lowercase() || character.is_uppercase() || is_title_case(character)
}

/// Adds the title case of `letter`, which may be several characters, as ß has Ss.
fn push_titlecase(letter: char, out: &mut String) {
    let single = titlecase(letter);
    if letter.to_uppercase().len() == 1 || is_title_case(single) {
        return out.push(single);
    }
    let mut has_capital = false;
    for capital in letter.to_uppercase() {
        match capital {
            _ if !has_capital => out.push(capital),
            // An iota that was beneath the letter stays there.
            '\u{399}' => out.push('\u{345}'),
            _ => out.extend(capital.to_lowercase()),
        }
        has_capital |= is_cased(capital);
    }
}

/// `(%string-titlecase string)`
pub fn string_titlecase(text: Text) -> Text {
    let mut titled = String::new();
    for word in String::from(text).split_word_bounds() {
        let Some((at, first)) = word.char_indices().find(|&(_, it)| is_cased(it)) else {
            titled += word;
            continue;
        };
        titled += &word[..at];
        push_titlecase(first, &mut titled);
        // The first letter is lowered too, since whether a sigma is final depends on it.
        let lowered = word[at..].to_lowercase();
        titled.extend(lowered.chars().skip(first.to_lowercase().len()));
    }
    titled.as_str().into()
}

fn characters(text: Text) -> impl Iterator<Item = char> {
    text.chars().iter().map(Cell::get)
}

/// `(%string-normalize-nfd string)`
pub fn normalize_nfd(text: Text) -> Text {
    String::from_iter(characters(text).nfd()).as_str().into()
}

/// `(%string-normalize-nfkd string)`
pub fn normalize_nfkd(text: Text) -> Text {
    String::from_iter(characters(text).nfkd()).as_str().into()
}

/// `(%string-normalize-nfc string)`
pub fn normalize_nfc(text: Text) -> Text {
    String::from_iter(characters(text).nfc()).as_str().into()
}

/// `(%string-normalize-nfkc string)`
pub fn normalize_nfkc(text: Text) -> Text {
    String::from_iter(characters(text).nfkc()).as_str().into()
}
