//! The programs of an assignment, checked and made ready, and the marking of a submission on them.

use super::judge::{Assignment, Unfit};
use super::report::Report;
use super::samples::{self, Author, Sample, TO_REFUSE};
use super::shrink::shrink;
use super::tasks::{Demands, Tasks};
use super::verdict::{Failure, Fault, Verdict};
use super::{eoc_generator, generator};
use crate::driver::{self, replace::Reply};
use crate::passes::{options::Dialect, pipeline::pipeline};
use std::sync::OnceLock;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

/// After this many runs have been stopped, the rest are not waited for.
const MOST_STOPPED: usize = 4;

pub struct Paper {
    pub assignment: Assignment,
    pub pass: String,
    pub cases: Vec<Case>,
    /// The names of the tasks that have them, in the order for a report.
    pub(super) order: Vec<String>,
}

pub struct Case {
    pub sample: Sample,
    pub(super) demands: Demands,
    /// Whether a pass that does nothing fails on it. Only such a program can earn marks.
    pub is_demanding: bool,
    pub(super) must_be_refused: bool,
}

impl Assignment {
    /// The built-in programs, and `count` that are made from `seed` if the dialect can have those.
    pub fn usual_samples(&self, seed: u64, count: usize) -> Vec<Sample> {
        let generated = match self.options.dialect {
            Dialect::Eoc => eoc_generator::generated(seed, count, self.options.chapter),
            dialect if dialect.has_courses_programs() => generator::generated(seed, count, self),
            _ => Vec::new(),
        };
        [samples::built_in(self.options.dialect), generated].concat()
    }

    /// Whether `sample` is one that might have been generated.
    fn is_sound(&self, sample: &Sample) -> bool {
        match self.options.dialect {
            Dialect::Eoc => eoc_generator::is_sound(sample, self.options.chapter),
            _ => generator::is_sound(sample, self),
        }
    }
}

impl Paper {
    /// Fails if one of a teacher's programs is malformed.
    pub fn new(assignment: Assignment, samples: Vec<Sample>) -> Result<Self, String> {
        let pass = pipeline(assignment.options).swap_remove(assignment.position);
        let (tasks, mut cases) = (Tasks::of(&pass), Vec::new());
        for sample in samples {
            let echo = |input: &str| Reply { output: Ok(input.into()), errors: String::new() };
            let is_demanding = assignment.judge(&sample, &echo).failure().is_some();
            let outcome = assignment.with_trial(&sample, |mut trial| {
                (tasks.demands(&trial, is_demanding), trial.refusal.is_some(), trial.obstacle())
            });
            let (demands, must_be_refused) = match outcome {
                Ok((demands, is_refused, None)) => (demands, is_refused),
                Err(_) | Ok(_) if sample.author != Author::Teacher => continue,
                Err(Unfit { is_refused: true, .. }) if sample.is_to_refuse() => {
                    (Demands::default(), false)
                }
                Err(unfit) => return Err(malformed(&sample, &unfit)),
                Ok((.., Some(why))) => {
                    return Err(format!("{} cannot be used as a test: {why}", sample.name));
                }
            };
            cases.push(Case { sample, demands, is_demanding, must_be_refused });
        }
        let order = tasks.listed().map(|task| task.0).collect();
        Ok(Self { assignment, pass: pass.name, cases, order })
    }

    /// Whether a submission could earn anything.
    pub fn has_work(&self) -> bool {
        self.cases.iter().any(|case| case.is_demanding)
    }

    /// Tries up to `jobs` programs at once, and calls `tick` after each.
    pub fn mark(
        &self, submission: &(dyn Fn(&str) -> Reply + Sync), jobs: usize, tick: &(dyn Fn() + Sync),
    ) -> Result<Report, String> {
        let marking = Marking::new(self);
        let work = || {
            while marking.try_next(self, submission) {
                tick();
            }
        };
        std::thread::scope(|scope| {
            let spawn = |_| scope.spawn(|| driver::with_large_stack(work));
            let workers = Vec::from_iter((0..jobs).map(spawn));
            workers.into_iter().try_for_each(|worker| worker.join().expect("its panics are caught"))
        })?;
        Ok(marking.finish(self, submission))
    }
}

fn malformed(sample: &Sample, Unfit { is_refused, detail, .. }: &Unfit) -> String {
    let advice =
        format!("\nIf it is meant to be refused, give it a name that starts with `{TO_REFUSE}`.");
    let advice = if *is_refused { &advice } else { "" };
    format!("{} cannot be used as a test:\n{}{advice}", sample.name, detail.trim_end())
}

/// The verdicts so far on one submission. Threads can share it.
pub struct Marking {
    verdicts: Vec<OnceLock<Verdict>>,
    next: AtomicUsize,
    stopped: AtomicUsize,
}

impl Marking {
    pub fn new(paper: &Paper) -> Self {
        let verdicts = paper.cases.iter().map(|_| OnceLock::new()).collect();
        Self { verdicts, next: 0.into(), stopped: 0.into() }
    }

    /// Says whether there was a program left to try.
    pub fn try_next(&self, paper: &Paper, submission: &dyn Fn(&str) -> Reply) -> bool {
        let position = self.next.fetch_add(1, Relaxed);
        let Some(Case { sample, .. }) = paper.cases.get(position) else { return false };
        let verdict = if self.stopped.load(Relaxed) < MOST_STOPPED {
            paper.assignment.judge(sample, submission)
        } else {
            Failure::untried().into_verdict()
        };
        if verdict.failure().is_some_and(|it| it.fault == Fault::Stopped) {
            self.stopped.fetch_add(1, Relaxed);
        }
        _ = self.verdicts[position].set(verdict);
        true
    }

    /// Every program must have been tried. The first generated one that has failed is shrunk.
    pub fn finish(self, paper: &Paper, submission: &dyn Fn(&str) -> Reply) -> Report {
        let mut verdicts =
            Vec::from_iter(self.verdicts.into_iter().filter_map(OnceLock::into_inner));
        let generated = paper
            .cases
            .iter()
            .zip(&mut verdicts)
            .filter(|it| it.0.sample.author == Author::Generator);
        for (case, verdict) in generated.filter(|_| self.stopped.load(Relaxed) == 0) {
            if let Verdict::Failed(failure) = verdict {
                let (assignment, fault) = (&paper.assignment, failure.fault);
                let mut retry = |it: &Sample| {
                    assignment
                        .judge(it, submission)
                        .failure()
                        .filter(|it| it.fault == fault)
                        .cloned()
                };
                **failure = shrink(
                    &case.sample,
                    (**failure).clone(),
                    &|it| assignment.is_sound(it),
                    &mut retry,
                );
                break;
            }
        }
        Report::new(paper, verdicts)
    }
}
