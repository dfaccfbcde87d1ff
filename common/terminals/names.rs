//! Variables and labels. Each has a source name for people, and a number that makes it unique.

use super::notation::Terminal;
use crate::common::collections::OrderedSet;
use crate::common::syntax::{datum::Datum, symbol::Symbol};
use serde::{Deserialize, Serialize};
use std::fmt;

/// Leaves room for the names that later passes make, whatever numbers a dump uses.
const GREATEST_WRITTEN_NUMBER: u32 = 1_000_000_000;

/// The name of the variable that a pass gives to a lambda that has none.
pub const ANONYMOUS: &str = "anon";

/// Set in the number of a variable that holds a raw float, not a value. It prints as `x.1f`.
const FLOAT_BIT: u32 = 1 << 31;

/// Declares a kind of name, printed as its stem, a separator and its number.
macro_rules! numbered {
    ($(#[$doc:meta])* $type:ident, $separator:literal, $expected:literal) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
        pub struct $type {
            pub number: u32,
            pub name: Symbol,
        }

        impl fmt::Display for $type {
            fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
                let suffix = if self.number & FLOAT_BIT == 0 { "" } else { "f" };
                write!(out, "{}{}{}{suffix}", stem(self.name.as_str()), $separator, self.number & !FLOAT_BIT)
            }
        }

        impl Terminal for $type {
            const EXPECTED: &'static str = $expected;

            fn to_datum(&self) -> Datum {
                Datum::word(&self.to_string())
            }

            fn from_datum(datum: &Datum) -> Option<Self> {
                let text = datum.name()?;
                let float = text.strip_suffix('f').filter(|_| $separator == '.');
                let (name, number) = split(float.unwrap_or(text), $separator)?;
                Some(Self { number: number | float.map_or(0, |_| FLOAT_BIT), name: Symbol::new(name) })
            }
        }
    };
}

numbered!(Var, '.', "a variable such as x.1");
numbered!(
    /// The address of code or of static data.
    Label, '$', "a label such as f$1"
);

fn split(text: &str, separator: char) -> Option<(&str, u32)> {
    let (name, digits) = text.rsplit_once(separator)?;
    let is_plain = digits.bytes().all(|digit| digit.is_ascii_digit())
        && (digits == "0" || !digits.starts_with('0'));
    let number = digits.parse().ok()?;
    (is_plain && number <= GREATEST_WRITTEN_NUMBER).then_some((name, number))
}

/// A source name that already has a number, such as `x.1`, prints without it.
pub fn stem(mut name: &str) -> &str {
    while let Some((shorter, _)) = split(name, '.') {
        name = shorter;
    }
    name
}

impl Var {
    pub fn is_float(self) -> bool {
        self.number & FLOAT_BIT != 0
    }

    /// The label of the code or the data that this variable names: `f.2` gives `f$2`.
    pub fn label(self) -> Label {
        Label { number: self.number, name: self.name }
    }
}

/// The supply of unique numbers.
#[derive(Clone, Default, Serialize, Deserialize)]
pub struct Names {
    last: u32,
}

impl Names {
    /// How many numbers have been given out.
    pub fn count(&self) -> u32 {
        self.last
    }

    pub fn after_count(last: u32) -> Self {
        Self { last }
    }

    /// A supply whose names differ from all those mentioned.
    pub fn after(mentions: &Mentions) -> Self {
        let vars = mentions.bound_vars.iter().chain(&mentions.used_vars);
        let labels = mentions.bound_labels.iter().map(|label| label.number);
        let numbers = vars.map(|var| var.number & !FLOAT_BIT).chain(labels);
        Self { last: numbers.max().unwrap_or(0) }
    }

    pub fn named(&mut self, name: Symbol) -> Var {
        self.last += 1;
        Var { number: self.last, name }
    }

    pub fn float(&mut self, name: Symbol) -> Var {
        Var { number: self.named(name).number | FLOAT_BIT, name }
    }

    /// Another variable of the same name, for the same sort of contents.
    pub fn like(&mut self, var: Var) -> Var {
        if var.is_float() { self.float(var.name) } else { self.named(var.name) }
    }

    pub fn var(&mut self, name: &str) -> Var {
        self.named(Symbol::new(name))
    }

    pub fn label(&mut self, name: &str) -> Label {
        self.var(name).label()
    }
}

/// Every name in a program.
#[derive(Default)]
pub struct Mentions {
    pub bound_vars: Vec<Var>,
    pub used_vars: OrderedSet<Var>,
    pub bound_labels: Vec<Label>,
    pub used_labels: OrderedSet<Label>,
}
