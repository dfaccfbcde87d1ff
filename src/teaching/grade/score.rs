//! Turns the verdicts on programs into marks for tasks.
//!
//! One mistake can fail most of the programs, since each asks for many things. So failures are first
//! put down to as few causes as will explain them. A *suspect* is a task, or a kind of form in the
//! input. The suspect whose programs fail most surely takes the blame for all of those, and that is
//! repeated until none is left: spectrum-based fault localisation, with a greedy cover.
//!
//! A task is done if nothing is blamed on it and some demanding program shows it working. Tasks have
//! equal shares. But a pass that does nothing keeps every tail call, and one that always fails refuses
//! every wrong program. So such tasks count only in proportion to the others that are done,
//! and a pass that has no others gets all or nothing.

use super::paper::{Case, Paper};
use super::tasks::{CARRIES, KEEPS_TAIL_CALLS, SPARES_MEMORY};
use super::verdict::{Fault, Verdict};
use crate::common::collections::OrderedMap;

pub const FULL_MARKS: u32 = 100;
/// Each suspect is taken to have passed this many more programs, which favours one that explains more.
const DOUBT: usize = 4;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Standing {
    Done,
    Failed,
    /// No program that asks for it has shown it working.
    Unproven,
}

pub struct Mark {
    pub task: String,
    pub standing: Standing,
    /// The positions of the cases whose failures are blamed on it.
    pub blamed: Vec<usize>,
    pub earned: f64,
    pub share: f64,
}

/// There are none if no program gives the pass work to do.
pub fn marks(paper: &Paper, verdicts: &[Verdict]) -> Vec<Mark> {
    let demanding = || paper.cases.iter().zip(verdicts).filter(|(case, _)| case.is_demanding);
    // Each task, and whether it can be done by doing nothing.
    let mut tasks = OrderedMap::default();
    for (case, _) in demanding() {
        tasks.extend(case.demands.tasks.iter().map(|task| (task.as_str(), case.must_be_refused)));
    }
    tasks.sort_by_cached_key(|task, _| {
        paper.order.iter().position(|it| it == task).unwrap_or(usize::MAX)
    });
    if tasks.is_empty() {
        return Vec::new();
    }
    // A pass that only checks must refuse wrong programs, and pass the others on as they are.
    let only_checks = tasks.values().all(|&is_refusal| is_refusal);
    let general = [CARRIES, KEEPS_TAIL_CALLS, SPARES_MEMORY];
    tasks.extend(general.map(|task| (task, true)));
    let mut blame = blame(&paper.cases, verdicts, |task| tasks.contains_key(task));
    let share = f64::from(FULL_MARKS) / tasks.len() as f64;
    let mut marks = Vec::from_iter(tasks.keys().map(|&task| {
        let asks = |case: &Case| {
            case.demands.tasks.iter().any(|it| it == task)
                || general.contains(&task) && !case.must_be_refused
        };
        let is_shown = paper.cases.iter().zip(verdicts).any(|(case, verdict)| {
            matches!(verdict, Verdict::Passed { is_telling: true })
                && (case.is_demanding || only_checks)
                && asks(case)
        });
        let blamed = blame.swap_remove(task).unwrap_or_default();
        let standing = match (blamed.is_empty(), is_shown) {
            (false, _) => Standing::Failed,
            (true, false) => Standing::Unproven,
            (true, true) => Standing::Done,
        };
        Mark { task: task.to_owned(), standing, blamed, earned: 0.0, share }
    }));
    let active = Vec::from_iter(marks.iter().filter(|it| !tasks[&*it.task]).map(|it| it.standing));
    let done = active.iter().filter(|&&it| it == Standing::Done).count();
    let is_whole = marks.iter().all(|it| it.standing == Standing::Done);
    let proportion = if only_checks { is_whole.into() } else { done as f64 / active.len() as f64 };
    for mark in marks.iter_mut().filter(|it| it.standing == Standing::Done) {
        mark.earned = if tasks[&*mark.task] { share * proportion } else { share };
    }
    marks
}

/// A task, and the kind of form that stands for it if it is [`CARRIES`].
type Suspect<'a> = (&'a str, &'a str);

fn suspects(case: &Case) -> impl Iterator<Item = Suspect<'_>> {
    let tasks = case.demands.tasks.iter().map(|task| (task.as_str(), ""));
    tasks.chain(case.demands.forms.iter().chain(&[""]).map(|&form| (CARRIES, form)))
}

/// The failures that are put down to each of the tasks that `counts`.
fn blame<'a>(
    cases: &'a [Case], verdicts: &[Verdict], counts: impl Fn(&str) -> bool,
) -> OrderedMap<&'a str, Vec<usize>> {
    let (mut blame, mut open) = (OrderedMap::<_, Vec<_>>::default(), Vec::new());
    let mut passes = OrderedMap::<Suspect, usize>::default();
    for (position, (case, verdict)) in cases.iter().zip(verdicts).enumerate() {
        match verdict.failure().map(|it| it.fault) {
            Some(Fault::Depth) => blame.entry(KEEPS_TAIL_CALLS).or_default().push(position),
            Some(Fault::Allocation) => blame.entry(SPARES_MEMORY).or_default().push(position),
            Some(_) => open.push(position),
            None => {
                for suspect in suspects(case) {
                    *passes.entry(suspect).or_default() += 1;
                }
            }
        }
    }
    while !open.is_empty() {
        let mut failures = OrderedMap::<Suspect, usize>::default();
        for suspect in open.iter().flat_map(|&it| suspects(&cases[it])).filter(|it| counts(it.0)) {
            *failures.entry(suspect).or_default() += 1;
        }
        let certainty = |(suspect, &failed): (&Suspect, &usize)| {
            (
                failed as f64 / (DOUBT + failed + passes.get(suspect).unwrap_or(&0)) as f64,
                suspect.0 != CARRIES,
            )
        };
        let likeliest = failures.iter().rev().max_by(|&one, &other| {
            certainty(one).partial_cmp(&certainty(other)).expect("no divisor is zero")
        });
        let culprit = *likeliest.expect("every program has a suspect").0;
        let explained = open.extract_if(.., |&mut it| suspects(&cases[it]).any(|it| it == culprit));
        blame.entry(culprit.0).or_default().extend(explained);
    }
    blame
}
