//! The terminals of L5, L4 and the typed language.

use super::{eoc::ConditionCode, static_type::StaticType};
use crate::common::prelude::*;
use crate::common::syntax::datum::{Datum, Kind};
use crate::common::syntax::diagnostic::{Diagnostic, counted};
use crate::common::terminals::notation::{Terminal, keywords};
use std::fmt;

keywords!(L5Primitive, "a primitive of L5" {
    Add "+", Subtract "-", Multiply "*", Less "<", LessOrEqual "<=", Equal "=",
    IsNumber "number?", IsArray "a?", Print "print",
    NewArray "new-array", ArrayRef "aref", ArraySet "aset", ArrayLength "alen",
});

impl L5Primitive {
    pub fn arity(self) -> usize {
        match self {
            Self::IsNumber | Self::IsArray | Self::Print | Self::ArrayLength => 1,
            Self::ArraySet => 3,
            _ => 2,
        }
    }
}

keywords!(TypedPrimitive, "a primitive of the typed language" {
    Add "+", Subtract "-", Multiply "*", Read "read",
    Less "<", LessOrEqual "<=", Greater ">", GreaterOrEqual ">=", IsEq "eq?",
    And "and", Or "or", Not "not", Void "void",
    Vector "vector", VectorRef "vector-ref", VectorSet "vector-set!", VectorLength "vector-length",
    ProcedureArity "procedure-arity", MakeVector "make-vector",
    ArrayRef "vectorof-ref", ArraySet "vectorof-set!", ArrayLength "vectorof-length",
    Exit "exit", Collect "collect",
});

impl TypedPrimitive {
    /// The least and the most. The type checker enforces them.
    pub fn operand_counts(self) -> (usize, usize) {
        match self {
            Self::Read | Self::Void | Self::Exit => (0, 0),
            Self::Not | Self::VectorLength | Self::ProcedureArity => (1, 1),
            Self::ArrayLength | Self::Collect => (1, 1),
            Self::Subtract => (1, 2),
            Self::VectorSet | Self::ArraySet => (3, 3),
            Self::Vector => (0, usize::MAX),
            _ => (2, 2),
        }
    }

    /// What x86 calls it, if it is a comparison.
    pub fn condition_code(self) -> Option<ConditionCode> {
        Some(match self {
            Self::IsEq => ConditionCode::Equal,
            Self::Less => ConditionCode::Less,
            Self::LessOrEqual => ConditionCode::LessOrEqual,
            Self::Greater => ConditionCode::Greater,
            Self::GreaterOrEqual => ConditionCode::GreaterOrEqual,
            _ => return None,
        })
    }
}

/// The fault of a call that gives `callee` the wrong number of arguments.
pub fn wrong_count(span: Span, callee: &str, expected: usize, given: usize) -> Diagnostic {
    let expected = counted(expected, "argument");
    Diagnostic::error(span, format!("{callee} takes {expected}, but is given {given}"))
}

/// A number of L5 or L4, which is written without a quote.
#[derive(Clone, Copy)]
pub struct Numeral(pub i64);

impl Terminal for Numeral {
    const EXPECTED: &'static str = "an integer of at most 61 bits";

    fn to_datum(&self) -> Datum {
        Datum::integer(self.0)
    }

    fn from_datum(datum: &Datum) -> Option<Self> {
        datum.fixnum().map(Self)
    }
}

/// The name of a function of L4, colon included.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct L4Label(pub Symbol);

impl fmt::Display for L4Label {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        self.0.fmt(out)
    }
}

impl Terminal for L4Label {
    const EXPECTED: &'static str = "a label such as :f";

    fn to_datum(&self) -> Datum {
        Datum::symbol(Span::NONE, self.0)
    }

    fn from_datum(datum: &Datum) -> Option<Self> {
        datum.name().filter(|name| name.starts_with(':')).map(|name| Self(Symbol::new(name)))
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum TypedLiteral {
    Integer(i64),
    Boolean(bool),
}

impl TypedLiteral {
    pub const TRUE: Self = Self::Boolean(true);
    pub const FALSE: Self = Self::Boolean(false);
    pub const ZERO: Self = Self::Integer(0);
    pub const ONE: Self = Self::Integer(1);

    pub fn index(position: usize) -> Self {
        Self::Integer(position as i64)
    }

    pub fn static_type(self) -> StaticType {
        if let Self::Integer(_) = self { StaticType::Integer } else { StaticType::Boolean }
    }
}

impl From<TypedLiteral> for Immediate {
    fn from(literal: TypedLiteral) -> Self {
        match literal {
            TypedLiteral::Integer(number) => Self::Fixnum(number),
            TypedLiteral::Boolean(truth) => Self::Boolean(truth),
        }
    }
}

impl Terminal for TypedLiteral {
    const EXPECTED: &'static str = "a boolean, or an integer of at most 61 bits";

    fn to_datum(&self) -> Datum {
        match *self {
            Self::Integer(number) => Datum::integer(number),
            Self::Boolean(truth) => Datum { span: Span::NONE, kind: Kind::Boolean(truth) },
        }
    }

    fn from_datum(datum: &Datum) -> Option<Self> {
        match datum.kind {
            Kind::Fixnum(number) => Some(Self::Integer(number)),
            Kind::Boolean(truth) => Some(Self::Boolean(truth)),
            _ => None,
        }
    }
}
