//! Describes a pass from its header, its code and its languages, and shows what it does to a program.

mod code;
mod diff;
mod grammar;
mod palette;

pub use code::code;
pub(crate) use code::highlighted;
pub use diff::diff;
pub use grammar::{languages, marked_grammar};
pub use palette::Palette;

use crate::passes::{options::Options, pass::Pass};
use code::Highlight;
use palette::{BOLD, CYAN, FAINT, GREEN, MAGENTA, RED};

/// What a handout says of `pass`, which runs with `options`. It does not give the code away.
pub fn describe(pass: &Pass, options: Options, palette: Palette) -> String {
    page(pass, options, palette, "")
}

/// What `schist explain` says: the same, with the code after the example.
pub fn describe_with_code(pass: &Pass, options: Options, palette: Palette) -> String {
    let text = code(pass);
    let pieces = highlighted(&text).into_iter().map(|(kind, piece)| match kind {
        Highlight::Comment => palette.paint(FAINT, piece),
        Highlight::Literal => palette.paint(GREEN, piece),
        Highlight::Keyword => palette.paint(MAGENTA, piece),
        Highlight::Label => palette.paint(CYAN, piece),
        Highlight::Plain => piece.to_owned(),
    });
    let heading = format!("{} {}", palette.paint(BOLD, "Code:"), pass.path);
    page(pass, options, palette, &format!("\n{heading}\n{}", indented(&String::from_iter(pieces))))
}

/// Each line of `text` that is not blank, moved to the right.
pub(crate) fn indented(text: &str) -> String {
    text.lines().map(|line| format!("    {line}").trim_end().to_owned() + "\n").collect()
}

fn page(pass: &Pass, options: Options, palette: Palette, code: &str) -> String {
    let header = pass.header();
    let heading = |title: &str| palette.paint(BOLD, title);
    let rules = marked_grammar(pass).into_iter().map(|rule| match rule.chars().next() {
        Some('-') => format!("  {}\n", palette.paint(RED, &rule)),
        Some('+') => format!("  {}\n", palette.paint(GREEN, &rule)),
        _ => format!("  {rule}\n"),
    });
    let sections = [
        format!("{} (stage: {}; runs with {options})\n", heading(&pass.name), pass.stage),
        format!("{}\n", header.prose.trim_end()),
        format!("{}\n{}", heading("Example, before:"), indented(&header.before)),
        format!("{}\n{}{code}", heading("After:"), indented(&header.after)),
        format!("{} {}\n{}", heading("Grammar:"), languages(pass), grammar::summaries(pass)),
        rules.collect(),
        grammar::legend(pass),
    ];
    sections.join("\n")
}
