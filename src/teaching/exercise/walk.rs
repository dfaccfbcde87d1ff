//! Plans a walk of a language that gives back what it is given, for a starter to spell out.

use crate::common::collections::{OrderedMap, OrderedSet};
use crate::languages::TerminalKind;
use crate::languages::glossary::{Spelling, look_up};
use crate::languages::rules::{Count, Grammar, Shape, Sort, sorts};
use crate::passes::pass::Pass;

pub struct Walk {
    /// The cases of each nonterminal that has a function, in the order to try them.
    pub functions: OrderedMap<&'static str, Vec<Case>>,
    /// The terminals that are told by being in a list of words.
    pub word_lists: OrderedMap<TerminalKind, Vec<&'static str>>,
    /// Whether the input is source text, which has more forms than any grammar says.
    pub is_source: bool,
}

pub enum Case {
    /// A form to take apart and put together again. The guard is on a field.
    Form { shape: Shape, guard: Option<(&'static str, Test)> },
    /// What passes the test is given back as it is, or else handed to a function.
    Whole { name: &'static str, test: Test, function: Option<&'static str> },
}

#[derive(Clone)]
pub enum Test {
    Variable,
    Label,
    Integer,
    OneOf(TerminalKind),
    /// A list that starts with one of these symbols.
    Headed(Vec<&'static str>),
    List,
    Atom,
    Anything,
}

impl Walk {
    /// `None` if a form cannot be told by a simple pattern.
    pub fn for_input_of(pass: &Pass) -> Option<Self> {
        let extras = if pass.input.is_some() { pass.inherited.clone() } else { pass.extras() };
        let grammar = Grammar::of(pass.input.or(pass.output)?, &extras);
        let spelled = |kind| (kind, look_up(kind, &extras).spelling);
        let spellings = grammar.terminals().into_iter().map(spelled).collect();
        let mut planner = Planner { spellings, grammar: &grammar, tested: OrderedSet::default() };
        let mut functions = OrderedMap::default();
        for (&name, forms) in grammar.0.iter().filter(|(name, _)| has_function(&grammar, name)) {
            let mut cases = Vec::new();
            for form in forms {
                let shape = match &form[..] {
                    [shape] if name != "Program" && pass.input.is_none() => with_long_body(shape),
                    [shape] if name != "Program" => shape.clone(),
                    items => Shape::List { square: false, items: items.to_vec() },
                };
                cases.push(planner.case(shape, forms.len() > 1)?);
            }
            cases.sort_by_key(Case::breadth);
            functions.insert(name, cases);
        }
        let listed = |kind: &TerminalKind| Some((*kind, planner.spellings[kind].words()?));
        let word_lists = planner.tested.iter().filter_map(listed).collect();
        Some(Self { functions, word_lists, is_source: pass.input.is_none() })
    }

    /// The function that walks `sort`, if any does.
    pub fn function(&self, sort: Sort) -> Option<&'static str> {
        match sort {
            Sort::Nonterminal(name) if self.functions.contains_key(name) => Some(name),
            _ => None,
        }
    }
}

impl Case {
    /// A case that takes what others would must come after them.
    fn breadth(&self) -> u8 {
        match self {
            Self::Whole { test: Test::Anything, .. } => 2,
            Self::Whole { test: Test::List | Test::Atom, .. } => 1,
            Self::Form { shape: Shape::List { items, .. }, guard: None } => {
                u8::from(!matches!(items.first(), Some(Shape::Keyword(_))))
            }
            _ => 0,
        }
    }
}

/// In source text a body holds any number of expressions.
fn with_long_body(shape: &Shape) -> Shape {
    let mut shape = shape.clone();
    if let Shape::List { items, .. } = &mut shape
        && let Some(Shape::Field { name: "body", count, .. }) = items.last_mut()
    {
        *count = Count::Many;
    }
    shape
}

/// One with only terminals in it, such as a list of parameters, has nothing to walk into.
fn has_function(grammar: &Grammar, name: &str) -> bool {
    let inside = sorts(&grammar.0[name].concat());
    inside.iter().any(|sort| matches!(sort, Sort::Nonterminal(_)))
}

struct Planner<'a> {
    grammar: &'a Grammar,
    spellings: OrderedMap<TerminalKind, Spelling>,
    tested: OrderedSet<TerminalKind>,
}

impl Planner<'_> {
    /// Only a form that `has_rivals` needs a guard.
    fn case(&mut self, shape: Shape, has_rivals: bool) -> Option<Case> {
        Some(match &shape {
            &Shape::Field { name, sort: Sort::Terminal(kind), .. } => {
                Case::Whole { name, test: self.test(kind), function: None }
            }
            &Shape::Field { name, sort: Sort::Nonterminal(inner), .. } => {
                let test = match &self.grammar.0[inner][..] {
                    [form] if let [Shape::List { items, .. }] = &form[..] => match items.first() {
                        Some(&Shape::Keyword(word)) => Test::Headed(vec![word]),
                        Some(&Shape::Field { sort: Sort::Terminal(_), .. }) => return None,
                        _ => Test::List,
                    },
                    _ => Test::Anything,
                };
                let function = has_function(self.grammar, inner).then_some(inner);
                Case::Whole { name, test, function }
            }
            Shape::List { items, .. } if is_simple(&shape) => {
                let guard = match items.first() {
                    Some(&Shape::Field { name, sort: Sort::Terminal(kind), .. }) if has_rivals => {
                        Some((name, self.test(kind)))
                    }
                    _ => None,
                };
                Case::Form { shape, guard }
            }
            _ => return None,
        })
    }

    fn test(&mut self, kind: TerminalKind) -> Test {
        match &self.spellings[&kind] {
            Spelling::Numbered('.') => Test::Variable,
            Spelling::Numbered(_) => Test::Label,
            Spelling::Integer => Test::Integer,
            Spelling::Headed(words) => Test::Headed(words.to_vec()),
            Spelling::Other => Test::Atom,
            Spelling::Words(_) | Spelling::Operators(_) => {
                self.tested.insert(kind);
                Test::OneOf(kind)
            }
        }
    }
}

/// Whether the length of each list says where its fields are.
fn is_simple(shape: &Shape) -> bool {
    match shape {
        Shape::Keyword(_) => true,
        Shape::Field { count, .. } => *count != Count::Tail,
        Shape::List { items, .. } => {
            let varies =
                |item: &&Shape| matches!(item, Shape::Field { count, .. } if *count != Count::One);
            items.iter().filter(varies).count() <= 1 && items.iter().all(is_simple)
        }
    }
}

/// The name of a field or a nonterminal, in lower case, with `separator` between its words.
pub fn words(name: &str, separator: char) -> String {
    // It would hide the keyword, in Scheme and in Python alike.
    let name = if name == "lambda" { "function" } else { name };
    let mut text = String::new();
    for letter in name.chars() {
        if letter == '_' || letter.is_uppercase() && !text.is_empty() {
            text.push(separator);
        }
        if letter != '_' {
            text.push(letter.to_ascii_lowercase());
        }
    }
    text
}
