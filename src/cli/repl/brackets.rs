//! Finds the brackets of an entry that is still being typed, and so need not be well formed.

use schist::common::syntax::number::Number;

#[derive(Debug, Default, PartialEq)]
pub struct Brackets {
    /// The offsets of each opening bracket and its partner.
    pub pairs: Vec<(usize, usize)>,
    /// Whether a list, string, name or comment is still open at the end, or a quote has no datum.
    pub is_unfinished: bool,
}

pub fn scan(text: &str) -> Brackets {
    let (bytes, mut found) = (text.as_bytes(), Brackets::default());
    let (mut open, mut at, mut comments) = (Vec::new(), 0, 0);
    while let Some(&byte) = bytes.get(at) {
        at += match (byte, bytes.get(at + 1)) {
            (b'#', Some(b'|')) => {
                comments += 1;
                2
            }
            (b'|', Some(b'#')) if comments > 0 => {
                comments -= 1;
                2
            }
            _ if comments > 0 || byte.is_ascii_whitespace() => 1,
            (b';', _) => bytes[at..].iter().take_while(|&&it| it != b'\n').count(),
            (_, next) => {
                found.is_unfinished =
                    matches!((byte, next), (b'\'' | b'`', _) | (b'#', Some(b',')));
                match (byte, next) {
                    (b'#', Some(b',')) => 2 + usize::from(bytes.get(at + 2) == Some(&b'@')),
                    (b'|', _) if starts_mantissa_width(text, at) => 1,
                    (b'#', Some(b'\\')) => 3,
                    (b'#', Some(b';')) => 2,
                    (b'"' | b'|', _) => quoted_length(&bytes[at..]).unwrap_or_else(|| {
                        found.is_unfinished = true;
                        bytes.len()
                    }),
                    (b'(' | b'[', _) => {
                        open.push(at);
                        1
                    }
                    (b')' | b']', _) => {
                        found.pairs.extend(open.pop().map(|start| (start, at)));
                        1
                    }
                    _ => 1,
                }
            }
        };
    }
    found.is_unfinished |= comments > 0 || !open.is_empty();
    found
}

/// Whether the bar at offset `bar` is inside a number, as in `1.5|53`.
fn starts_mantissa_width(text: &str, bar: usize) -> bool {
    let is_delimiter = |it: char| it.is_whitespace() || "()[]\";'`,".contains(it);
    let before = text[..bar].rsplit(is_delimiter).next().unwrap_or_default();
    let after = text[bar..].split(is_delimiter).next().unwrap_or_default();
    matches!(Number::parse(&[before, after].concat(), 10), Ok(Some(_)))
}

/// The length of the string or name that `bytes` starts with, if it ends.
fn quoted_length(bytes: &[u8]) -> Option<usize> {
    let mut at = 1;
    while *bytes.get(at)? != bytes[0] {
        at += if bytes[at] == b'\\' { 2 } else { 1 };
    }
    Some(at + 1)
}

#[cfg(test)]
mod tests {
    use super::scan;

    #[test]
    fn only_real_brackets_count() {
        let text = r#"(a #\( "\")" |(| #| ( #| ) |# |# [b]) ; ("#;
        assert_eq!(scan(text).pairs, [(33, 35), (0, 36)]);
        assert!(!scan(text).is_unfinished);
    }

    #[test]
    fn an_entry_goes_on_while_anything_is_open() {
        for text in ["(a", "\"a", "#| a", "'", "(a ; )", "|a", "#'", "#,@", "1|2|3|"] {
            assert!(scan(text).is_unfinished, "{text}");
        }
        for text in ["", "a)", "'a", "#\\'", "#;a b", "#,@a", "(1.5|53)", "1|2|"] {
            assert!(!scan(text).is_unfinished, "{text}");
        }
    }
}
