//! What came of one program.

pub enum Verdict {
    Passed,
    /// The program says nothing about this pass, for this reason.
    Skipped(String),
    Failed(Box<Failure>),
}

/// All that is known of a program that a submission got wrong. A part that is empty is not known.
#[derive(Default)]
pub struct Failure {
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
    /// Whether it outlasted its time limit.
    pub was_stopped: bool,
    /// Whether it was not run, because it had been stopped so often.
    pub is_untried: bool,
}
