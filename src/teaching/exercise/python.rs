//! Writes a starter in Python.

use super::walk::{Case, Test, Walk, words};
use crate::languages::rules::{Count, Shape};
use crate::passes::pass::Pass;

/// What every starter imports, as `sexp`.
pub const LIBRARY: &str = include_str!("../../../teaching/sexp.py");

pub fn starter(pass: &Pass, walk: &Walk) -> String {
    let mut code = format!(
        "\"\"\"{}: {}\n\nAs it stands, this reads a program, walks it, and prints it unchanged. See README.md.\n\
         sexp.py says how data are held, and has unique_name and unique_label.\n\"\"\"\n\n\
         import sexp\nfrom sexp import Datum\n",
        pass.name,
        pass.summary()
    );
    for (kind, members) in &walk.word_lists {
        let line = |members: &[&str]| format!("    {},\n", quoted(members));
        let lines: String = members.chunks(5).map(line).collect();
        code += &format!("\n{} = (\n{lines})\n", constant(&format!("{kind:?}")));
    }
    for (name, cases) in &walk.functions {
        code += &format!("\n\ndef {}(form: Datum) -> Datum:\n    match form:\n", function(name));
        for case in cases {
            code += &clause(case, walk);
        }
        if walk.is_source && cases.len() > 1 {
            code += "    return form\n";
        } else {
            let message = format!("expected {name}, but found {{sexp.show(form)}}");
            code += &format!("    raise ValueError(f\"{message}\")\n");
        }
    }
    code + "\n\nif __name__ == \"__main__\":\n    sexp.run(walk_program)\n"
}

fn function(nonterminal: &str) -> String {
    format!("walk_{}", words(nonterminal, '_'))
}

fn constant(terminal: &str) -> String {
    words(terminal, '_').to_uppercase() + "S"
}

fn quoted(words: &[&str]) -> String {
    Vec::from_iter(words.iter().map(|word| format!("{word:?}"))).join(", ")
}

fn clause(case: &Case, walk: &Walk) -> String {
    let (pattern, guard, result) = match case {
        Case::Form { shape, guard } => {
            let guard = guard.as_ref().and_then(|(name, it)| test(&words(name, '_'), it));
            (pattern(shape), guard, template(shape, walk))
        }
        Case::Whole { test: it, function: walker, .. } => {
            let result = walker.map_or("form".to_owned(), |it| format!("{}(form)", function(it)));
            match it {
                Test::Headed(heads) => {
                    (format!("[{}, *_]", quoted(heads).replace(", ", " | ")), None, result)
                }
                _ => ("_".to_owned(), test("form", it), result),
            }
        }
    };
    let guard = guard.map_or(String::new(), |test| format!(" if {test}"));
    format!("        case {pattern}{guard}:\n            return {result}\n")
}

fn test(name: &str, test: &Test) -> Option<String> {
    Some(match test {
        Test::Variable => format!("sexp.is_uvar({name})"),
        Test::Label => format!("sexp.is_label({name})"),
        Test::Integer => format!("sexp.is_integer({name})"),
        Test::OneOf(kind) => format!("{name} in {}", constant(&format!("{kind:?}"))),
        Test::Headed(heads) => {
            format!("isinstance({name}, list) and {name}[0] in [{}]", quoted(heads))
        }
        Test::List => format!("isinstance({name}, list)"),
        Test::Atom => format!("not isinstance({name}, list)"),
        Test::Anything => return None,
    })
}

fn list(items: impl Iterator<Item = String>) -> String {
    format!("[{}]", Vec::from_iter(items).join(", "))
}

fn pattern(shape: &Shape) -> String {
    match shape {
        Shape::Keyword(word) => format!("{word:?}"),
        Shape::Field { name, count: Count::One, .. } => words(name, '_'),
        Shape::Field { name, .. } => format!("*{}", words(name, '_')),
        Shape::List { items, .. } => list(items.iter().map(pattern)),
    }
}

fn template(shape: &Shape, walk: &Walk) -> String {
    match shape {
        Shape::Field { name, sort, count } if let Some(walker) = walk.function(*sort) => {
            match count {
                Count::One => format!("{}({})", function(walker), words(name, '_')),
                _ => format!("*map({}, {})", function(walker), words(name, '_')),
            }
        }
        Shape::List { items, .. } => list(items.iter().map(|item| template(item, walk))),
        _ => pattern(shape),
    }
}
