//! The result of grading one pass or one compiler, and its text for a person.

mod formats;
mod gradebook;

pub use formats::{gradescope, json, junit};
pub use gradebook::Gradebook;

use super::comparison::laid_out;
use super::paper::Paper;
use super::score::{FULL_MARKS, Mark, Standing, marks};
use super::verdict::{Failure, Fault, Verdict};
use crate::driver::replace::Reply;
use crate::passes::options::{Chapter, Options};
use crate::teaching::explain::indented;

/// After this many failures, the rest are only counted.
const MOST_LISTED: usize = 12;
const UNPROVEN: &str = "A task is unproven if each program that asks for it fails, or is mostly missing from your output.";

pub struct Report {
    /// The pass, or the compiler's chapter.
    title: String,
    options: Options,
    /// Of the programs, each of which has a verdict.
    names: Vec<String>,
    verdicts: Vec<Verdict>,
    pub marks: Vec<Mark>,
    /// Whole lines, about the programs.
    pub(super) note: String,
}

/// For a submission that is missing, or does not compile.
fn absence(reason: &str) -> Verdict {
    let summary =
        reason.lines().next().unwrap_or_default().trim_start_matches("error: ").to_owned();
    Failure { fault: Fault::Untried, summary, detail: reason.to_owned(), ..Failure::default() }
        .into_verdict()
}

impl Report {
    pub(super) fn new(paper: &Paper, verdicts: Vec<Verdict>) -> Self {
        let names = paper.cases.iter().map(|case| case.sample.name.clone()).collect();
        let (title, options, marks) =
            (paper.pass.clone(), paper.assignment.options, marks(paper, &verdicts));
        Self { title, options, names, verdicts, marks, note: String::new() }
    }

    /// It fails every program, for this `reason`.
    pub fn of_nothing(paper: &Paper, reason: &str) -> Self {
        Self::new(paper, vec![absence(reason); paper.cases.len()])
    }

    pub(super) fn of_compiler(
        options: Options, names: Vec<String>, verdicts: Vec<Verdict>, marks: Vec<Mark>,
    ) -> Self {
        Self {
            title: Self::title_for(options),
            options,
            names,
            verdicts,
            marks,
            note: String::new(),
        }
    }

    pub(super) fn of_no_compiler(options: Options, reason: &str) -> Self {
        let (task, standing, share) = ("loads".to_owned(), Standing::Failed, FULL_MARKS.into());
        let mark = Mark { task, standing, blamed: vec![0], earned: 0.0, share };
        Self::of_compiler(
            options,
            vec!["the compiler".to_owned()],
            vec![absence(reason)],
            vec![mark],
        )
    }

    /// Of the report on a whole compiler.
    pub fn title_for(options: Options) -> String {
        if options.chapter == Chapter::All {
            "compiler".to_owned()
        } else {
            options.chapter.to_string()
        }
    }

    fn cases(&self) -> impl Iterator<Item = (&str, &Verdict)> {
        self.names.iter().map(String::as_str).zip(&self.verdicts)
    }

    /// The failures of the cases at these `positions`, with the one to show first.
    fn failures_at(&self, positions: impl Iterator<Item = usize>) -> Vec<(&str, &Failure)> {
        let each =
            positions.filter_map(|at| Some((&*self.names[at], self.verdicts[at].failure()?)));
        let mut failures = Vec::from_iter(each);
        failures.sort_by_cached_key(|(_, it)| it.rank());
        failures
    }

    pub fn failures(&self) -> Vec<(&str, &Failure)> {
        self.failures_at(0..self.verdicts.len())
    }

    fn failures_of(&self, mark: &Mark) -> Vec<(&str, &Failure)> {
        self.failures_at(mark.blamed.iter().copied())
    }

    /// How many programs passed, failed, and were skipped.
    fn counts(&self) -> [usize; 3] {
        let passed = self.verdicts.iter().filter(|it| matches!(it, Verdict::Passed { .. })).count();
        let failed = self.verdicts.iter().filter_map(Verdict::failure).count();
        [passed, failed, self.verdicts.len() - passed - failed]
    }

    pub fn is_perfect(&self) -> bool {
        let [passed, failed, _] = self.counts();
        passed > 0 && failed == 0 && self.marks.iter().all(|it| it.standing == Standing::Done)
    }

    /// The score, and the most that it could be, which is zero if no program gives the pass work.
    pub fn score(&self) -> (u32, u32) {
        let earned: f64 = self.marks.iter().map(|mark| mark.earned).sum();
        let most = if self.marks.is_empty() { 0 } else { FULL_MARKS };
        ((earned.round() as u32).min(most.saturating_sub(u32::from(!self.is_perfect()))), most)
    }

    /// It ends with the score.
    pub fn text(&self) -> String {
        let (mut text, failures) = (String::new(), self.failures());
        match failures.first() {
            Some((_, failure)) if failure.fault == Fault::Untried => {
                return format!("{}\n{}", failure.detail.trim_end(), self.last_line());
            }
            Some((name, failure)) => {
                if let Some((_, pass)) = &failure.culprit {
                    text += &format!("The first wrong pass is `{pass}`. ");
                }
                text += &format!(
                    "The smallest program that fails is {name}.\n\n{}",
                    account(failure, true)
                );
            }
            None => {}
        }
        for (name, failure) in failures.iter().take(MOST_LISTED) {
            text += &format!("FAILED {name}: {}\n", failure.summary);
        }
        if failures.len() > MOST_LISTED {
            text += &format!("... and {} more\n", failures.len() - MOST_LISTED);
        }
        text += if failures.is_empty() { "" } else { "\n" };
        for mark in &self.marks {
            let (word, example) =
                (mark.standing.word(), self.failures_of(mark).first().map(|it| it.0));
            let example = example.map_or(String::new(), |name| format!(" (see {name})"));
            text += &format!("{word:>9}  {}{example}\n", mark.task);
        }
        if self.marks.iter().any(|mark| mark.standing == Standing::Unproven) {
            text += &format!("{UNPROVEN}\n");
        }
        if self.marks.is_empty() {
            text += "None of these programs gives the pass any work, so there are no marks.\n";
        }
        let [passed, failed, skipped] = self.counts();
        text += &self.note;
        text += &format!("{passed} of {} programs pass", passed + failed);
        if skipped > 0 {
            text += &format!(", leaving out {skipped} that an earlier pass refuses");
        }
        format!("{text}.\n{}", self.last_line())
    }

    fn last_line(&self) -> String {
        let (score, most) = self.score();
        format!("{}: {score} of {most}\n", self.title)
    }
}

impl Standing {
    fn word(self) -> &'static str {
        match self {
            Self::Done => "done",
            Self::Failed => "failed",
            Self::Unproven => "unproven",
        }
    }
}

/// The text of each of `reports`, and their total if there are several.
pub fn text(reports: &[Report]) -> String {
    let (score, most) = total(reports);
    let each = Vec::from_iter(reports.iter().map(Report::text)).join("\n");
    if reports.len() > 1 { format!("{each}\ntotal: {score} of {most}\n") } else { each }
}

fn total(reports: &[Report]) -> (u32, u32) {
    reports.iter().map(Report::score).fold((0, 0), |sum, one| (sum.0 + one.0, sum.1 + one.1))
}

/// What a submission has printed, for when nothing is wrong with it.
pub fn transcript(Reply { output, errors }: &Reply) -> String {
    let output = output.as_ref().map(|it| laid_out(String::from_utf8_lossy(it).into_owned()));
    sections(&[("Your output", &output.unwrap_or_default()), ("Your standard error", errors)])
}

fn sections(sections: &[(&str, &str)]) -> String {
    let known = sections.iter().filter(|(_, body)| !body.is_empty());
    known.map(|(title, body)| format!("{title}:\n{}\n", indented(body.trim_end()))).collect()
}

/// All that is known of `failure`. The built-in pass's output is there only `with_answer`.
pub fn account(failure: &Failure, with_answer: bool) -> String {
    let answer = |text| if with_answer { text } else { "" };
    let cause = if failure.detail.is_empty() { &failure.summary } else { &failure.detail };
    let differs =
        "What differs, from the built-in (-) to yours (+), with made-up names numbered alike";
    sections(&[
        ("The program", &failure.source),
        ("The pass's input", &failure.input),
        ("Your output", &failure.output),
        ("Your standard error", &failure.errors),
        ("The built-in pass's output", answer(&failure.reference)),
        (differs, answer(&failure.difference)),
        ("What is wrong", &format!("{cause}\n{}", answer(&failure.advice))),
    ])
}
