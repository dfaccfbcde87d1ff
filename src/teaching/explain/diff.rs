//! Shows how two dumps differ.
//!
//! A pass that wraps a form moves everything inside it to the right and adds a bracket at its end.
//! So lines are matched without their indentation and closing brackets, and the lines that are left
//! are compared word by word.

use super::palette::{BOLD, CYAN, GREEN, Palette, RED};
use crate::common::collections::HashSet;
use similar::{Algorithm, DiffOp, capture_diff_slices_deadline};
use std::ops::Range;
use std::time::{Duration, Instant};

/// How many unchanged lines are shown on each side of a change.
const CONTEXT_LINES: usize = 5;
/// Comparing words takes quadratic time, and a longer run of them is a rewrite anyway.
const MOST_WORDS_COMPARED: usize = 1500;
/// After this long, a search settles for a difference that is correct but not the smallest.
const PATIENCE: Duration = Duration::from_secs(2);

const BETWEEN_WORDS: [char; 6] = [' ', '(', ')', '[', ']', '\''];

/// The lines that differ, marked `-` and `+`, among those around them. In colour, changed words
/// stand out.
pub fn diff(before: &str, after: &str, palette: Palette) -> String {
    let [old, new] = [before, after].map(|text| Vec::from_iter(text.lines()));
    let [old_cores, new_cores] = [&old, &new].map(|lines| {
        Vec::from_iter(lines.iter().map(|line| line.trim().trim_end_matches([')', ']'])))
    });
    let (mut text, mut next) = (String::new(), 0);
    for (removed, added) in hunks(&old_cores, &new_cores) {
        text += &unchanged(&new, next..added.start, palette);
        next = added.end;
        let (old_words, new_words) = (words(&old[removed.clone()]), words(&new[added.clone()]));
        let is_rewrite = old_words.len().min(new_words.len()) > MOST_WORDS_COMPARED;
        let whole = (0..old_words.len(), 0..new_words.len());
        let changes = if is_rewrite { vec![whole] } else { hunks(&old_words, &new_words) };
        let (old_changes, new_changes) = changes.into_iter().unzip();
        text += &changed(&old[removed], old_changes, ("- ", RED), palette);
        text += &changed(&new[added], new_changes, ("+ ", GREEN), palette);
    }
    text + &unchanged(&new, next..new.len(), palette)
}

fn words<'a>(lines: &[&'a str]) -> Vec<&'a str> {
    lines.iter().flat_map(|line| line.split(BETWEEN_WORDS)).filter(|it| !it.is_empty()).collect()
}

/// Each run of `old` items that is gone, with the `new` ones that stand in its place.
fn hunks(old: &[&str], new: &[&str]) -> Vec<(Range<usize>, Range<usize>)> {
    // An item that the other side lacks cannot match. Leaving those out makes a rewrite cheap to
    // search.
    fn candidates<'a>(these: &[&'a str], those: &[&str]) -> (Vec<usize>, Vec<&'a str>) {
        let those: HashSet<&str> = those.iter().copied().collect();
        these.iter().copied().enumerate().filter(|(_, item)| those.contains(item)).unzip()
    }
    let (old_positions, old_items) = candidates(old, new);
    let (new_positions, new_items) = candidates(new, old);
    // A browser's worker has no clock, but the page can stop it.
    let deadline = (!cfg!(target_family = "wasm")).then(|| Instant::now() + PATIENCE);
    let matches =
        capture_diff_slices_deadline(Algorithm::Patience, &old_items, &new_items, deadline)
            .into_iter()
            .filter(|operation| matches!(operation, DiffOp::Equal { .. }))
            .flat_map(|equal| equal.old_range().zip(equal.new_range()))
            .map(|(old, new)| (old_positions[old], new_positions[new]));
    let (mut hunks, mut next) = (Vec::new(), (0, 0));
    for matched in matches.chain([(old.len(), new.len())]) {
        if matched != next {
            hunks.push((next.0..matched.0, next.1..matched.1));
        }
        next = (matched.0 + 1, matched.1 + 1);
    }
    hunks
}

/// Those of `all` the lines that are in `range`, less the middle if that is long.
fn unchanged(all: &[&str], range: Range<usize>, palette: Palette) -> String {
    let head = if range.start == 0 { 0 } else { CONTEXT_LINES };
    let tail = if range.end == all.len() { 0 } else { CONTEXT_LINES };
    let shown = |lines: &[&str]| String::from_iter(lines.iter().map(|line| format!("  {line}\n")));
    let lines = &all[range];
    if lines.len() <= head + tail + CONTEXT_LINES {
        return shown(lines);
    }
    let gap = palette.paint(CYAN, &format!("@@ {} unchanged lines @@", lines.len() - head - tail));
    format!("{}{gap}\n{}", shown(&lines[..head]), shown(&lines[lines.len() - tail..]))
}

/// `changes` count the [`words`] of `lines`.
fn changed(
    lines: &[&str], changes: Vec<Range<usize>>, (sign, colour): (&str, &str), palette: Palette,
) -> String {
    let (mut text, mut count) = (String::new(), 0);
    let mut changes = changes.into_iter().flatten().peekable();
    for line in lines {
        let mut plain = sign.to_owned();
        for piece in line.split_inclusive(BETWEEN_WORDS) {
            let word = piece.trim_end_matches(BETWEEN_WORDS);
            if !word.is_empty() && changes.next_if_eq(&count).is_some() {
                text += &palette.paint(colour, &plain);
                text += &palette.paint(&format!("{BOLD};4;{colour}"), word);
                plain = piece[word.len()..].to_owned();
            } else {
                plain += piece;
            }
            count += usize::from(!word.is_empty());
        }
        text += &(palette.paint(colour, &plain) + "\n");
    }
    text
}
