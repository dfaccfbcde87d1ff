//! Runs a program in the interpreter, to its end or for a trace.

use super::listing::{Locate, Offsets};
use super::trail;
use crate::common::syntax::source::Sources;
use crate::driver::replace::{Reply, Silence};
use crate::interpreter::trace::{Deed, Group, Moment, Places, Role, Shown};
use crate::interpreter::{self, Behaviour, Budget, Input, Trap};
use crate::languages::Program;
use crate::languages::facts::{Fact, Facts};
use crate::languages::prelude::*;
use crate::passes::options::Dialect;
use crate::teaching::verify::ERROR_STATUS;
use serde_json::{Value, json};

/// The library's steps are not recorded, but there may be only so many for each that is.
const UNSEEN_STEPS: u64 = 200;
/// A page records a run after each of some hundreds of passes, so each may fill only a little.
const RECORDED_WORDS: usize = 1 << 20;

/// What a run is given.
#[derive(Clone, Copy)]
pub struct Allowance<'a> {
    pub input: &'a Input,
    pub budget: Budget,
    pub moments: usize,
}

impl<'a> Allowance<'a> {
    pub fn to_record(input: &'a Input, moments: usize) -> Self {
        let steps = UNSEEN_STEPS.saturating_mul(moments as u64);
        Self { input, budget: Budget { steps, words: RECORDED_WORDS }, moments }
    }
}

/// A program to trace, and where its forms are in the `text` that is shown.
pub struct Subject<'a> {
    pub program: &'a Program,
    pub forms: &'a Datum,
    pub facts: Facts,
    pub places: &'a Places,
    pub text: &'a str,
    pub dialect: Dialect,
}

/// What a program does, told as its executable would tell it.
pub struct Run(Result<Behaviour, Vec<Diagnostic>>);

impl Run {
    pub fn of(program: &Program, sources: &Sources, allowance: Allowance) -> Self {
        let forms = program.print();
        let checked = interpreter::load(program, &forms, program.language().facts());
        Self(checked.map(|it| it.interpret_from(sources, allowance.input, allowance.budget)))
    }

    pub fn outcome(&self, dialect: Dialect, sources: &Sources, locate: Locate) -> Value {
        self.0.as_ref().map_or_else(
            |faults| refusal(faults, locate),
            |it| outcome(it, dialect, sources, locate),
        )
    }

    /// What the program has said, as a command that stands for a pass.
    pub fn into_reply(self, sources: &Sources) -> Reply {
        let Ok(behaviour) = self.0 else {
            unreachable!("the built-in passes have made the program")
        };
        let mut errors = behaviour.complaints.clone();
        let output = match (&behaviour.ending, ending(&behaviour, sources)) {
            (Trap::Exit(0), _) if behaviour.output.trim().is_empty() => {
                Err(Silence::PrintedNothing)
            }
            (Trap::Exit(0), _) => Ok(behaviour.output.into()),
            (&Trap::Exit(status), _) => Err(Silence::Failed(status.into())),
            (_, ("error", text)) => {
                errors += &text;
                Err(Silence::Failed(ERROR_STATUS.into()))
            }
            (_, (_, text)) => Err(Silence::Stopped(text)),
        };
        Reply { output, errors: errors.trim_end().to_owned() }
    }
}

/// Most passes lose what an error's message needs. So if the `whole` run has the same error, the
/// trace ends in its words.
pub fn trace(
    subject: &Subject, allowance: Allowance, sources: &Sources, locate: Locate,
    whole: impl FnOnce() -> Run,
) -> Value {
    let checked = match interpreter::load(subject.program, subject.forms, subject.facts) {
        Ok(checked) => checked,
        Err(faults) => {
            return json!({ "outcome": refusal(&faults, locate), "moments": [], "deeds": [], "values": [], "groups": [] });
        }
    };
    let (behaviour, trace) =
        checked.trace(allowance.input, allowance.budget, subject.places, allowance.moments);
    let (in_text, in_output) = (Offsets::of(subject.text), Offsets::of(&behaviour.output));
    let moment = |moment: &Moment| {
        let [start, end] = in_text.range(&moment.place);
        let printed = in_output.range(&(0..moment.output_bytes))[1];
        json!([start, end, printed, moment.is_deeper, moment.groups])
    };
    let mut outcome = match &behaviour.ending {
        Trap::Error { cause, .. }
            if let Run(Ok(whole)) = whole()
                && matches!(&whole.ending, Trap::Error { cause: same, .. } if same == cause)
                && whole.output == behaviour.output =>
        {
            outcome(&whole, subject.dialect, sources, locate)
        }
        _ => outcome(&behaviour, subject.dialect, sources, locate),
    };
    if trace.is_full {
        let steps = trace.moments.len();
        let text = format!("The trace stops here, after {steps} steps. The program goes on.");
        outcome["text"] = text.into();
    }
    json!({
        "outcome": outcome,
        "hasTags": subject.facts.has(Fact::Words) || subject.facts.has(Fact::RawWords),
        "hasSpaces": subject.facts.has(Fact::EocX86),
        "moments": Value::from_iter(trace.moments.iter().map(moment)),
        "deeds": Value::from_iter(trace.deeds.iter().map(deed)),
        "values": Value::from_iter(trace.values.iter().map(value)),
        "groups": Value::from_iter(trace.groups.iter().map(group)),
    })
}

/// JavaScript's numbers are too short for a word.
fn hexadecimal(word: i64) -> String {
    format!("{word:x}")
}

fn value(shown: &Shown) -> Value {
    json!([shown.text, shown.word.map(hexadecimal), shown.nature])
}

fn deed(deed: &Deed) -> Value {
    json!([deed.kind, deed.first, deed.last, deed.fills])
}

fn group(group: &Group) -> Value {
    let (role, pointer) = match group.role {
        Role::Frame => ("frame", None),
        Role::LibraryFrame => ("library", None),
        Role::Aside => ("aside", None),
        Role::Object(pointer) => ("object", Some(hexadecimal(pointer))),
        Role::OldObject(pointer) => ("old", Some(hexadecimal(pointer))),
    };
    json!([role, group.title, group.cells, group.left_out, pointer])
}

/// What kind of end a run has come to, and the words for it.
fn ending(behaviour: &Behaviour, sources: &Sources) -> (&'static str, String) {
    let (kind, text): (_, &str) = match &behaviour.ending {
        Trap::Exit(0) => ("end", "The program has ended."),
        Trap::Exit(status) => ("end", &format!("The program has exited with status {status}.")),
        Trap::Error { message, .. } => {
            ("error", &format!("error: {message}{}", trail::lines(&behaviour.calls, sources)))
        }
        Trap::Raise(_) => ("error", "error: an exception was not handled"),
        Trap::Stuck(deed) => {
            let clue = |(span, part): &(Span, String)| {
                Some(format!("\nLine {}: {part}.", sources.position(*span)?.line))
            };
            let clues = String::from_iter(behaviour.clues.iter().filter_map(clue));
            // The clues name their lines, so the fault must name its own.
            let position = sources.position(behaviour.place).filter(|_| !clues.is_empty());
            let place = position.map_or(String::new(), |it| format!(" at line {}", it.line));
            ("error", &format!("The program goes wrong{place}: {deed}.{clues}"))
        }
        Trap::Needs(what) => (
            "native",
            &format!("Stopped: the program needs {what}, which only a native executable has."),
        ),
        Trap::OutOfSteps => {
            ("cut", "Cut short: the program is still running, and has used up its steps.")
        }
        Trap::OutOfMemory => (
            "memory",
            "Cut short: the program has filled the interpreter's memory, which is never collected.",
        ),
    };
    (kind, text.to_owned())
}

/// The book's programs give their value as their status, so even zero is news.
fn book_ending(status: u8, complaints: &str) -> (&'static str, String) {
    let kind = if complaints.is_empty() { "end" } else { "error" };
    (kind, format!("{complaints}The program has exited with status {status}."))
}

fn outcome(behaviour: &Behaviour, dialect: Dialect, sources: &Sources, locate: Locate) -> Value {
    let (kind, text) = match behaviour.ending {
        Trap::Exit(status) if dialect.is_the_books() => book_ending(status, &behaviour.complaints),
        _ => ending(behaviour, sources),
    };
    let places = behaviour.calls.iter().map(|call| call.span).chain([behaviour.place]);
    let origin = places.map(locate).find(|&[start, end]| start < end && kind == "error");
    let origin = origin.unwrap_or_default();
    json!({ "output": behaviour.output, "kind": kind, "text": text, "origin": origin })
}

/// For what a `--replace` command made, a program whose types have yet to be checked, or assembly that x86 forbids.
fn refusal(faults: &[Diagnostic], locate: Locate) -> Value {
    let (cause, origin) =
        faults.first().map_or(("", [0, 0]), |fault| (&fault.message, locate(fault.span)));
    json!({ "output": "", "kind": "error", "text": format!("This cannot be run: {cause}."), "origin": origin })
}
