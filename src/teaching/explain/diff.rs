//! Shows how two texts differ.

use super::palette::{BOLD, CYAN, GREEN, Palette, RED};
use crate::teaching::difference::{Difference, offset_in};
use std::ops::Range;

/// How many unchanged lines are shown on each side of a change.
const CONTEXT_LINES: usize = 5;

/// The lines that differ, marked `-` and `+`, among those around them. In colour, changed words
/// stand out.
pub fn diff(before: &str, after: &str, palette: Palette) -> String {
    let Difference { hunks, removed, added } = Difference::of(before, after);
    let (old, new): (Vec<&str>, Vec<&str>) = (before.lines().collect(), after.lines().collect());
    let unchanged = |lines: Range<usize>| {
        let head = if lines.start == 0 { 0 } else { CONTEXT_LINES };
        let tail = if lines.end == new.len() { 0 } else { CONTEXT_LINES };
        let shown =
            |lines: &[&str]| lines.iter().map(|line| format!("  {line}\n")).collect::<String>();
        match &new[lines] {
            lines if lines.len() <= head + tail + CONTEXT_LINES => shown(lines),
            lines => {
                let gap = palette
                    .paint(CYAN, &format!("@@ {} unchanged lines @@", lines.len() - head - tail));
                format!("{}{gap}\n{}", shown(&lines[..head]), shown(&lines[lines.len() - tail..]))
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
