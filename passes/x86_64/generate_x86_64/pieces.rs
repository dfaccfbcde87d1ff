//! Builds the commonest lines of assembly from their pieces.

/// Adds each piece to some assembly, several times as quickly as formatting would.
macro_rules! add {
    ($text:expr, $($piece:expr),+) => {{
        $($crate::passes::x86_64::generate_x86_64::pieces::Piece::add_to(&$piece, &mut $text);)+
    }};
}
pub(super) use add;

/// A piece that is kept for later.
#[derive(PartialEq, Eq, Hash)]
pub enum Content {
    Number(i64),
    Text(String),
}

/// Something that can be part of a line of assembly, or a field of a row.
pub trait Piece {
    fn add_to(&self, text: &mut String);

    fn content(&self) -> Content {
        let mut text = String::new();
        self.add_to(&mut text);
        Content::Text(text)
    }
}

impl Piece for &str {
    fn add_to(&self, text: &mut String) {
        *text += self;
    }
}

impl Piece for String {
    fn add_to(&self, text: &mut String) {
        *text += self;
    }
}

impl Piece for Content {
    fn add_to(&self, text: &mut String) {
        match self {
            Self::Number(number) => number.add_to(text),
            Self::Text(words) => words.add_to(text),
        }
    }
}

impl Piece for u64 {
    fn add_to(&self, text: &mut String) {
        if *self >= 10 {
            (self / 10).add_to(text);
        }
        text.push(char::from(b'0' + (self % 10) as u8));
    }
}

impl Piece for i64 {
    fn add_to(&self, text: &mut String) {
        if *self < 0 {
            text.push('-');
        }
        self.unsigned_abs().add_to(text);
    }

    fn content(&self) -> Content {
        Content::Number(*self)
    }
}

macro_rules! counts {
    ($($type:ty),*) => {$(
        impl Piece for $type {
            fn add_to(&self, text: &mut String) {
                (*self as u64).add_to(text);
            }

            fn content(&self) -> Content {
                Content::Number(*self as i64)
            }
        }
    )*};
}
counts!(u8, u32, usize);
