//! Turns a file's bytes into text.

/// Text with no byte-order mark, whose lines end in `\n`.
pub struct Decoded {
    pub text: String,
    /// Whether bytes that were not valid have become U+FFFD. The reader refuses a token with one.
    pub is_lossy: bool,
}

/// Reads UTF-8, or UTF-16 if a byte-order mark says so.
pub fn decode(bytes: &[u8]) -> Decoded {
    let (text, _, is_lossy) = encoding_rs::UTF_8.decode(bytes);
    Decoded { text: text.replace("\r\n", "\n").replace('\r', "\n"), is_lossy }
}
