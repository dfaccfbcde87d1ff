//! Shows the grammars on either side of a pass, as far as its pipeline uses them.

use crate::common::collections::OrderedMap;
use crate::common::syntax::diagnostic::counted;
use crate::languages::Language;
use crate::languages::glossary::{self, Operator, Spelling};
use crate::languages::rules::{Grammar, show};
use crate::passes::pass::Pass;

const WIDTH: usize = 92;

const NOTATION: &str = "`X ...` is any number of X, even none, and `X?` is one or none. Square brackets \
    mean what round ones do. A pass reads a whole Program and prints a whole Program, laid out as it \
    likes, and `;` starts a comment. A name that it makes needs a number that its input does not use.";

/// Names what `pass` takes and gives.
pub fn languages(pass: &Pass) -> String {
    let name = |language: Option<Language>, other| {
        language.map_or(other, |language| language.description().name)
    };
    let (input, output) = (name(pass.input, "source text"), name(pass.output, "assembly"));
    if input == output {
        format!("{input}, unchanged")
    } else {
        format!("from {input} to {output}")
    }
}

/// The input and output grammars as one, a rule a line. A rule that only the input has starts with
/// `-`, and one that only the output has with `+`. Text has no grammar, so nothing is marked
/// against it.
pub fn marked_grammar(pass: &Pass) -> Vec<String> {
    let [input, output] = grammars(pass).map(|grammar| rules(&grammar));
    let names = output.keys().chain(input.keys().filter(|name| !output.contains_key(*name)));
    let width = names.clone().map(|name| name.len()).max().unwrap_or(0);
    let mut lines = Vec::new();
    for name in names {
        let [old, new] =
            [&input, &output].map(|rules| rules.get(name).map_or(&[][..], Vec::as_slice));
        let kept = new.iter().filter(|form| old.contains(form)).map(|form| (' ', form));
        let removed = old.iter().filter(|form| !new.contains(form)).map(|form| ('-', form));
        let added = new.iter().filter(|form| !old.contains(form)).map(|form| ('+', form));
        for (position, (sign, form)) in kept.chain(removed).chain(added).enumerate() {
            // A marked rule names its nonterminal, so that it can be quoted alone.
            let (name, operator) =
                if position == 0 || sign != ' ' { (*name, "::=") } else { ("", "  |") };
            lines.push(format!("{sign} {name:width$} {operator} {form}"));
        }
    }
    lines
}

/// Of the input and of the output. Where one is text, the other's stands in for it.
fn grammars(pass: &Pass) -> [Grammar; 2] {
    let input = pass.input.map(|language| (language, pass.inherited.clone()));
    let output = pass.output.map(|language| (language, pass.extras()));
    [input.as_ref().or(output.as_ref()), output.as_ref().or(input.as_ref())].map(|side| {
        side.map_or_else(Grammar::default, |(language, extras)| Grammar::of(*language, extras))
    })
}

/// The forms of each nonterminal.
fn rules(grammar: &Grammar) -> OrderedMap<&'static str, Vec<String>> {
    let each = grammar.0.iter();
    each.map(|(&name, forms)| (name, forms.iter().map(|form| show(form)).collect())).collect()
}

/// What the two languages are, and what their less obvious forms mean.
pub fn summaries(pass: &Pass) -> String {
    let mut text = String::new();
    let input = pass.input.filter(|_| pass.input != pass.output);
    for description in [input, pass.output].into_iter().flatten().map(Language::description) {
        text += &paragraph(&format!("{}: {}", description.name, description.summary), 4, 6);
    }
    let rules = marked_grammar(pass).concat();
    for (keyword, note) in pass.extras().iter().filter_map(|extra| extra.note()) {
        if rules.contains(&format!("({keyword} ")) {
            text += &paragraph(note, 4, 6);
        }
    }
    text
}

/// Defines every terminal of the two grammars, and the notation.
pub fn legend(pass: &Pass) -> String {
    let [input, output] = grammars(pass);
    let mut text = String::new();
    for &kind in output.terminals().union(&input.terminals()) {
        let entry = glossary::look_up(kind, &pass.extras());
        let opening = format!("{kind:?} is {}", entry.meaning);
        text += &match entry.spelling {
            Spelling::Words(words) => paragraph(&format!("{opening}: {}", words.join(" ")), 4, 6),
            Spelling::Operators(operators) => {
                paragraph(&format!("{opening}:"), 4, 6) + &table(&operators)
            }
            _ => paragraph(&format!("{opening}."), 4, 6),
        };
    }
    text + "\n" + &paragraph(NOTATION, 4, 4)
}

/// `operators`, grouped by context and by the number of operands.
fn table(operators: &[Operator]) -> String {
    let mut groups: OrderedMap<_, Vec<&str>> = OrderedMap::default();
    for it in operators {
        groups.entry((it.context, it.least, it.most)).or_default().push(it.name);
    }
    groups.sort_keys();
    let lines = groups.iter().map(|(&(context, least, most), names)| {
        let context = context.map_or(String::new(), |context| format!("{context:?}, "));
        let count = match most {
            _ if least == most => counted(least, "operand"),
            usize::MAX => format!("{least} or more operands"),
            _ => format!("{least} to {most} operands"),
        };
        paragraph(&format!("{context}{count}: {}", names.join(" ")), 6, 10)
    });
    lines.collect()
}

/// `text`, filled to the margin, with its first line and its others indented by so much.
fn paragraph(text: &str, first: usize, others: usize) -> String {
    let mut lines = vec![" ".repeat(first - 1)];
    for word in text.split(' ') {
        match lines.last_mut().filter(|line| line.len() + word.len() < WIDTH) {
            Some(line) => *line += &format!(" {word}"),
            None => lines.push(format!("{}{word}", " ".repeat(others))),
        }
    }
    lines.join("\n") + "\n"
}
