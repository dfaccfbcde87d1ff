//! Turns a file's bytes into text, however it was saved.

/// Text with no byte-order mark, whose lines end in `\n`.
pub struct Decoded {
    pub text: String,
    /// Whether bytes that were not valid have become U+FFFD.
    pub is_lossy: bool,
}

/// Reads UTF-8, or UTF-16 or UTF-32 if a byte-order mark or the zeros in a first ASCII character
/// say so.
pub fn decode(bytes: &[u8]) -> Decoded {
    let (text, is_lossy) = match bytes {
        [0xFF, 0xFE, 0, 0, ..] | [1..=0x7F, 0, 0, 0, ..] => utf32(bytes, u32::from_le_bytes),
        [0, 0, 0xFE, 0xFF, ..] | [0, 0, 0, 1..=0x7F, ..] => utf32(bytes, u32::from_be_bytes),
        [0xFF, 0xFE, ..] | [1..=0x7F, 0, ..] => utf16(bytes, u16::from_le_bytes),
        [0xFE, 0xFF, ..] | [0, 1..=0x7F, ..] => utf16(bytes, u16::from_be_bytes),
        _ => (String::from_utf8_lossy(bytes).into_owned(), str::from_utf8(bytes).is_err()),
    };
    let text = text.trim_start_matches('\u{FEFF}').replace("\r\n", "\n").replace('\r', "\n");
    Decoded { text, is_lossy }
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> (String, bool) {
    let (units, rest) = bytes.as_chunks();
    collect(char::decode_utf16(units.iter().copied().map(unit)).map(Result::ok), rest)
}

fn utf32(bytes: &[u8], unit: fn([u8; 4]) -> u32) -> (String, bool) {
    let (units, rest) = bytes.as_chunks();
    collect(units.iter().copied().map(unit).map(char::from_u32), rest)
}

fn collect(characters: impl Iterator<Item = Option<char>>, left_over: &[u8]) -> (String, bool) {
    let mut is_lossy = false;
    let characters = characters.chain((!left_over.is_empty()).then_some(None));
    let text = characters.inspect(|character| is_lossy |= character.is_none());
    (text.map(|character| character.unwrap_or(char::REPLACEMENT_CHARACTER)).collect(), is_lossy)
}
