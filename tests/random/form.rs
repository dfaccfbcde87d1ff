//! Program text as a tree. It is kept apart from the compiler's reader and printer, which are under
//! test.

use std::fmt::{self, Display};

const LINE_WIDTH: usize = 100;

#[derive(Clone, PartialEq)]
pub enum Form {
    /// A token, or a whole constant such as `'(1 2)`.
    Atom(String),
    List(Vec<Form>),
}

impl Form {
    pub fn atom(text: impl Display) -> Self {
        Self::Atom(text.to_string())
    }

    /// Reads text in which no constant nests, and no string or character holds a delimiter.
    pub fn read_all(text: &str) -> Vec<Self> {
        let mut open = vec![Vec::new()];
        let mut rest = text.trim_start();
        while !rest.is_empty() {
            let until = |delimiters: &[char]| rest.find(delimiters).unwrap_or(rest.len());
            let length = match rest.as_bytes() {
                [b';', ..] => until(&['\n']),
                [b'(' | b')', ..] => 1,
                [b'\'' | b'#', b'(', ..] => until(&[')']) + 1,
                _ => until(&[' ', '\n', '(', ')']),
            };
            let (token, after) = rest.split_at(length);
            rest = after.trim_start();
            let form = match token {
                "(" => {
                    open.push(Vec::new());
                    continue;
                }
                ")" => Self::List(open.pop().unwrap()),
                _ if token.starts_with(';') => continue,
                _ => Self::atom(token),
            };
            open.last_mut().expect("a parenthesis closes nothing").push(form);
        }
        assert_eq!(open.len(), 1, "a parenthesis is left open");
        open.remove(0)
    }

    /// Empty for a list.
    pub fn text(&self) -> &str {
        match self {
            Self::Atom(text) => text,
            Self::List(_) => "",
        }
    }

    /// Empty for an atom.
    pub fn items(&self) -> &[Self] {
        match self {
            Self::Atom(_) => &[],
            Self::List(items) => items,
        }
    }

    pub fn number<T: std::str::FromStr>(&self) -> T {
        self.text().parse().unwrap_or_else(|_| panic!("{self} is not a number"))
    }

    /// This form and all those inside it.
    pub fn parts(&self) -> Vec<&Self> {
        std::iter::once(self).chain(self.items().iter().flat_map(Self::parts)).collect()
    }

    /// The text of this form, when it starts at `column`.
    pub fn lay_out(&self, column: usize) -> String {
        let flat = self.to_string();
        if column + flat.len() <= LINE_WIDTH || self.items().len() < 2 {
            return flat;
        }
        let (head, operands) = (&self.items()[0], &self.items()[1..]);
        let mut text = format!("({}", head.lay_out(column + 1));
        let indent = column + if head.text().is_empty() { 1 } else { 2 };
        for (index, operand) in operands.iter().enumerate() {
            text += &if index == 0 && !head.text().is_empty() {
                format!(" {}", operand.lay_out(column + text.len() + 1))
            } else {
                format!("\n{:indent$}{}", "", operand.lay_out(indent))
            };
        }
        text + ")"
    }
}

impl Display for Form {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Atom(text) => formatter.write_str(text),
            Self::List(items) => {
                write!(
                    formatter,
                    "({})",
                    items.iter().map(Self::to_string).collect::<Vec<_>>().join(" ")
                )
            }
        }
    }
}
