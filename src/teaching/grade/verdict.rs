//! What came of one program.

use super::samples::without_comments;

/// A part of a failure is cut to this many bytes, so that no output can make a report large.
const LONGEST_PART: usize = 8 << 10;
const LONGEST_SUMMARY: usize = 300;

#[derive(Clone)]
pub enum Verdict {
    /// It `is_telling` if it shows the pass at work.
    Passed {
        is_telling: bool,
    },
    /// The program says nothing about this pass, for this reason.
    Skipped(String),
    Failed(Box<Failure>),
}

impl Verdict {
    pub fn failure(&self) -> Option<&Failure> {
        if let Self::Failed(failure) = self { Some(failure) } else { None }
    }
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Fault {
    #[default]
    Wrong,
    /// The output is right, but it needs too deep a stack.
    Depth,
    /// The output is right, but it allocates too much.
    Allocation,
    /// The submission outlasted its limit.
    Stopped,
    /// It was not run, because it had been stopped so often.
    Untried,
}

/// All that is known of a program that a submission got wrong. A part that is empty is not known.
#[derive(Clone, Default)]
pub struct Failure {
    pub fault: Fault,
    /// In a whole compiler, the position and the name of the pass to blame.
    pub culprit: Option<(usize, String)>,
    /// One line.
    pub summary: String,
    /// The faults in full, with their places in `output`.
    pub detail: String,
    pub source: String,
    pub input: String,
    /// What the submission printed, laid out if it can be read.
    pub output: String,
    /// What it wrote to standard error.
    pub errors: String,
    /// What the built-in pass makes.
    pub reference: String,
    /// From `reference` to `output`, once the names that each has made up are numbered alike.
    pub difference: String,
    /// What some part of the output should have been. Like the last two, it gives the answer away.
    pub advice: String,
}

impl Failure {
    pub fn untried() -> Self {
        let summary = "not tried, since the command has had to be stopped so often".to_owned();
        Self { fault: Fault::Untried, summary, ..Self::default() }
    }

    /// The failure to show is the least: that of the earliest pass, on the smallest program.
    pub fn rank(&self) -> impl Ord + use<> {
        let pass = self.culprit.as_ref().map_or(usize::MAX, |it| it.0);
        (
            self.fault == Fault::Untried,
            pass,
            without_comments(&self.source).split_whitespace().count(),
        )
    }

    pub fn into_verdict(self) -> Verdict {
        Verdict::Failed(Box::new(self.cut_to(LONGEST_PART)))
    }

    /// With no part much longer than `bytes`.
    pub fn cut_to(mut self, bytes: usize) -> Self {
        let Self { detail, source, input, output, errors, reference, difference, advice, .. } =
            &mut self;
        for part in [detail, source, input, output, errors, reference, difference, advice] {
            cut(part, bytes);
        }
        cut(&mut self.summary, LONGEST_SUMMARY);
        self
    }
}

/// Keeps the start and the end of `text`.
fn cut(text: &mut String, bytes: usize) {
    if text.len() > bytes {
        let middle = text.floor_char_boundary(bytes * 3 / 4)
            ..text.ceil_char_boundary(text.len() - bytes / 4);
        *text = format!(
            "{} [{} bytes left out] {}",
            &text[..middle.start],
            middle.len(),
            &text[middle.end..]
        );
    }
}
