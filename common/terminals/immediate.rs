//! Constants that need no memory of their own, and other literal terminals.

use super::notation::{Terminal, form};
use crate::common::layout::{self, PAYLOAD_SHIFT};
use crate::common::syntax::datum::{Datum, Foreign, Kind};
use crate::common::syntax::number::{Number, Real};
use crate::common::syntax::{source::Span, symbol::Symbol};
use serde::{Deserialize, Serialize};
use std::rc::Rc;

/// `==` is Scheme's `eqv?`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Immediate {
    Fixnum(i64),
    /// The bits of an `f64`.
    Flonum(u64),
    Boolean(bool),
    Char(char),
    Symbol(Symbol),
    Null,
    Void,
    Eof,
    Broken,
    /// Stands for this many values; see [`layout::VALUES_BYTE`].
    Values(u32),
}

impl Immediate {
    pub const FALSE: Self = Self::Boolean(false);
    pub const TRUE: Self = Self::Boolean(true);

    pub fn index(index: usize) -> Self {
        Self::Fixnum(index as i64)
    }

    /// The value of `'datum`, if that is an immediate.
    pub fn of_quoted(datum: &Datum) -> Option<Self> {
        Some(match &datum.kind {
            Kind::Fixnum(number) => Self::Fixnum(*number),
            Kind::Boolean(truth) => Self::Boolean(*truth),
            Kind::Char(character) => Self::Char(*character),
            Kind::Identifier(identifier) => Self::Symbol(identifier.name),
            Kind::Number(number) => match **number {
                Number::Real(Real::Flonum(number)) => Self::Flonum(number.to_bits()),
                _ => return None,
            },
            Kind::Foreign(Foreign::Void) => Self::Void,
            Kind::Foreign(Foreign::Eof) => Self::Eof,
            Kind::Foreign(Foreign::Broken) => Self::Broken,
            _ => datum.list().filter(|items| items.is_empty()).map(|_| Self::Null)?,
        })
    }

    pub fn as_number(self) -> Option<Datum> {
        let kind = match self {
            Self::Fixnum(number) => Kind::Fixnum(number),
            Self::Flonum(bits) => {
                Kind::Number(Number::Real(Real::Flonum(f64::from_bits(bits))).into())
            }
            _ => return None,
        };
        Some(Datum { span: Span::NONE, kind })
    }

    /// The machine word. Symbols, and flonums that need a box, get theirs when the data are laid
    /// out.
    pub fn word(self) -> Option<i64> {
        Some(match self {
            Self::Fixnum(number) => number << layout::TAG_BITS,
            Self::Flonum(bits) => layout::self_tag(f64::from_bits(bits))?,
            Self::Boolean(false) => layout::FALSE,
            Self::Boolean(true) => layout::TRUE,
            Self::Char(character) => (character as i64) << PAYLOAD_SHIFT | layout::CHAR_BYTE,
            Self::Symbol(_) => return None,
            Self::Null => layout::NULL,
            Self::Void => layout::VOID,
            Self::Eof => layout::EOF,
            Self::Broken => layout::BROKEN,
            Self::Values(count) => i64::from(count) << PAYLOAD_SHIFT | layout::VALUES_BYTE,
        })
    }
}

impl Terminal for Immediate {
    const EXPECTED: &'static str = "a constant such as '1";

    fn to_datum(&self) -> Datum {
        let kind = match *self {
            Self::Void => return form("void", []),
            Self::Eof => return form("eof-object", []),
            Self::Values(count) => return form("values", [Datum::integer(count.into())]),
            Self::Fixnum(number) => Kind::Fixnum(number),
            Self::Flonum(bits) => {
                Kind::Number(Rc::new(Number::Real(Real::Flonum(f64::from_bits(bits)))))
            }
            Self::Boolean(truth) => Kind::Boolean(truth),
            Self::Char(character) => Kind::Char(character),
            Self::Symbol(name) => Kind::Identifier(name.into()),
            Self::Broken => Kind::Foreign(Foreign::Broken),
            Self::Null => Datum::proper(Span::NONE, Vec::new()).kind,
        };
        form("quote", [kind.into()])
    }

    fn from_datum(datum: &Datum) -> Option<Self> {
        match (datum.head()?.name()?, &datum.list()?[1..]) {
            ("quote", [quoted]) => Self::of_quoted(quoted),
            ("void", []) => Some(Self::Void),
            ("eof-object", []) => Some(Self::Eof),
            ("values", [count]) => Some(Self::Values(count.fixnum()?.try_into().ok()?)),
            _ => None,
        }
    }
}

impl Terminal for Symbol {
    const EXPECTED: &'static str = "a quoted symbol";

    fn to_datum(&self) -> Datum {
        Immediate::Symbol(*self).to_datum()
    }

    fn from_datum(datum: &Datum) -> Option<Self> {
        if let Immediate::Symbol(name) = Immediate::from_datum(datum)? { Some(name) } else { None }
    }
}

impl Terminal for i64 {
    const EXPECTED: &'static str = "a 64-bit integer";

    fn to_datum(&self) -> Datum {
        Datum::integer(*self)
    }

    fn from_datum(datum: &Datum) -> Option<Self> {
        let Kind::Number(number) = &datum.kind else { return datum.fixnum() };
        let Number::Real(Real::Integer(integer)) = &**number else { return None };
        integer.try_into().ok()
    }
}

/// The outcome of a test, which is not a value.
impl Terminal for bool {
    const EXPECTED: &'static str = "(true) or (false)";

    fn to_datum(&self) -> Datum {
        form(&self.to_string(), [])
    }

    fn from_datum(datum: &Datum) -> Option<Self> {
        if let [word] = datum.list()? { word.name()?.parse().ok() } else { None }
    }
}

impl Terminal for Datum {
    const EXPECTED: &'static str = "a datum in which each #0# follows its #0=";

    fn to_datum(&self) -> Datum {
        self.clone()
    }

    fn from_datum(datum: &Datum) -> Option<Self> {
        datum.dangling_reference().is_none().then(|| datum.clone())
    }
}
