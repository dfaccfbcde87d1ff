//! Scheme data with source positions: what the reader makes and the printer takes.

use crate::common::syntax::number::Number;
use crate::common::syntax::source::Span;
use crate::common::syntax::symbol::Symbol;
use crate::common::terminals::immediate::Immediate;
use serde::{Deserialize, Deserializer, Serialize, Serializer, de};
use std::rc::Rc;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Datum {
    pub span: Span,
    pub kind: Kind,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum Kind {
    Boolean(bool),
    Fixnum(i64),
    /// Any number that is not a fixnum.
    Number(Rc<Number>),
    Char(char),
    String(Rc<str>),
    Bytevector(Rc<[u8]>),
    Identifier(Identifier),
    List(Rc<List>),
    Vector(Rc<[Datum]>),
    /// `#0=datum`
    Labelled(u32, Rc<Datum>),
    /// `#0#`
    Reference(u32),
}

/// A symbol, with a record of which macro expansion introduced it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Identifier {
    pub name: Symbol,
    /// Zero for what was written in a file. It means nothing to another expander.
    #[serde(skip)]
    pub mark: u32,
}

impl From<Symbol> for Identifier {
    fn from(name: Symbol) -> Self {
        Self { name, mark: 0 }
    }
}

#[derive(Debug, Serialize, Deserialize)]
pub struct List {
    pub items: Vec<Datum>,
    /// What follows the dot. It is never a list.
    pub tail: Option<Datum>,
    /// Whether it prints with square brackets.
    pub square: bool,
}

impl Datum {
    pub fn symbol(span: Span, name: Symbol) -> Self {
        Self { span, kind: Kind::Identifier(name.into()) }
    }

    /// A symbol that comes from no text.
    pub fn word(text: &str) -> Self {
        Self::symbol(Span::NONE, Symbol::new(text))
    }

    /// An exact integer that comes from no text.
    pub fn integer(number: i64) -> Self {
        Self { span: Span::NONE, kind: Kind::Fixnum(number) }
    }

    pub fn proper(span: Span, items: Vec<Self>) -> Self {
        Self::dotted(span, items, None)
    }

    /// `(item ... . tail)`, in its simplest form.
    pub fn dotted(span: Span, mut items: Vec<Self>, tail: Option<Self>) -> Self {
        let tail = match tail {
            Some(tail) if items.is_empty() => return tail,
            Some(Self { kind: Kind::List(rest), .. }) => {
                items.extend(rest.items.iter().cloned());
                rest.tail.clone()
            }
            tail => tail,
        };
        Self { span, kind: Kind::List(Rc::new(List { items, tail, square: false })) }
    }

    pub fn at(self, span: Span) -> Self {
        Self { span, ..self }
    }

    pub fn identifier(&self) -> Option<Identifier> {
        if let Kind::Identifier(identifier) = self.kind { Some(identifier) } else { None }
    }

    /// The spelling of a symbol.
    pub fn name(&self) -> Option<&'static str> {
        Some(self.identifier()?.name.as_str())
    }

    pub fn fixnum(&self) -> Option<i64> {
        if let Kind::Fixnum(number) = self.kind { Some(number) } else { None }
    }

    /// The items of a proper list.
    pub fn list(&self) -> Option<&[Self]> {
        match &self.kind {
            Kind::List(list) if list.tail.is_none() => Some(&list.items),
            _ => None,
        }
    }

    /// The items and the tail of any datum: one that is not a list is all tail.
    pub fn items_and_tail(&self) -> (&[Self], Option<&Self>) {
        match &self.kind {
            Kind::List(list) => (&list.items, list.tail.as_ref()),
            _ => (&[], Some(self)),
        }
    }

    pub fn head(&self) -> Option<&Self> {
        self.items_and_tail().0.first()
    }

    /// Whether this is a list that starts with the symbol `keyword`.
    pub fn is_form(&self, keyword: &str) -> bool {
        self.head().and_then(Self::name) == Some(keyword)
    }

    /// The operands of a proper list that starts with the symbol `keyword`.
    pub fn operands_of(&self, keyword: &str) -> Option<&[Self]> {
        self.is_form(keyword).then(|| self.list()?.get(1..))?
    }

    /// The data directly inside this one.
    pub fn children(&self) -> impl Iterator<Item = &Self> {
        let (items, last) = match &self.kind {
            Kind::List(list) => (&list.items[..], list.tail.as_ref()),
            Kind::Vector(items) => (&items[..], None),
            // `#!void` and `#!eof` are atoms, however they are held.
            Kind::Labelled(_, inner) if Immediate::of_quoted(self).is_none() => {
                (&[][..], Some(&**inner))
            }
            _ => (&[][..], None),
        };
        items.iter().chain(last)
    }

    /// Calls `visit` on this datum and on everything inside it, in order.
    pub fn walk<'a>(&'a self, visit: &mut impl FnMut(&'a Self)) {
        visit(self);
        for child in self.children() {
            child.walk(visit);
        }
    }
}

/// `#!void`, `#!eof`, or an object with no written form that a running program has given to `eval`.
/// In a datum it is a [`Kind::Labelled`], with a label that marks it.
pub struct Foreign {
    /// What the program knows it by.
    pub number: i64,
    /// Whether it stands for a part of the datum that is circular or too deep, and so for code
    /// unless it is quoted.
    pub is_code: bool,
}

impl Foreign {
    const LABEL: u32 = u32::MAX;
    /// The numbers of the two that every program has.
    pub const VOID: i64 = -1;
    pub const EOF: i64 = -2;

    pub fn immediate(&self) -> Option<Immediate> {
        match self.number {
            Self::VOID => Some(Immediate::Void),
            Self::EOF => Some(Immediate::Eof),
            _ => None,
        }
    }

    pub fn to_datum(&self, span: Span) -> Datum {
        let parts = [Kind::Fixnum(self.number), Kind::Boolean(self.is_code)];
        let inner = Datum::proper(span, parts.map(|kind| Datum { span, kind }).into());
        Datum { span, kind: Kind::Labelled(Self::LABEL, Rc::new(inner)) }
    }

    pub fn of(datum: &Datum) -> Option<Self> {
        let Kind::Labelled(Self::LABEL, inner) = &datum.kind else {
            return None;
        };
        let [number, Datum { kind: Kind::Boolean(is_code), .. }] = inner.list()? else {
            return None;
        };
        Some(Self { number: number.fixnum()?, is_code: *is_code })
    }
}

/// In its written form.
impl Serialize for Number {
    fn serialize<S: Serializer>(&self, out: S) -> Result<S::Ok, S::Error> {
        out.serialize_str(&self.to_string())
    }
}

impl<'de> Deserialize<'de> for Number {
    fn deserialize<D: Deserializer<'de>>(input: D) -> Result<Self, D::Error> {
        let number = Self::parse(<&str>::deserialize(input)?, 10).ok().flatten();
        number.ok_or_else(|| de::Error::custom("expected a number"))
    }
}
