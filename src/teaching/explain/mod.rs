//! Describes a pass from its header and its languages, and shows what it does to a program.

mod diff;
mod grammar;
mod palette;

pub use diff::diff;
pub use grammar::{languages, marked_grammar};
pub use palette::Palette;

use crate::passes::options::Options;
use crate::passes::pass::Pass;
use palette::{BOLD, GREEN, RED};

/// What `schist explain` says of `pass`, which runs with `options`.
pub fn describe(pass: &Pass, options: Options, palette: Palette) -> String {
    let header = pass.header();
    let heading = |title: &str| palette.paint(BOLD, title);
    let indented =
        |text: &str| text.lines().map(|line| format!("    {line}\n")).collect::<String>();
    let rules = marked_grammar(pass).into_iter().map(|rule| match rule.chars().next() {
        Some('-') => format!("  {}\n", palette.paint(RED, &rule)),
        Some('+') => format!("  {}\n", palette.paint(GREEN, &rule)),
        _ => format!("  {rule}\n"),
    });
    let sections = [
        format!("{} (stage: {}; runs with {options})\n", heading(&pass.name), pass.stage),
        format!("{}\n", header.prose.trim_end()),
        format!("{}\n{}", heading("Example, before:"), indented(&header.before)),
        format!("{}\n{}", heading("After:"), indented(&header.after)),
        format!("{} {}\n{}", heading("Grammar:"), languages(pass), grammar::summaries(pass)),
        rules.collect(),
        grammar::legend(pass),
    ];
    sections.join("\n")
}
