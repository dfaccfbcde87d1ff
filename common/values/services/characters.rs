//! Unicode's facts about characters. The library answers for ASCII itself, and asks here otherwise.

use crate::common::syntax::lexical;
use crate::common::values::value::Value;

/// Each script's decimal digits are ten code points in a row. These are the zeros, in order.
const ZEROS: &[u32] = &[
    0x30, 0x660, 0x6F0, 0x7C0, 0x966, 0x9E6, 0xA66, 0xAE6, 0xB66, 0xBE6, 0xC66, 0xCE6, 0xD66,
    0xDE6, 0xE50, 0xED0, 0xF20, 0x1040, 0x1090, 0x17E0, 0x1810, 0x1946, 0x19D0, 0x1A80, 0x1A90,
    0x1B50, 0x1BB0, 0x1C40, 0x1C50, 0xA620, 0xA8D0, 0xA900, 0xA9D0, 0xA9F0, 0xAA50, 0xABF0, 0xFF10,
    0x104A0, 0x10D30, 0x10D40, 0x11066, 0x110F0, 0x11136, 0x111D0, 0x112F0, 0x11450, 0x114D0,
    0x11650, 0x116C0, 0x116D0, 0x116DA, 0x11730, 0x118E0, 0x11950, 0x11BF0, 0x11C50, 0x11D50,
    0x11DA0, 0x11DE0, 0x11F50, 0x16130, 0x16A60, 0x16AC0, 0x16B50, 0x16D70, 0x1CCF0, 0x1D7CE,
    0x1D7D8, 0x1D7E2, 0x1D7EC, 0x1D7F6, 0x1E140, 0x1E2F0, 0x1E4F0, 0x1E5F1, 0x1E950, 0x1FBF0,
];

/// `(%char-alphabetic? char)`
pub fn is_alphabetic(character: char) -> bool {
    character.is_alphabetic()
}

/// `(%char-whitespace? char)`
pub fn is_whitespace(character: char) -> bool {
    character.is_whitespace()
}

/// `(%char-upper-case? char)`
pub fn is_upper_case(character: char) -> bool {
    character.is_uppercase()
}

/// `(%char-lower-case? char)`
pub fn is_lower_case(character: char) -> bool {
    character.is_lowercase()
}

/// `(%digit-value char)`
pub fn digit_value(character: char) -> Value {
    let code = u32::from(character);
    let zero = ZEROS[..ZEROS.partition_point(|&zero| zero <= code)].last();
    zero.map(|zero| code - zero)
        .filter(|&digit| digit < 10)
        .map_or(Value::FALSE, |digit| Value::fixnum(digit.into()))
}

/// The only character of a case mapping. Some mappings have several, as ß has SS.
fn only(mut mapping: impl Iterator<Item = char>) -> Option<char> {
    mapping.next().filter(|_| mapping.next().is_none())
}

/// `(%char-upcase char)`
pub fn upcase(character: char) -> char {
    // Greek vowels with an iota beneath become two letters in a string, but have a capital too.
    let capital = match u32::from(character) {
        code @ (0x1F80..=0x1F87 | 0x1F90..=0x1F97 | 0x1FA0..=0x1FA7) => char::from_u32(code + 8),
        code @ (0x1FB3 | 0x1FC3 | 0x1FF3) => char::from_u32(code + 9),
        _ => only(character.to_uppercase()),
    };
    capital.unwrap_or(character)
}

/// `(%char-downcase char)`
pub fn downcase(character: char) -> char {
    // Only İ becomes two characters, and the second is just its dot.
    character.to_lowercase().next().unwrap_or(character)
}

/// `(%char-foldcase char)`
pub fn foldcase(character: char) -> char {
    let folded = only(lexical::fold_case(character.encode_utf8(&mut [0; 4])).chars());
    folded.or_else(|| only(character.to_lowercase())).unwrap_or(character)
}
