//! `--replace`: a command that takes the place of a pass.

use crate::common::{prelude::*, syntax::encoding};
pub use crate::driver::subprocess::Mishap;
use crate::driver::{dump, migration, subprocess};
use crate::passes::Context;
use crate::passes::pass::{Artifact, Outcome, Pass};
use std::fmt;
use std::process::{Command, ExitStatus};
use std::time::Duration;

/// Makes the pass at `position` run `command`, which reads the dump before it and prints the one
/// after.
pub fn replace(passes: &mut [Pass], position: usize, command: &str, time_limit: Duration) {
    for earlier in &mut passes[..position] {
        earlier.give_way_to_a_command();
    }
    let previous = position.checked_sub(1).map(|previous| passes[previous].name.clone());
    let pass = &mut passes[position];
    let (language, stand_in) =
        (pass.output, StandIn { pass: pass.name.clone(), command: command.to_owned(), time_limit });
    pass.set_function(move |artifact, context| {
        let input = match &previous {
            Some(previous) => dump::write(&artifact, previous, context.options, true),
            None => context.sources.user_files()[0].text.clone(),
        };
        let output = encoding::decode(&stand_in.run(&input, context)?);
        let Some(language) = language else {
            return Ok(Artifact::Assembly(migration::assembly(&output.text)));
        };
        let file = context.sources.add(&dump::name_after(&stand_in.pass), output);
        let file = file.map_err(|cause| stand_in.fault(&format!("printed too much: {cause}")))?;
        let (program, names) = dump::read_checked(file, language, &stand_in.pass)?;
        context.names = names;
        Ok(Artifact::Program(program))
    });
}

/// What a command made of its input.
pub struct Reply {
    pub output: Result<Vec<u8>, Silence>,
    /// What it wrote to standard error.
    pub errors: String,
}

/// Why a command gave no output that can be used.
pub enum Silence {
    PrintedNothing,
    Failed(i32),
    Killed(ExitStatus),
    Mishap(Mishap),
    /// It was interpreted, and this could not go on.
    Stopped(String),
}

/// Completes "the command ...".
impl fmt::Display for Silence {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::PrintedNothing => write!(out, "printed nothing"),
            Self::Failed(status) => write!(out, "failed with status {status}"),
            Self::Killed(status) => write!(out, "was killed by {status}"),
            Self::Mishap(mishap) => write!(out, "{mishap}"),
            Self::Stopped(cause) => write!(out, "was stopped: {cause}"),
        }
    }
}

/// Has the shell run `command` on `input`.
pub fn ask(command: &str, input: &str, time_limit: Duration) -> Reply {
    let mut shell = Command::new("sh");
    shell.args(["-c", "--", command]);
    let run = match subprocess::run(shell, input.as_bytes(), time_limit) {
        Ok(run) => run,
        Err(mishap) => {
            return Reply { output: Err(Silence::Mishap(mishap)), errors: String::new() };
        }
    };
    let errors = String::from_utf8_lossy(run.errors.trim_ascii_end()).into_owned();
    let output = match run.status.code() {
        Some(0) if run.output.trim_ascii().is_empty() => Err(Silence::PrintedNothing),
        Some(0) => Ok(run.output),
        Some(status) => Err(Silence::Failed(status)),
        None => Err(Silence::Killed(run.status)),
    };
    Reply { output, errors }
}

struct StandIn {
    pass: String,
    command: String,
    time_limit: Duration,
}

impl StandIn {
    /// What the command prints for `input`, if it succeeds.
    fn run(&self, input: &str, context: &mut Context) -> Outcome<Vec<u8>> {
        let Reply { output, errors } = ask(&self.command, input, self.time_limit);
        if !errors.is_empty() {
            let message =
                format!("the command for {} wrote to standard error:\n{errors}", self.pass);
            context.warnings.push(Diagnostic::warning(Span::NONE, message));
        }
        output.map_err(|silence| self.fault(&silence.to_string()).into())
    }

    fn fault(&self, deed: &str) -> Diagnostic {
        let Self { pass, command, .. } = self;
        Diagnostic::error(Span::NONE, format!("the command for {pass}, `{command}`, {deed}"))
    }
}
