//! A pass that is written in the playground: its exercise, its output for one program, and its grade.

use super::{NoFiles, messages};
use crate::teaching::exercise::{description_and_starter, grade_flags};
use crate::teaching::explore::Route;
use crate::teaching::grade::samples::{Author, USUAL_GENERATED};
use crate::teaching::grade::{Assignment, Marking, Paper, Sample, Script, Trial, Verdict, report};
use serde_json::{Value, json};
use std::cell::RefCell;

/// A grade is worked out this many programs at a time, so that the page can show its progress.
const PROGRAMS_AT_ONCE: usize = 5;

fn file_name(route: &Route, index: usize) -> String {
    format!("{}.scm", route.passes[index].name.trim_end_matches('*'))
}

/// It is null for a pass that has no starter.
pub fn exercise(route: &Route, index: usize) -> Value {
    let pass = &route.passes[index];
    description_and_starter(pass, route.options).map_or(Value::Null, |(handout, starter)| {
        let file = file_name(route, index);
        let command = format!(
            "schist grade{} {} {file}",
            grade_flags(route.options),
            file.trim_end_matches(".scm")
        );
        json!({ "handout": handout, "starter": starter, "file": file, "command": command })
    })
}

/// Fails with the answer for code that does not compile.
fn compile(route: &Route, index: usize, code: &str) -> Result<Script, Value> {
    Script::new(&file_name(route, index), code.as_bytes(), &NoFiles, false)
        .map_err(|it| json!({ "messages": messages::of(&it.faults, &it.sources) }))
}

/// What `code` makes of `sample`, and what is wrong with that.
pub fn try_on(route: &Route, index: usize, code: &str, program: &str, input: &str) -> Value {
    let script = match compile(route, index, code) {
        Ok(script) => script,
        Err(answer) => return answer,
    };
    let sample = Sample {
        input: input.into(),
        ..Sample::new("program", Author::Teacher, program.as_bytes())
    };
    let printed = RefCell::new(String::new());
    let ask = |input: &str| {
        let reply = script.ask(input);
        printed.replace(report::transcript(&reply));
        reply
    };
    let judge =
        |mut trial: Trial| trial.obstacle().map_or_else(|| trial.judge(&ask), Verdict::Skipped);
    let verdict = Assignment::usual(route.options, index).with_trial(&sample, judge);
    let verdict = verdict.unwrap_or_else(|unfit| Verdict::Skipped(unfit.summary));
    let (is_right, text) = match verdict {
        Verdict::Passed { .. } => (true, format!("Right for this program.\n\n{}", printed.take())),
        Verdict::Skipped(reason) => {
            (false, format!("The program cannot be used as a test: {reason}"))
        }
        Verdict::Failed(mut failure) => {
            failure.source.clear();
            (
                false,
                format!(
                    "Wrong for this program: {}\n\n{}",
                    failure.summary,
                    report::account(&failure, true)
                ),
            )
        }
    };
    json!({ "messages": [], "isRight": is_right, "text": text })
}

/// A grade that is being worked out.
pub struct Grading {
    script: Script,
    paper: Paper,
    marking: Marking,
    done: usize,
}

impl Grading {
    pub fn start(route: &Route, index: usize, code: &str, seed: u64) -> Result<Self, Value> {
        let (script, assignment) =
            (compile(route, index, code)?, Assignment::usual(route.options, index));
        let samples = assignment.usual_samples(seed, USUAL_GENERATED.into());
        let paper = Paper::new(assignment, samples).expect("none of the programs is a teacher's");
        Ok(Self { script, marking: Marking::new(&paper), paper, done: 0 })
    }

    /// Tries some more programs. The answer has the report if that is all of them.
    pub fn go_on(mut self) -> (Value, Option<Self>) {
        let ask = |input: &str| self.script.ask(input);
        if (0..PROGRAMS_AT_ONCE).all(|_| self.marking.try_next(&self.paper, &ask)) {
            self.done += PROGRAMS_AT_ONCE;
            return (
                json!({ "messages": [], "progress": [self.done, self.paper.cases.len()] }),
                Some(self),
            );
        }
        let report = self.marking.finish(&self.paper, &ask);
        (json!({ "messages": [], "isRight": report.is_perfect(), "text": report.text() }), None)
    }
}
