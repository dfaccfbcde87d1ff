//! Checks and interprets the program after each pass, and names the first pass that goes wrong.
//!
//! [`checks`] has the static rules, which every dump that is read must pass. Loading a dump for one
//! of the two interpreters applies most of them: `tree` takes the languages of nested expressions,
//! and `flat` those of the back end. Both run in the same `world` of tagged words.

mod behaviour;
pub mod checks;
mod flat;
mod forms;
mod linker;
mod tree;
mod world;

pub use world::Input;

use crate::diagnostic::Diagnostic;
use crate::language::Program;
use crate::source::{Sources, Span};
use crate::subprocess::{self, Mishap};
use crate::toolchain::leftovers::{self, Leftover};
use crate::{dump, encoding, loader, toolchain};
use behaviour::Behaviour;
use std::process::Command;
use std::time::Duration;
use world::{Budget, Trap};

const SOURCE_WORDS: usize = 16 << 20;
/// A lowered program takes more steps and memory than its source, but not this many times more.
const STEP_ALLOWANCE: u64 = 100;
const MEMORY_ALLOWANCE: usize = 4;
const LEAST_STEPS: u64 = 1_000_000;

/// What is wrong with the output of a pass, and the dump that the faults point into.
pub struct Finding {
    pub faults: Vec<Diagnostic>,
    pub sources: Sources,
}

impl From<Diagnostic> for Finding {
    fn from(fault: Diagnostic) -> Self {
        Self { faults: vec![fault], sources: Sources::default() }
    }
}

/// Follows one program down the pipeline.
pub struct Verifier<'a> {
    input: &'a Input,
    most_steps: u64,
    /// The dialects' errors change kind when their checks are spelled out, but Scheme's must not.
    compares_causes: bool,
    /// What the source does, if that could be found out.
    source: Option<Behaviour>,
    /// The latest dump, which a pass that changes nothing need not have interpreted again.
    previous: String,
    /// What could not be compared, and why.
    pub notes: Vec<String>,
}

impl<'a> Verifier<'a> {
    pub fn new(input: &'a Input, most_steps: u64, compares_causes: bool) -> Self {
        Self { input, most_steps, compares_causes, source: None, previous: String::new(), notes: Vec::new() }
    }

    /// Takes the meaning of the source from `program`, which `pass` made of it.
    pub fn start(&mut self, pass: &str, program: &Program) -> Result<(), Finding> {
        self.inspect(pass, program, |this, checked, _| {
            let behaviour =
                checked.interpret(this.input, Budget { steps: this.most_steps, words: SOURCE_WORDS });
            let endless =
                format!("it is still running after {} steps (--steps allows more)", this.most_steps);
            let fault = behaviour.misdeed();
            match behaviour.obstacle().or(matches!(behaviour.ending, Trap::OutOfSteps).then_some(endless)) {
                Some(obstacle) => {
                    this.notes.push(format!("verify cannot interpret this program: {obstacle}"))
                }
                None => this.source = Some(behaviour),
            }
            fault
        })
    }

    /// Checks the `program` that `pass` has made, and compares its behaviour with the source's.
    pub fn after(&mut self, pass: &str, program: &Program) -> Result<(), Finding> {
        self.inspect(pass, program, |this, checked, has_changed| {
            let source = this.source.as_ref().filter(|_| has_changed)?;
            let steps = source.steps.saturating_mul(STEP_ALLOWANCE).max(LEAST_STEPS);
            let behaviour =
                checked.interpret(this.input, Budget { steps, words: SOURCE_WORDS * MEMORY_ALLOWANCE });
            match behaviour.obstacle() {
                Some(obstacle) => {
                    this.notes.push(format!("verify cannot interpret this program after {pass}: {obstacle}"))
                }
                None => return behaviour.difference(source, this.compares_causes),
            }
            None
        })
    }

    /// Prints `program` and reads it back, so that its grammar is checked and its faults have
    /// positions. `judge` is told whether it differs from the one before.
    fn inspect(
        &mut self,
        pass: &str,
        program: &Program,
        judge: impl FnOnce(&mut Self, checks::Checked, bool) -> Option<Diagnostic>,
    ) -> Result<(), Finding> {
        let (text, mut sources) = (dump::lay_out(&program.print()), Sources::default());
        let file = sources.add(&dump::name_after(pass), encoding::decode(text.as_bytes())).map_err(fault)?;
        let has_changed = std::mem::replace(&mut self.previous, text) != self.previous;
        let outcome = dump::forms(file).and_then(|forms| {
            let checked = checks::check(&program.language().read(&forms)?, &forms, pass)?;
            judge(self, checked, has_changed).map_or(Ok(()), |fault| Err(fault.into()))
        });
        outcome.map_err(|faults| Finding { faults, sources })
    }

    /// Builds `assembly` and runs it, if there is a behaviour to compare it with.
    pub fn finish(&mut self, assembly: &str, time_limit: Duration) -> Result<(), Finding> {
        if !toolchain::can_link() {
            self.notes.push(
                "the executable was not compared, because there is no C compiler for x86-64 Linux".to_owned(),
            );
            return Ok(());
        }
        let executable = toolchain::link(assembly, toolchain::Linking::default()).map_err(fault)?;
        let Some(source) = &self.source else { return Ok(()) };
        let (_note, folder) =
            leftovers::noted(tempfile::tempdir, |folder| Leftover::Folder(folder.path().to_owned()))
                .map_err(|error| fault(format!("cannot make a folder: {}", loader::cause(&error))))?;
        let path = folder.path().join("program");
        toolchain::install(&path, &executable, true).map_err(fault)?;
        let run = subprocess::run(Command::new(path), self.input.so_far(), time_limit)
            .map_err(|mishap: Mishap| fault(format!("the executable {mishap}")))?;
        source
            .difference_of_executable(&String::from_utf8_lossy(&run.output), run.status)
            .map_or(Ok(()), |fault| Err(fault.into()))
    }
}

fn fault(message: String) -> Finding {
    Diagnostic::error(Span::NONE, message).into()
}
