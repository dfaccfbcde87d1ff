//! Runs a program in the interpreter, to its end or for a trace.

use super::listing::{Locate, Offsets};
use crate::interpreter::trace::{Group, Moment, Places, Role, Shown};
use crate::interpreter::{self, Behaviour, Budget, Input, Trap};
use crate::languages::Program;
use crate::languages::facts::{Fact, Facts};
use crate::languages::prelude::*;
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
}

pub fn output(program: &Program, allowance: Allowance, locate: Locate) -> Value {
    match interpreter::load(program, &program.print(), program.language().facts()) {
        Ok(checked) => outcome(&checked.interpret(allowance.input, allowance.budget), locate),
        Err(faults) => refusal(&faults),
    }
}

pub fn trace(subject: &Subject, allowance: Allowance, locate: Locate) -> Value {
    let checked = match interpreter::load(subject.program, subject.forms, subject.facts) {
        Ok(checked) => checked,
        Err(faults) => {
            return json!({ "outcome": refusal(&faults), "moments": [], "values": [], "groups": [] });
        }
    };
    let (behaviour, trace) =
        checked.trace(allowance.input, allowance.budget, subject.places, allowance.moments);
    let (in_text, in_output) = (Offsets::of(subject.text), Offsets::of(&behaviour.output));
    let moment = |moment: &Moment| {
        let [start, end] = in_text.range(&moment.place);
        let printed = in_output.range(&(0..moment.output_bytes))[1];
        json!([start, end, moment.calls, printed, moment.is_deeper, moment.groups])
    };
    let mut outcome = outcome(&behaviour, locate);
    if trace.is_full {
        let steps = trace.moments.len();
        let text = format!("The trace stops here, after {steps} steps. The program goes on.");
        outcome["text"] = text.into();
    }
    json!({
        "outcome": outcome,
        "hasTags": subject.facts.has(Fact::Words) || subject.facts.has(Fact::RawWords),
        "moments": Value::from_iter(trace.moments.iter().map(moment)),
        "values": Value::from_iter(trace.values.iter().map(value)),
        "groups": Value::from_iter(trace.groups.iter().map(group)),
    })
}

/// JavaScript's numbers are too short for a word.
fn hexadecimal(word: i64) -> String {
    format!("{word:x}")
}

fn value(shown: &Shown) -> Value {
    json!([shown.text, shown.word.map(hexadecimal), shown.is_link])
}

fn group(group: &Group) -> Value {
    let (role, pointer) = match group.role {
        Role::Frame => ("frame", None),
        Role::LibraryFrame => ("library", None),
        Role::Aside => ("aside", None),
        Role::Object(pointer) => ("object", Some(hexadecimal(pointer))),
    };
    json!([role, group.title, group.cells, group.left_out, pointer])
}

fn outcome(behaviour: &Behaviour, locate: Locate) -> Value {
    let (kind, text): (_, &str) = match &behaviour.ending {
        Trap::Exit(0) => ("end", "The program has ended."),
        Trap::Exit(status) => ("end", &format!("The program has exited with status {status}.")),
        Trap::Error { message, .. } => ("error", &format!("error: {message}")),
        Trap::Raise(_) => ("error", "error: an exception was not handled"),
        Trap::Stuck(deed) => ("error", &format!("The program goes wrong: {deed}.")),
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
    let origin = if kind == "error" { locate(behaviour.place) } else { [0, 0] };
    json!({ "output": behaviour.output, "kind": kind, "text": text, "origin": origin })
}

/// For what a `--replace` command made, or a program whose types have yet to be checked.
fn refusal(faults: &[Diagnostic]) -> Value {
    let cause = faults.first().map_or("", |fault| &fault.message);
    json!({ "output": "", "kind": "error", "text": format!("This cannot be run: {cause}."), "origin": [0, 0] })
}
