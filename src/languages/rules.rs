//! Grammars as data, for the tools that show them and write code from them.

use super::extras::Extra;
use super::{Language, TerminalKind};
use std::fmt;

/// A nonterminal, as it is declared.
pub struct Rule {
    pub name: &'static str,
    pub forms: &'static [Form],
}

pub struct Form {
    /// It can be there only with one of these, if there are any.
    pub needs: &'static [Extra],
    /// Just one, except in `Program`, which is all the forms of a file.
    pub patterns: &'static [Pattern],
}

#[derive(Clone, Copy)]
pub enum Pattern {
    Keyword(&'static str),
    Field(Field),
    List { square: bool, items: &'static [Pattern] },
}

#[derive(Clone, Copy)]
pub struct Field {
    pub name: &'static str,
    pub sort: Sort,
    pub count: Count,
    /// It can be there only with one of these, if there are any.
    pub needs: &'static [Extra],
    /// It can be left out only with one of these, if there are any.
    pub optional_with: &'static [Extra],
}

/// A shorthand for the generated tables.
pub const fn field(
    name: &'static str, sort: Sort, count: Count, needs: &'static [Extra],
    optional_with: &'static [Extra],
) -> Pattern {
    Pattern::Field(Field { name, sort, count, needs, optional_with })
}

#[derive(Clone, Copy, PartialEq)]
pub enum Sort {
    Nonterminal(&'static str),
    Terminal(TerminalKind),
}

#[derive(Clone, Copy, PartialEq)]
pub enum Count {
    One,
    Many,
    Optional,
    /// Optional, after a dot.
    Tail,
}

/// A [`Pattern`], less what one pipeline cannot make.
#[derive(Clone, PartialEq)]
pub enum Shape {
    Keyword(&'static str),
    Field { name: &'static str, sort: Sort, count: Count },
    List { square: bool, items: Vec<Shape> },
}

/// The grammar of a language, as far as one pipeline uses it. `Program` comes first.
#[derive(Default)]
pub struct Grammar(pub crate::common::collections::OrderedMap<&'static str, Vec<Vec<Shape>>>);

impl Grammar {
    pub fn of(language: Language, extras: &[Extra]) -> Self {
        let rules = language.rules();
        let mut grammar = Self::default();
        grammar.0.insert(rules[0].name, Vec::new());
        let mut next = 0;
        while let Some((&name, _)) = grammar.0.get_index(next) {
            let forms =
                forms_of(rules, name, extras).map(|form| narrow(form.patterns, rules, extras));
            grammar.0[next] = forms.collect();
            for sort in sorts(&grammar.0[next].concat()) {
                if let Sort::Nonterminal(name) = sort {
                    grammar.0.entry(name).or_default();
                }
            }
            next += 1;
        }
        grammar
    }

    /// Every terminal that it mentions, once.
    pub fn terminals(&self) -> crate::common::collections::OrderedSet<TerminalKind> {
        let terminal = |sort| if let Sort::Terminal(kind) = sort { Some(kind) } else { None };
        self.0.values().flatten().flat_map(|form| sorts(form)).filter_map(terminal).collect()
    }
}

/// The sorts of the fields in `shapes`.
pub fn sorts(shapes: &[Shape]) -> Vec<Sort> {
    let each = shapes.iter().flat_map(|shape| match shape {
        Shape::Keyword(_) => Vec::new(),
        Shape::Field { sort, .. } => vec![*sort],
        Shape::List { items, .. } => sorts(items),
    });
    each.collect()
}

fn is_met(needs: &[Extra], extras: &[Extra]) -> bool {
    needs.is_empty() || needs.iter().any(|extra| extras.contains(extra))
}

fn forms_of<'a>(
    rules: &'a [&'a Rule], name: &'a str, extras: &'a [Extra],
) -> impl Iterator<Item = &'a Form> {
    let forms = rules.iter().filter(move |rule| rule.name == name).flat_map(|rule| rule.forms);
    forms.filter(|form| is_met(form.needs, extras))
}

fn narrow(patterns: &[Pattern], rules: &[&Rule], extras: &[Extra]) -> Vec<Shape> {
    let has_forms = |sort: Sort| match sort {
        Sort::Nonterminal(name) => forms_of(rules, name, extras).next().is_some(),
        Sort::Terminal(_) => true,
    };
    let each = patterns.iter().filter_map(|pattern| match *pattern {
        Pattern::Keyword(word) => Some(Shape::Keyword(word)),
        Pattern::List { square, items } => {
            Some(Shape::List { square, items: narrow(items, rules, extras) })
        }
        Pattern::Field(Field { name, sort, count, needs, optional_with }) => {
            let count = if is_met(optional_with, extras) { count } else { Count::One };
            (is_met(needs, extras) && has_forms(sort)).then_some(Shape::Field { name, sort, count })
        }
    });
    each.collect()
}

/// `shapes` as a grammar shows them.
pub fn show(shapes: &[Shape]) -> String {
    let each = shapes.iter().map(|shape| match shape {
        Shape::Keyword(word) => (*word).to_owned(),
        Shape::Field { sort, count, .. } => match count {
            Count::One => format!("{sort}"),
            Count::Many => format!("{sort} ..."),
            Count::Optional => format!("{sort}?"),
            Count::Tail => format!(". {sort}?"),
        },
        Shape::List { square: true, items } => format!("[{}]", show(items)),
        Shape::List { square: false, items } => format!("({})", show(items)),
    });
    each.collect::<Vec<_>>().join(" ")
}

impl fmt::Display for Sort {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Nonterminal(name) => out.write_str(name),
            Self::Terminal(kind) => write!(out, "{kind:?}"),
        }
    }
}
