//! How a run of a program differs from what the source does.

use super::executable::Run;
use crate::interpreter::{Behaviour, Trap};
use crate::languages::facts::{Fact, Facts};
use crate::languages::prelude::*;

/// The exit status of an executable after an error that it does not handle.
pub const ERROR_STATUS: u8 = 70;
/// How much of a line a message shows on each side of the first difference.
const CONTEXT_CHARACTERS: usize = 40;

impl Behaviour {
    /// Why this run says nothing about the program's meaning, if that is so.
    pub fn obstacle(&self) -> Option<String> {
        match &self.ending {
            Trap::Needs(service) => Some(format!("it needs {service}")),
            Trap::OutOfMemory => Some("it uses more memory than the interpreter has".to_owned()),
            _ => None,
        }
    }

    /// The fault of a run that did something that no compiled program may.
    pub fn misdeed(&self) -> Option<Diagnostic> {
        let Trap::Stuck(deed) = &self.ending else { return None };
        Some(self.goes_wrong(deed))
    }

    /// The fault of a source that stops with an error, in a dialect that will not check for it.
    pub fn unchecked_error(&self, facts: Facts) -> Option<Diagnostic> {
        let Trap::Error { message, .. } = &self.ending else { return None };
        let hint = "the course's executables check nothing, so such a program has no meaning";
        facts.has(Fact::Course).then(|| self.goes_wrong(message).hint(hint))
    }

    fn goes_wrong(&self, how: &str) -> Diagnostic {
        let fault =
            Diagnostic::error(self.place, format!("the program goes wrong when it is run: {how}"));
        self.clues.iter().fold(fault, |fault, (place, part)| fault.related(*place, part))
    }

    /// How this differs from the `source`. With `compares_causes`, errors must also be of one kind.
    pub fn difference(&self, source: &Self, compares_causes: bool) -> Option<Diagnostic> {
        let ends_alike = match (&source.ending, &self.ending) {
            (Trap::Exit(expected), Trap::Exit(actual)) => expected == actual,
            (Trap::Error { cause: expected, .. }, Trap::Error { cause: actual, .. }) => {
                !compares_causes || expected == actual
            }
            _ => false,
        };
        if ends_alike {
            return changed_output(&source.output, &self.output, "now it");
        }
        let (before, now) = (source.describe_ending(), self.describe_ending());
        self.misdeed().or_else(|| changed_ending(self.place, &before, &format!("now it {now}")))
    }

    pub fn is_cut_short(&self) -> bool {
        matches!(self.ending, Trap::OutOfSteps | Trap::OutOfMemory)
    }

    /// How this differs from a `source` that was cut short, given as many steps.
    pub fn difference_so_far(&self, source: &Self) -> Option<Diagnostic> {
        let shorter = self.output.len().min(source.output.len());
        let [expected, actual] =
            [source, self].map(|it| String::from_utf8_lossy(&it.output.as_bytes()[..shorter]));
        let has_failed = matches!(self.ending, Trap::Error { .. } | Trap::Stuck(_));
        let has_left_off = !self.is_cut_short() && self.output.len() < source.output.len();
        match changed_output(&expected, &actual, "now it") {
            None if has_failed || has_left_off => self.difference(source, false),
            fault => fault,
        }
    }

    /// How an executable's run differs from this one.
    pub fn difference_of_executable(&self, Run { output, status }: &Run) -> Option<Diagnostic> {
        let expected = if let Trap::Exit(status) = self.ending { status } else { ERROR_STATUS };
        if status.code() != Some(expected.into()) {
            let actual = format!("the executable ends with {status}");
            return changed_ending(Span::NONE, &self.describe_ending(), &actual);
        }
        changed_executable_output(&self.output, output)
    }

    fn describe_ending(&self) -> String {
        match &self.ending {
            Trap::Exit(0) => "ends normally".to_owned(),
            Trap::Exit(status) => format!("exits with status {status}"),
            Trap::Error { message, .. } => format!("stops with an error: {message}"),
            _ => format!("is still running after {} steps", self.steps),
        }
    }
}

/// How the `actual` run differs from that of an executable that is known to be right.
pub fn difference_of_runs(expected: &Run, actual: &Run) -> Option<Diagnostic> {
    if expected.status != actual.status {
        let actual = format!("the executable ends with {}", actual.status);
        return changed_ending(Span::NONE, &format!("ends with {}", expected.status), &actual);
    }
    changed_executable_output(&expected.output, &actual.output)
}

fn changed_ending(place: Span, expected: &str, actual: &str) -> Option<Diagnostic> {
    let hint = format!("the source {expected}\n{actual}");
    Some(Diagnostic::error(place, "the program ends differently").hint(hint))
}

fn changed_executable_output(expected: &str, actual: &str) -> Option<Diagnostic> {
    let [expected, actual] = [expected, actual].map(without_procedure_names);
    changed_output(&expected, &actual, "the executable")
}

fn changed_output(expected: &str, actual: &str, subject: &str) -> Option<Diagnostic> {
    if expected == actual {
        return None;
    }
    let agreeing =
        expected.chars().zip(actual.chars()).take_while(|(first, second)| first == second);
    let common: String = agreeing.map(|(character, _)| character).collect();
    let line_start = common.rfind('\n').map_or(0, |end| end + 1);
    let skipped = common[line_start..].chars().count().saturating_sub(CONTEXT_CHARACTERS);
    let excerpt = |text: &str| {
        let Some(line) = text[line_start..].split_inclusive('\n').next() else {
            return "nothing".to_owned();
        };
        let shown: String = line.chars().skip(skipped).take(2 * CONTEXT_CHARACTERS).collect();
        format!("{}{shown:?}", if skipped > 0 { "..." } else { "" })
    };
    let message =
        format!("the program's output changes, at line {}", 1 + common.matches('\n').count());
    let hint =
        format!("the source prints {}\n{subject} prints {}", excerpt(expected), excerpt(actual));
    Some(Diagnostic::error(Span::NONE, message).hint(hint))
}

/// Turns each `#<procedure name>` into `#<procedure>`. A name may itself have a `>` in it.
fn without_procedure_names(text: &str) -> String {
    let mut pieces = text.split("#<procedure ");
    let first = pieces.next().unwrap_or_default().to_owned();
    pieces.fold(first, |result, piece| {
        let is_last = |&(at, _): &(usize, &str)| !piece[..at].ends_with('-');
        let end = piece.match_indices('>').find(is_last).map_or(0, |(at, _)| at + 1);
        result + "#<procedure>" + piece[end..].trim_start_matches(['>', '='])
    })
}
