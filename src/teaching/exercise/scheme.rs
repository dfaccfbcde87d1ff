//! Writes a starter in Scheme.

use super::walk::{Case, Test, Walk, words};
use crate::languages::rules::{Count, Shape};
use crate::passes::pass::Pass;

pub fn starter(pass: &Pass, walk: &Walk) -> String {
    let mut code = String::new();
    for (kind, members) in &walk.word_lists {
        let lines: Vec<String> = members.chunks(6).map(|line| line.join(" ")).collect();
        let name = words(&format!("{kind:?}"), '-');
        code +=
            &format!("(define ({name}? x)\n  (memq x '({})))\n\n", lines.join("\n            "));
    }
    for (name, cases) in &walk.functions {
        code += &format!("(define ({name} form)\n  (match form");
        for case in cases {
            code += &clause(case, walk);
        }
        if walk.is_source && cases.len() > 1 {
            code += "\n    [,other other]";
        }
        code += "))\n\n";
    }
    include_str!("../../../teaching/starter.scm")
        .replace(";; PASS: SUMMARY", &format!(";; {}: {}", pass.name, pass.summary()))
        .replace("(define (Program form) form)\n\n", &code)
}

fn clause(case: &Case, walk: &Walk) -> String {
    let (pattern, guard, result) = match case {
        Case::Form { shape, guard } => {
            let guard = guard.as_ref().and_then(|(name, it)| test(&words(name, '-'), it));
            (pattern(shape), guard, format!("`{}", template(shape, walk)))
        }
        Case::Whole { name, test: it, function } => {
            let name = words(name, '-');
            let result = function.map_or(name.clone(), |function| format!("({function} {name})"));
            (format!(",{name}"), test(&name, it), result)
        }
    };
    let guard = guard.map_or(String::new(), |test| format!(" (guard {test})"));
    let gap = if pattern.len() + guard.len() + result.len() > 72 { "\n     " } else { " " };
    format!("\n    [{pattern}{guard}{gap}{result}]")
}

fn test(name: &str, test: &Test) -> Option<String> {
    Some(match test {
        Test::Variable => format!("(uvar? {name})"),
        Test::Label => format!("(label? {name})"),
        Test::Integer => format!("(exact-integer? {name})"),
        Test::OneOf(kind) => format!("({}? {name})", words(&format!("{kind:?}"), '-')),
        Test::Headed(heads) => format!("(pair? {name}) (memq (car {name}) '({}))", heads.join(" ")),
        Test::List => format!("(pair? {name})"),
        Test::Atom => format!("(not (pair? {name}))"),
        Test::Anything => return None,
    })
}

fn list(square: bool, items: impl Iterator<Item = String>) -> String {
    let inside = Vec::from_iter(items).join(" ");
    if square { format!("[{inside}]") } else { format!("({inside})") }
}

fn pattern(shape: &Shape) -> String {
    match shape {
        Shape::Keyword(word) => (*word).to_owned(),
        Shape::Field { name, count: Count::One, .. } => format!(",{}", words(name, '-')),
        Shape::Field { name, .. } => format!(",{} ...", words(name, '-')),
        Shape::List { square, items } => list(*square, items.iter().map(pattern)),
    }
}

fn template(shape: &Shape, walk: &Walk) -> String {
    match shape {
        Shape::Keyword(word) => (*word).to_owned(),
        Shape::Field { name, sort, count } => match (words(name, '-'), walk.function(*sort), count)
        {
            (name, None, Count::One) => format!(",{name}"),
            (name, None, _) => format!(",@{name}"),
            (name, Some(function), Count::One) => format!(",({function} {name})"),
            (name, Some(function), _) => format!(",@(map {function} {name})"),
        },
        Shape::List { square, items } => {
            list(*square, items.iter().map(|item| template(item, walk)))
        }
    }
}
