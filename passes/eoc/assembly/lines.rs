//! Cuts assembly into labels and instructions, with the operands of each still as text.

use crate::common::syntax::source::File;
use crate::languages::prelude::*;

pub enum Line<'a> {
    Label(&'a str),
    /// With its operands. A directive is one too.
    Instruction(&'a str, Vec<&'a str>),
}

pub fn lines(file: &File) -> Vec<(Span, Line<'_>)> {
    let span = |part: &str| {
        let start = file.start + (part.as_ptr().addr() - file.text.as_ptr().addr()) as u32;
        Span::new(start, start + part.len() as u32)
    };
    let mut lines = Vec::new();
    for mut statement in statements(&file.text).into_iter().map(str::trim) {
        while let Some((label, rest)) = statement.split_once(':')
            && !label.trim_end().contains(|it: char| it.is_whitespace() || it == '"')
        {
            lines.push((span(label), Line::Label(label.trim_end())));
            statement = rest.trim_start();
        }
        if !statement.is_empty() {
            let (word, rest) = statement.split_once(char::is_whitespace).unwrap_or((statement, ""));
            lines.push((span(statement), Line::Instruction(word, operands(rest))));
        }
    }
    lines
}

/// What is between the ends of lines, semicolons and comments.
fn statements(mut text: &str) -> Vec<&str> {
    let mut statements = Vec::new();
    while let Some(end) = text.find(['\n', '\r', ';', '#', '/']) {
        statements.push(&text[..end]);
        let rest = &text[end..];
        text = match rest.strip_prefix("/*") {
            Some(comment) => comment.split_once("*/").map_or("", |(_, after)| after),
            None if rest.starts_with(['#', '/']) => {
                rest.trim_start_matches(|it| !matches!(it, '\n' | '\r'))
            }
            None => &rest[1..],
        };
    }
    statements.push(text);
    statements
}

/// Commas part them, except between brackets.
fn operands(text: &str) -> Vec<&str> {
    let mut depth = 0;
    let parts = text.split(|letter| {
        depth += i32::from(letter == '(') - i32::from(letter == ')');
        letter == ',' && depth == 0
    });
    if text.trim().is_empty() { Vec::new() } else { parts.map(str::trim).collect() }
}
