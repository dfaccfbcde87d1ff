//! Describes a pass from its header and its languages, and shows what it does to a program.

use crate::OrderedMap;
use crate::difference::{Difference, offset_in};
use crate::language::Language;
use crate::passes::options::Options;
use crate::passes::pass::Pass;
use std::ops::Range;

/// How many unchanged lines are shown on each side of a change.
const CONTEXT_LINES: usize = 5;

const BOLD: &str = "1";
const RED: &str = "31";
const GREEN: &str = "32";
const CYAN: &str = "36";

/// Whether text gets a terminal's colours.
#[derive(Clone, Copy)]
pub struct Palette {
    pub is_coloured: bool,
}

impl Palette {
    fn paint(self, style: &str, text: &str) -> String {
        if self.is_coloured && !text.is_empty() {
            format!("\x1b[{style}m{text}\x1b[0m")
        } else {
            text.to_owned()
        }
    }
}

/// What `schist explain` says of `pass`, which runs with `options`.
pub fn describe(pass: &Pass, options: Options, palette: Palette) -> String {
    let header = pass.header();
    let heading = |title: &str| palette.paint(BOLD, title);
    let indented = |text: &str| {
        text.lines()
            .map(|line| format!("    {line}\n"))
            .collect::<String>()
    };
    let rules = marked_grammar(pass)
        .into_iter()
        .map(|rule| match rule.chars().next() {
            Some('-') => format!("  {}\n", palette.paint(RED, &rule)),
            Some('+') => format!("  {}\n", palette.paint(GREEN, &rule)),
            _ => format!("  {rule}\n"),
        });
    let summary = pass
        .output
        .map_or("", |language| language.description().summary);
    format!(
        "{} (stage: {}; runs with {options})\n\n{}\n\n{} {}\n{}\n{}\n{}\n{}\n{}\n{}",
        heading(&pass.name),
        pass.stage,
        header.prose.trim_end(),
        heading("Grammar:"),
        languages(pass),
        indented(&summary.replace(". ", ".\n")),
        rules.collect::<String>() + &legend(pass),
        heading("Example, before:"),
        indented(&header.before),
        heading("After:"),
        indented(&header.after),
    )
}

/// Explains those of the commonest terminals that the grammars of `pass` use.
fn legend(pass: &Pass) -> String {
    const TERMINALS: [(&str, &str); 6] = [
        ("Var", "a variable, such as x.1"),
        ("NewVar", "a Var in the place that binds it"),
        ("Label", "a label, such as f$2"),
        ("NewLabel", "a Label in the place that binds it"),
        (
            "Immediate",
            "a constant that fits in a word, such as '1, '#t or (void)",
        ),
        ("Primitive", "the name of a built-in operation, such as car"),
    ];
    let grammar = marked_grammar(pass).join(" ");
    let is_used = |name: &str| {
        grammar
            .split(|letter: char| !letter.is_alphabetic())
            .any(|word| word == name)
    };
    let lines: String = TERMINALS
        .iter()
        .filter(|(name, _)| is_used(name))
        .map(|(name, what)| format!("    {name} is {what}.\n"))
        .collect();
    if lines.is_empty() {
        lines
    } else {
        format!("\n{lines}")
    }
}

/// Names what `pass` takes and gives.
pub fn languages(pass: &Pass) -> String {
    let name = |language: Option<Language>, other| {
        language.map_or(other, |language| language.description().name)
    };
    let (input, output) = (
        name(pass.input, "source text"),
        name(pass.output, "assembly"),
    );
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
    let (input, output) = (
        rules(pass.input.or(pass.output)),
        rules(pass.output.or(pass.input)),
    );
    let names = output
        .keys()
        .chain(input.keys().filter(|name| !output.contains_key(*name)));
    let width = names.clone().map(|name| name.len()).max().unwrap_or(0);
    let mut lines = Vec::new();
    for name in names {
        let [old, new] =
            [&input, &output].map(|rules| rules.get(name).map_or(&[][..], Vec::as_slice));
        let kept = new
            .iter()
            .filter(|form| old.contains(form))
            .map(|form| (' ', form));
        let removed = old
            .iter()
            .filter(|form| !new.contains(form))
            .map(|form| ('-', form));
        let added = new
            .iter()
            .filter(|form| !old.contains(form))
            .map(|form| ('+', form));
        for (position, (sign, form)) in kept.chain(removed).chain(added).enumerate() {
            // A marked rule names its nonterminal, so that it can be quoted alone.
            let (name, operator) = if position == 0 || sign != ' ' {
                (*name, "::=")
            } else {
                ("", "  |")
            };
            lines.push(format!("{sign} {name:width$} {operator} {form}"));
        }
    }
    lines
}

/// The forms of each nonterminal.
fn rules(language: Option<Language>) -> OrderedMap<&'static str, Vec<&'static str>> {
    let (mut rules, mut current) = (OrderedMap::<_, Vec<_>>::default(), "");
    for line in language
        .map_or("", |language| language.description().grammar)
        .lines()
    {
        let (name, form) = line
            .split_once(" ::= ")
            .unwrap_or((current, line.trim_start_matches([' ', '|'])));
        current = name.trim_end();
        rules.entry(current).or_default().push(form);
    }
    rules
}

/// The lines that differ, marked `-` and `+`, among those around them. In colour, changed words
/// stand out.
pub fn diff(before: &str, after: &str, palette: Palette) -> String {
    let Difference {
        hunks,
        removed,
        added,
    } = Difference::of(before, after);
    let (old, new): (Vec<&str>, Vec<&str>) = (before.lines().collect(), after.lines().collect());
    let unchanged = |lines: Range<usize>| {
        let head = if lines.start == 0 { 0 } else { CONTEXT_LINES };
        let tail = if lines.end == new.len() {
            0
        } else {
            CONTEXT_LINES
        };
        let shown = |lines: &[&str]| {
            lines
                .iter()
                .map(|line| format!("  {line}\n"))
                .collect::<String>()
        };
        match &new[lines] {
            lines if lines.len() <= head + tail + CONTEXT_LINES => shown(lines),
            lines => {
                let gap = palette.paint(
                    CYAN,
                    &format!("@@ {} unchanged lines @@", lines.len() - head - tail),
                );
                format!(
                    "{}{gap}\n{}",
                    shown(&lines[..head]),
                    shown(&lines[lines.len() - tail..])
                )
            }
        }
    };
    let (mut text, mut next) = (String::new(), 0);
    for hunk in hunks {
        text += &unchanged(next..hunk.new.start);
        next = hunk.new.end;
        text.extend(
            old[hunk.old]
                .iter()
                .map(|line| changed_line("- ", RED, before, line, &removed, palette)),
        );
        text.extend(
            new[hunk.new]
                .iter()
                .map(|line| changed_line("+ ", GREEN, after, line, &added, palette)),
        );
    }
    text + &unchanged(next..new.len())
}

/// `line` is a slice of `text`, and `words` are the bytes of `text` that changed.
fn changed_line(
    sign: &str,
    colour: &str,
    text: &str,
    line: &str,
    words: &[Range<usize>],
    palette: Palette,
) -> String {
    let mut at = offset_in(text, line);
    let (end, mut painted) = (at + line.len(), palette.paint(colour, sign));
    for word in words[words.partition_point(|word| word.start < at)..]
        .iter()
        .take_while(|word| word.start < end)
    {
        painted += &palette.paint(colour, &text[at..word.start]);
        painted += &palette.paint(&format!("{BOLD};4;{colour}"), &text[word.clone()]);
        at = word.end;
    }
    painted + &palette.paint(colour, &text[at..end]) + "\n"
}
