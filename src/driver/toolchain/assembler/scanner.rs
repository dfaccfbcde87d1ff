//! The words, numbers and strings of assembly. Each method first passes over any spaces.

pub struct Scanner<'a> {
    text: &'a str,
    at: usize,
}

/// Whether each byte may be part of a name with no quotes, or of a number.
const IS_IN_WORD: [bool; 256] = {
    let (mut table, mut byte) = ([false; 256], 0_u8);
    while byte < 128 {
        table[byte as usize] = byte.is_ascii_alphanumeric() || matches!(byte, b'_' | b'.' | b'$');
        byte += 1;
    }
    table
};

impl<'a> Scanner<'a> {
    pub fn new(text: &'a str) -> Self {
        Self { text, at: 0 }
    }

    pub fn is_finished(&self) -> bool {
        self.at >= self.text.len()
    }

    /// The last line ends like any other.
    fn byte(&self) -> u8 {
        self.text.as_bytes().get(self.at).copied().unwrap_or(b'\n')
    }

    fn peek(&mut self) -> u8 {
        while self.byte() == b' ' {
            self.at += 1;
        }
        self.byte()
    }

    /// Passes over `wanted`, if that comes next.
    #[inline(always)]
    pub fn take(&mut self, wanted: &str) -> bool {
        self.peek();
        let is_next = self.text.as_bytes()[self.at..].starts_with(wanted.as_bytes());
        if is_next {
            self.at += wanted.len();
        }
        is_next
    }

    #[inline(always)]
    pub fn expect(&mut self, wanted: &str) -> Option<()> {
        self.take(wanted).then_some(())
    }

    pub fn is_at_line_end(&mut self) -> bool {
        matches!(self.peek(), b'\n' | b'#')
    }

    /// Goes to the next line, if no more than a comment is left of this one.
    pub fn end_line(&mut self) -> bool {
        if !self.is_at_line_end() {
            return false;
        }
        while self.byte() != b'\n' {
            self.at += 1;
        }
        self.at = self.text.len().min(self.at + 1);
        true
    }

    fn word(&mut self) -> &'a str {
        let start = self.at;
        while IS_IN_WORD[usize::from(self.byte())] {
            self.at += 1;
        }
        &self.text[start..self.at]
    }

    /// A word that is no number, or anything in quotes that needs no escape.
    pub fn name(&mut self) -> Option<&'a str> {
        match self.peek() {
            b'0'..=b'9' => None,
            b'"' => {
                let (name, _) = self.text[self.at + 1..].split_once('"')?;
                self.at += name.len() + 2;
                (!name.is_empty() && !name.contains(['\\', '\n', '\0'])).then_some(name)
            }
            _ => Some(self.word()).filter(|word| !word.is_empty()),
        }
    }

    pub fn is_at_number(&mut self) -> bool {
        matches!(self.peek(), b'0'..=b'9' | b'-')
    }

    /// Perhaps of the form `high << bits | low`.
    pub fn number(&mut self) -> Option<i64> {
        let number = self.literal()?;
        if !self.take("<<") {
            return Some(number);
        }
        let high = number.checked_shl(self.literal()?.try_into().ok()?)?;
        self.expect("|")?;
        Some(high | self.literal()?)
    }

    fn literal(&mut self) -> Option<i64> {
        let is_negative = self.take("-");
        let word = self.word();
        let magnitude = match word.as_bytes() {
            [b'0', b'x', ..] => u64::from_str_radix(&word[2..], 16).ok()?,
            // This is octal.
            [b'0', _, ..] => return None,
            _ => word.parse().ok()?,
        };
        let bits = magnitude.cast_signed();
        Some(if is_negative { bits.wrapping_neg() } else { bits })
    }

    /// Adds the bytes of a string to `bytes`. Every escape has three octal digits.
    pub fn string(&mut self, bytes: &mut Vec<u8>) -> Option<()> {
        self.expect("\"")?;
        loop {
            let byte = self.byte();
            self.at += 1;
            match byte {
                b'"' => return Some(()),
                b'\n' => return None,
                b'\\' => {
                    let digits = self.text.get(self.at..self.at + 3);
                    let digits = digits.filter(|digits| !digits.starts_with('+'))?;
                    bytes.push(u8::from_str_radix(digits, 8).ok()?);
                    self.at += 3;
                }
                _ => bytes.push(byte),
            }
        }
    }
}
