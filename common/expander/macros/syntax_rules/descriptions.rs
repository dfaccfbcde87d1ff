//! Patterns and templates as the constants that `lib/schist/syntax.sld` describes.
//!
//! An identifier's context is given by a position among the `marks` that are collected.

use super::patterns::{Pattern, Sequence};
use super::templates::Template;
use crate::common::expander::prelude::*;
use Described::{Constant, Other};

type Marks = OrderedSet<u32>;

fn node(keyword: &str, parts: impl IntoIterator<Item = Datum>) -> Datum {
    Datum::from(Kind::Vector(std::iter::once(Datum::word(keyword)).chain(parts).collect()))
}

fn index(index: usize) -> Datum {
    Datum::integer(index as i64)
}

fn context(mark: u32, marks: &mut Marks) -> Datum {
    index(marks.insert_full(mark).0)
}

fn list(items: Vec<Datum>, tail: Option<Datum>) -> Datum {
    Datum::dotted(Span::NONE, items, tail)
}

impl Pattern {
    pub fn describe(&self, marks: &mut Marks) -> Datum {
        match self {
            Self::Wildcard => Datum::from(Kind::Boolean(true)),
            Self::Variable(variable) => index(*variable),
            Self::Literal(Identifier { name, mark }) => {
                node("literal", [Datum::symbol(Span::NONE, *name), context(*mark, marks)])
            }
            Self::Constant(constant, _) => node("constant", [constant.clone()]),
            Self::List(sequence) => sequence.describe(marks),
            Self::Vector(sequence) => node("vector", [sequence.describe(marks)]),
        }
    }
}

impl Sequence {
    fn describe(&self, marks: &mut Marks) -> Datum {
        let mut all =
            |patterns: &[Pattern]| Vec::from_iter(patterns.iter().map(|it| it.describe(marks)));
        let (before, after) = (all(&self.before), all(&self.after));
        let mut rest = self.tail.as_ref().map(|tail| tail.describe(marks));
        if let Some((pattern, variables)) = &self.repeated {
            let counts = [variables.start, variables.end, after.len()].map(index);
            let patterns = [pattern.describe(marks), list(after, rest)];
            rest = Some(node("repeat", patterns.into_iter().chain(counts)));
        }
        list(before, rest)
    }
}

/// A template that has been described, unless it can still be part of a larger constant.
enum Described {
    /// It has no variables. With the one mark of its identifiers, if it has any.
    Constant(Datum, Option<u32>),
    Other(Datum),
}

impl Described {
    fn finish(self, marks: &mut Marks) -> Datum {
        match self {
            Other(description) => description,
            Constant(constant, _) if constant.list().is_some_and(<[Datum]>::is_empty) => constant,
            Constant(constant, mark) => match marks.insert_full(mark.unwrap_or(0)).0 {
                0 if constant.identifier().is_some() => constant,
                context => node("constant", [constant, index(context)]),
            },
        }
    }
}

impl Template {
    pub fn describe(&self, marks: &mut Marks) -> Datum {
        self.described(marks).finish(marks)
    }

    fn described(&self, marks: &mut Marks) -> Described {
        match self {
            Self::Variable(slot) => Other(index(*slot)),
            Self::Identifier(it) => Constant(Datum::symbol(Span::NONE, it.name), Some(it.mark)),
            Self::Constant(kind) => Constant(kind.clone().into(), None),
            Self::List(items, tail) => described_list(items, tail.as_deref(), marks),
            Self::Vector(items) => match described_list(items, None, marks) {
                Constant(items, mark) => {
                    Constant(Kind::Vector(items.children().cloned().collect()).into(), mark)
                }
                Other(items) => Other(node("vector", [items])),
            },
            Self::Repeat(..) => described_list(std::slice::from_ref(self), None, marks),
        }
    }
}

fn described_list(items: &[Template], tail: Option<&Template>, marks: &mut Marks) -> Described {
    let mut parts = Vec::new();
    for item in items.iter().chain(tail) {
        parts.push(match item {
            // Each row is a list of items, which it is already if there is another ellipsis.
            Template::Repeat(inner, _) => {
                Other(described_list(std::slice::from_ref(inner), None, marks).finish(marks))
            }
            _ => item.described(marks),
        });
    }
    if let Some((mut data, mark)) = as_one_constant(&parts) {
        let tail = tail.and_then(|_| data.pop());
        return Constant(list(data, tail), mark);
    }
    let mut parts = Vec::from_iter(parts.into_iter().map(|part| part.finish(marks)));
    let mut rest = tail.and_then(|_| parts.pop());
    for (position, item) in items.iter().enumerate().rev() {
        if let Template::Repeat(_, stepped) = item {
            let after = list(parts.split_off(position + 1), rest);
            let stepped = list(stepped.iter().copied().map(index).collect(), None);
            rest = Some(node("repeat", parts.pop().into_iter().chain([after, stepped])));
        }
    }
    Other(list(parts, rest))
}

fn as_one_constant(parts: &[Described]) -> Option<(Vec<Datum>, Option<u32>)> {
    let (mut data, mut shared) = (Vec::new(), None);
    for part in parts {
        let Constant(constant, mark) = part else { return None };
        if mark.is_some() && *shared.get_or_insert(*mark) != *mark {
            return None;
        }
        data.push(constant.clone());
    }
    Some((data, shared.flatten()))
}
