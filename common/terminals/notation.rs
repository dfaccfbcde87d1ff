//! What generated printers and readers are made of.

use crate::common::syntax::datum::{Datum, Kind, List};
use crate::common::syntax::diagnostic::Diagnostic;
use crate::common::syntax::printer::brief;
use crate::common::syntax::source::Span;
use std::rc::Rc;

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
        }

        $crate::common::terminals::notation::spelled!($enum, $expected, $enum::ALL.iter().copied());
    };
}
pub(crate) use keywords;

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

/// The fault of a datum that is none of a nonterminal's `forms`.
pub fn no_such_form(datum: &Datum, nonterminal: &str, forms: &[&str]) -> Diagnostic {
    expected(nonterminal, datum).hint(format!("{nonterminal} is one of:\n{}", forms.join("\n")))
}

/// The mark of a printed name in the place that binds it. It does not show in text.
pub const BINDING_MARK: u32 = u32::MAX;

fn binder(name: &impl Syntax) -> Datum {
    let mut datum = name.print();
    if let Kind::Identifier(identifier) = &mut datum.kind {
        identifier.mark = BINDING_MARK;
    }
    datum
}

/// A list being printed.
#[derive(Default)]
pub struct Printed {
    items: Vec<Datum>,
    tail: Option<Datum>,
}

impl Printed {
    pub fn new() -> Self {
        Self::default()
    }

    pub fn keyword(self, word: &str) -> Self {
        self.datum(Datum::word(word))
    }

    pub fn datum(mut self, datum: Datum) -> Self {
        self.items.push(datum);
        self
    }

    pub fn many<T: Syntax>(mut self, nodes: &[T]) -> Self {
        self.items.extend(nodes.iter().map(T::print));
        self
    }

    /// Adds names in the place that binds them.
    pub fn binders<T: Syntax>(mut self, names: &[T]) -> Self {
        self.items.extend(names.iter().map(binder));
        self
    }

    /// Only a rest parameter follows a dot.
    pub fn tail<T: Syntax>(self, name: Option<&T>) -> Self {
        Self { tail: name.map(binder), ..self }
    }

    pub fn finish(self, span: Span, square: bool) -> Datum {
        match self {
            Self { items, tail: Some(tail) } if items.is_empty() => tail,
            Self { items, tail } => {
                Datum { span, kind: Kind::List(Rc::new(List { items, tail, square })) }
            }
        }
    }
}

/// A list being read.
pub struct Items<'a> {
    whole: &'a Datum,
    rest: &'a [Datum],
    tail: Option<&'a Datum>,
    /// The rule that the list should follow.
    shape: &'static str,
}

impl<'a> Items<'a> {
    pub fn of(whole: &'a Datum, shape: &'static str) -> Self {
        let (rest, tail) = whole.items_and_tail();
        Self { whole, rest, tail, shape }
    }

    fn fault(&self, diagnostic: Diagnostic) -> Diagnostic {
        diagnostic.hint(format!("the form here is {}", self.shape))
    }

    fn fault_in(&self, part: &Datum, complaint: &str) -> Diagnostic {
        self.fault(Diagnostic::error(part.span, format!("`{}` {complaint}", brief(part))))
    }

    fn next(&mut self) -> Result<&'a Datum, Diagnostic> {
        self.rest.split_off_first().ok_or_else(|| self.fault_in(self.whole, "is missing a part"))
    }

    pub fn keyword(&mut self, word: &str) -> Result<(), Diagnostic> {
        let next = self.next()?;
        if next.name() == Some(word) {
            Ok(())
        } else {
            Err(self.fault(expected(&format!("`{word}`"), next)))
        }
    }

    pub fn nested(&mut self) -> Result<Self, Diagnostic> {
        let next = self.next()?;
        next.list()
            .map(|_| Self::of(next, self.shape))
            .ok_or_else(|| self.fault(expected("a list", next)))
    }

    pub fn one<T: Syntax>(&mut self) -> Result<T, Diagnostic> {
        T::read(self.next()?)
    }

    /// Reads all the items but the last `reserved`.
    pub fn all_but<T: Syntax>(&mut self, reserved: usize) -> Result<Vec<T>, Diagnostic> {
        (reserved..self.rest.len()).map(|_| self.one()).collect()
    }

    /// Reads items for as long as they are meant as `T`s.
    pub fn leading<T: Syntax>(&mut self) -> Result<Vec<T>, Diagnostic> {
        self.all_but(self.rest.iter().skip_while(|item| T::starts(item)).count())
    }

    pub fn optional<T: Syntax>(&mut self, reserved: usize) -> Result<Option<T>, Diagnostic> {
        (self.rest.len() > reserved && T::starts(&self.rest[0])).then(|| self.one()).transpose()
    }

    pub fn tail<T: Syntax>(&mut self) -> Result<Option<T>, Diagnostic> {
        self.tail.take().map(T::read).transpose()
    }

    pub fn finish(&mut self) -> Result<(), Diagnostic> {
        let extra = self.rest.first().or(self.tail);
        extra.map_or(Ok(()), |extra| Err(self.fault_in(extra, "does not belong here")))
    }
}
