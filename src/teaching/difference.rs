//! What differs between two dumps.
//!
//! A pass that wraps a form moves everything inside it to the right and adds a bracket at its end.
//! So lines are matched without their indentation and closing brackets, and the lines that are left
//! are compared word by word.

use crate::common::collections::HashSet;
use similar::{Algorithm, DiffOp};
use std::ops::Range;
use std::time::{Duration, Instant};

/// Comparing words takes quadratic time, and a longer run of them is a rewrite anyway.
const MOST_WORDS_COMPARED: usize = 1500;
/// After this long, a search settles for a difference that is correct but not the smallest.
const PATIENCE: Duration = Duration::from_secs(2);

/// Lines of the old text, and those that stand in their place in the new one.
pub struct Hunk {
    pub old: Range<usize>,
    pub new: Range<usize>,
}

pub struct Difference {
    pub hunks: Vec<Hunk>,
    /// The bytes of each word that only the old text has, in order.
    pub removed: Vec<Range<usize>>,
    /// The same for the new text.
    pub added: Vec<Range<usize>>,
}

impl Difference {
    pub fn of(old: &str, new: &str) -> Self {
        let (old, new) = (Lines::of(old), Lines::of(new));
        let hunks = hunks(&old.cores, &new.cores);
        let (mut removed, mut added) = (Vec::new(), Vec::new());
        for hunk in &hunks {
            let ((old_words, old_places), (new_words, new_places)) =
                (old.words(&hunk.old), new.words(&hunk.new));
            let changes = if old_words.len().min(new_words.len()) <= MOST_WORDS_COMPARED {
                self::hunks(&old_words, &new_words)
            } else {
                vec![Hunk { old: 0..old_words.len(), new: 0..new_words.len() }]
            };
            for change in changes {
                removed.extend_from_slice(&old_places[change.old]);
                added.extend_from_slice(&new_places[change.new]);
            }
        }
        Self { hunks, removed, added }
    }
}

struct Lines<'a> {
    text: &'a str,
    /// The part of each line that is compared.
    cores: Vec<&'a str>,
}

impl<'a> Lines<'a> {
    fn of(text: &'a str) -> Self {
        Self {
            text,
            cores: text.lines().map(|line| line.trim().trim_end_matches([')', ']'])).collect(),
        }
    }

    /// The words of some lines, and the bytes of each.
    fn words(&self, lines: &Range<usize>) -> (Vec<&'a str>, Vec<Range<usize>>) {
        let words = self.cores[lines.clone()]
            .iter()
            .flat_map(|line| line.split([' ', '(', ')', '[', ']', '\'']));
        let placed = words.filter(|word| !word.is_empty()).map(|word| {
            let start = offset_in(self.text, word);
            (word, start..start + word.len())
        });
        placed.unzip()
    }
}

/// Where `part`, which is a slice of `text`, starts.
pub fn offset_in(text: &str, part: &str) -> usize {
    part.as_ptr().addr() - text.as_ptr().addr()
}

fn hunks(old: &[&str], new: &[&str]) -> Vec<Hunk> {
    // An item that the other side lacks cannot match. Leaving those out makes a rewrite cheap to
    // search.
    fn candidates<'a>(these: &[&'a str], those: &[&str]) -> (Vec<usize>, Vec<&'a str>) {
        let those: HashSet<&str> = those.iter().copied().collect();
        these.iter().copied().enumerate().filter(|(_, item)| those.contains(item)).unzip()
    }
    let ((old_positions, old_items), (new_positions, new_items)) =
        (candidates(old, new), candidates(new, old));
    let deadline = Some(Instant::now() + PATIENCE);
    let operations = similar::capture_diff_slices_deadline(
        Algorithm::Patience,
        &old_items,
        &new_items,
        deadline,
    );
    let matches = operations
        .iter()
        .filter(|operation| matches!(operation, DiffOp::Equal { .. }))
        .flat_map(|equal| equal.old_range().zip(equal.new_range()))
        .map(|(old, new)| (old_positions[old], new_positions[new]));
    let (mut hunks, mut next) = (Vec::new(), (0, 0));
    for matched in matches.chain([(old.len(), new.len())]) {
        if matched != next {
            hunks.push(Hunk { old: next.0..matched.0, new: next.1..matched.1 });
        }
        next = (matched.0 + 1, matched.1 + 1);
    }
    hunks
}
