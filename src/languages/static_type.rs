//! The types of the typed language.

use crate::common::prelude::*;
use crate::common::syntax::printer::brief;
use crate::common::terminals::notation::{Syntax, form};
use std::fmt;
use std::rc::Rc;

const SHAPES: &str = "a type is Integer, Boolean, Void, (Vector type ...) or (type ... -> type)";

#[derive(Clone)]
pub enum StaticType {
    Integer,
    Boolean,
    Void,
    Vector(Rc<[StaticType]>),
    Array(Rc<StaticType>),
    /// The parameters and the result.
    Function(Rc<[StaticType]>, Rc<StaticType>),
    /// `_`, which agrees with every type. It stands where a closure's type would contain itself.
    Unknown,
}

impl StaticType {
    pub fn vector(slots: impl IntoIterator<Item = Self>) -> Self {
        Self::Vector(slots.into_iter().collect())
    }

    pub fn function(params: impl IntoIterator<Item = Self>, result: Self) -> Self {
        Self::Function(params.into_iter().collect(), Rc::new(result))
    }

    /// `(Vector ((Vector _) param ... -> result))`: a closure, with its free variables hidden.
    pub fn closure(params: impl IntoIterator<Item = Self>, result: Self) -> Self {
        let itself = Self::vector([Self::Unknown]);
        Self::vector([Self::function(std::iter::once(itself).chain(params), result)])
    }

    /// With each function type in it replaced, given its new parameters and result.
    pub fn replacing_functions(&self, replace: fn(Vec<Self>, Self) -> Self) -> Self {
        let inside = |part: &Self| part.replacing_functions(replace);
        match self {
            Self::Function(params, result) => {
                replace(params.iter().map(inside).collect(), inside(result))
            }
            Self::Vector(slots) => Self::vector(slots.iter().map(inside)),
            Self::Array(element) => Self::Array(Rc::new(inside(element))),
            other => other.clone(),
        }
    }

    /// Whether its values are in the heap, once there are no closures but tuples.
    pub fn is_pointer(&self) -> bool {
        matches!(self, Self::Vector(_) | Self::Array(_))
    }

    pub fn agrees_with(&self, other: &Self) -> bool {
        use StaticType::*;
        let all_agree = |these: &Rc<[Self]>, those: &Rc<[Self]>| {
            Rc::ptr_eq(these, those)
                || these.len() == those.len()
                    && these.iter().zip(those.iter()).all(|(this, that)| this.agrees_with(that))
        };
        match (self, other) {
            (Unknown, _) | (_, Unknown) => true,
            (Integer, Integer) | (Boolean, Boolean) | (Void, Void) => true,
            (Vector(these), Vector(those)) => all_agree(these, those),
            (Array(this), Array(that)) => this.agrees_with(that),
            (Function(these, this), Function(those, that)) => {
                all_agree(these, those) && this.agrees_with(that)
            }
            _ => false,
        }
    }
}

impl fmt::Display for StaticType {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        self.print().fmt(out)
    }
}

impl Syntax for StaticType {
    fn print(&self) -> Datum {
        match self {
            Self::Integer => Datum::word("Integer"),
            Self::Boolean => Datum::word("Boolean"),
            Self::Void => Datum::word("Void"),
            Self::Unknown => Datum::word("_"),
            Self::Vector(slots) => form("Vector", slots.iter().map(Self::print)),
            Self::Array(element) => form("Vectorof", [element.print()]),
            Self::Function(params, result) => {
                let items =
                    params.iter().map(Self::print).chain([Datum::word("->"), result.print()]);
                Datum::proper(Span::NONE, items.collect())
            }
        }
    }

    fn starts(datum: &Datum) -> bool {
        Self::read(datum).is_ok()
    }

    fn read(datum: &Datum) -> Result<Self, Diagnostic> {
        let all = |items: &[Datum]| items.iter().map(Self::read).collect::<Result<Vec<_>, _>>();
        match (datum.name(), datum.list()) {
            (Some("Integer"), _) => Ok(Self::Integer),
            (Some("Boolean"), _) => Ok(Self::Boolean),
            (Some("Void"), _) => Ok(Self::Void),
            (Some("_"), _) => Ok(Self::Unknown),
            (_, Some([head, slots @ ..])) if head.name() == Some("Vector") => {
                Ok(Self::vector(all(slots)?))
            }
            (_, Some([head, element])) if head.name() == Some("Vectorof") => {
                Ok(Self::Array(Rc::new(Self::read(element)?)))
            }
            (_, Some([params @ .., arrow, result])) if arrow.name() == Some("->") => {
                Ok(Self::function(all(params)?, Self::read(result)?))
            }
            (name, _) => {
                let message = format!("`{}` is not a type", brief(datum));
                let fault = Diagnostic::error(datum.span, message).hint(SHAPES);
                Err(fault.suggest(name.unwrap_or_default(), ["Integer", "Boolean", "Void"]))
            }
        }
    }
}
