//! How terminals are printed and read.

use crate::common::syntax::{datum::Datum, diagnostic::Diagnostic, printer::brief, source::Span};

/// A part of a program that can be printed and read back.
pub trait Syntax: Sized {
    fn print(&self) -> Datum;

    /// Whether `datum` is meant as one of these, judging by how it starts.
    fn starts(datum: &Datum) -> bool;

    fn read(datum: &Datum) -> Result<Self, Diagnostic>;
}

/// A part of a program with no parts of its own.
pub trait Terminal: Sized {
    /// Completes "expected ...".
    const EXPECTED: &'static str;

    fn to_datum(&self) -> Datum;

    fn from_datum(datum: &Datum) -> Option<Self>;
}

impl<T: Terminal> Syntax for T {
    fn print(&self) -> Datum {
        self.to_datum()
    }

    fn starts(datum: &Datum) -> bool {
        T::from_datum(datum).is_some()
    }

    fn read(datum: &Datum) -> Result<Self, Diagnostic> {
        T::from_datum(datum).ok_or_else(|| expected(T::EXPECTED, datum))
    }
}

/// Declares an enum of terminals, each of which is spelled as one symbol.
macro_rules! keywords {
    ($(#[$doc:meta])* $enum:ident, $expected:literal { $($(#[$note:meta])* $member:ident $name:literal,)* }) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
        pub enum $enum { $($(#[$note])* $member,)* }

        impl $enum {
            pub const ALL: &[Self] = &[$(Self::$member,)*];

            pub const fn name(self) -> &'static str {
                match self { $(Self::$member => $name,)* }
            }

            $crate::common::terminals::notation::spellings!(Self::ALL);
        }

        $crate::common::terminals::notation::spelled!($enum, $expected, $enum::ALL.iter().copied());
    };
}
pub(crate) use keywords;

/// Defines `spelled`, with which a template finds a word among `$members` when it is compiled.
macro_rules! spellings {
    ($members:expr) => {
        #[allow(dead_code, reason = "not every terminal is spelled in a template")]
        pub const fn spelled(word: &str) -> Option<Self> {
            let mut members = $members;
            while let [member, rest @ ..] = members {
                if member.name().eq_ignore_ascii_case(word) {
                    return Some(*member);
                }
                members = rest;
            }
            None
        }
    };
}
pub(crate) use spellings;

/// Makes a terminal of a type that has a `name`, given an iterator over its values.
macro_rules! spelled {
    ($type:ty, $expected:literal, $all:expr) => {
        impl $crate::common::terminals::notation::Terminal for $type {
            const EXPECTED: &'static str = $expected;

            fn to_datum(&self) -> $crate::common::syntax::datum::Datum {
                $crate::common::syntax::datum::Datum::word(self.name())
            }

            fn from_datum(datum: &$crate::common::syntax::datum::Datum) -> Option<Self> {
                type Table = $crate::common::collections::HashMap<&'static str, $type>;
                static BY_NAME: std::sync::LazyLock<Table> = std::sync::LazyLock::new(|| {
                    let mut table = Table::default();
                    for member in $all {
                        table.entry(member.name()).or_insert(member);
                    }
                    table
                });
                BY_NAME.get(datum.name()?).copied()
            }
        }
    };
}
pub(crate) use spelled;

/// `(keyword operand ...)`, from no text.
pub fn form(keyword: &str, operands: impl IntoIterator<Item = Datum>) -> Datum {
    Datum::proper(Span::NONE, std::iter::once(Datum::word(keyword)).chain(operands).collect())
}

pub fn expected(what: &str, found: &Datum) -> Diagnostic {
    Diagnostic::error(found.span, format!("expected {what}, but found `{}`", brief(found)))
}

/// The mark of a printed name in the place that binds it. It does not show in text.
pub const BINDING_MARK: u32 = u32::MAX;
