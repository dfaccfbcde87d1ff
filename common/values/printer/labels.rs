//! Decides which containers get a datum label, as in `#0=(a . #0#)`.

use super::parts::parts;
use crate::common::values::{identity::IdentityMap, prelude::*};
use std::collections::hash_map::Entry;

/// Each lap of a cycle walks all that hangs from it, so Brent's method can take quadratic time.
const MOST_STEPS_WITHOUT_TABLE: usize = 1 << 24;

/// Whether printing `root` without labels would go on for ever.
///
/// Most data has no cycle, so this avoids a table of everything seen. A walk that never ends must
/// go round one loop again and again, and Brent's method catches that: compare each container with
/// its ancestor at the last depth that was a power of two.
pub fn has_cycle(root: Value) -> bool {
    let Some(mut siblings) = parts(root) else { return false };
    if ends_within(siblings, &mut 64) {
        return false;
    }
    let mut landmarks = [root; usize::BITS as usize];
    let mut depth: usize = 2;
    let mut postponed: Vec<(Slots, usize)> = Vec::new();
    for _ in 0..MOST_STEPS_WITHOUT_TABLE {
        let Some((value, others)) = siblings.split_first() else {
            let Some(next) = postponed.pop() else { return false };
            (siblings, depth) = next;
            continue;
        };
        siblings = others;
        let Some(children) = parts(value) else { continue };
        if value == landmarks[(depth - 1).ilog2() as usize] {
            return true;
        }
        if depth.is_power_of_two() {
            landmarks[depth.ilog2() as usize] = value;
        }
        if !others.is_empty() {
            postponed.push((others, depth));
        }
        (siblings, depth) = (children, depth + 1);
    }
    !Labels::for_cycles(root, usize::MAX).numbers.is_empty()
}

/// Whether a walk of `values`, and of all that is in them, takes at most `steps`.
fn ends_within(mut values: Slots, steps: &mut usize) -> bool {
    while let Some((value, others)) = values.split_first() {
        let Some(fewer) = steps.checked_sub(1) else { return false };
        *steps = fewer;
        values = match parts(value) {
            Some(children) if others.is_empty() => children,
            Some(children) if !ends_within(children, steps) => return false,
            _ => others,
        };
    }
    true
}

/// The containers that need a label, and the number of each that has been printed.
#[derive(Default)]
pub struct Labels {
    numbers: IdentityMap<Option<usize>>,
    used: usize,
}

/// Whether a container's contents have been printed before.
#[derive(PartialEq, Eq)]
pub enum Mention {
    First,
    Again,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Visit {
    InProgress,
    Finished,
}

impl Labels {
    /// Labels for the containers that are met again inside themselves, within `most_steps`.
    pub fn for_cycles(root: Value, most_steps: usize) -> Self {
        Self::search(root, most_steps, |earlier| earlier == Visit::InProgress)
    }

    /// Labels for all the containers that are met twice.
    pub fn for_sharing(root: Value) -> Self {
        Self::search(root, usize::MAX, |_| true)
    }

    /// Searches depth first, in the order of printing.
    fn search(root: Value, most_steps: usize, needs_label: fn(Visit) -> bool) -> Self {
        let mut labels = Self::default();
        let Some(children) = parts(root) else { return labels };
        let mut visits = IdentityMap::from_iter([(root, Visit::InProgress)]);
        let mut path = vec![(root, children)];
        for _ in 0..most_steps {
            let Some((parent, unvisited)) = path.pop() else { break };
            let Some((value, others)) = unvisited.split_first() else {
                visits.insert(parent, Visit::Finished);
                continue;
            };
            path.push((parent, others));
            let Some(children) = parts(value).filter(|children| !children.is_empty()) else {
                continue;
            };
            match visits.entry(value) {
                Entry::Occupied(earlier) if needs_label(*earlier.get()) => {
                    _ = labels.numbers.insert(value, None)
                }
                Entry::Occupied(_) => {}
                Entry::Vacant(first) => {
                    first.insert(Visit::InProgress);
                    path.push((value, children));
                }
            }
        }
        labels
    }

    pub fn contains(&self, value: Value) -> bool {
        self.numbers.contains_key(&value)
    }

    /// Writes `#n=` or `#n#`, if `value` has a label.
    pub fn mention(&mut self, value: Value, text: &mut String) -> Mention {
        let Some(number) = self.numbers.get_mut(&value) else { return Mention::First };
        if let Some(number) = number {
            text.push_str(&format!("#{number}#"));
            return Mention::Again;
        }
        text.push_str(&format!("#{}=", number.insert(self.used)));
        self.used += 1;
        Mention::First
    }
}
