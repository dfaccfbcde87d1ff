//! `--replace`: a command that takes the place of a pass.

use crate::diagnostic::Diagnostic;
use crate::passes::Context;
use crate::passes::pass::{Artifact, Outcome, Pass};
use crate::source::Span;
use crate::{dump, encoding, subprocess};
use std::process::Command;
use std::time::Duration;

/// Makes the pass at `position` run `command`, which reads the dump before it and prints the one
/// after.
pub fn replace(passes: &mut [Pass], position: usize, command: &str, time_limit: Duration) {
    let previous = position
        .checked_sub(1)
        .map(|previous| passes[previous].name.clone());
    let pass = &mut passes[position];
    let (language, stand_in) = (
        pass.output,
        StandIn {
            pass: pass.name.clone(),
            command: command.to_owned(),
            time_limit,
        },
    );
    pass.set_function(move |artifact, context| {
        let input = match &previous {
            Some(previous) => dump::write_for_command(&artifact, previous, context.options),
            None => context.sources.user_files()[0].text.clone(),
        };
        let output = encoding::decode(&stand_in.run(&input, context)?);
        let Some(language) = language else {
            return Ok(Artifact::Assembly(output.text));
        };
        let file = context
            .sources
            .add(&dump::name_after(&stand_in.pass), output);
        let file = file.map_err(|cause| stand_in.fault(&format!("printed too much: {cause}")))?;
        let (program, names) = dump::read_checked(file, language, &stand_in.pass)?;
        context.names = names;
        Ok(Artifact::Program(program))
    });
}

struct StandIn {
    pass: String,
    command: String,
    time_limit: Duration,
}

impl StandIn {
    /// What the command prints for `input`, if it succeeds.
    fn run(&self, input: &str, context: &mut Context) -> Outcome<Vec<u8>> {
        let mut shell = Command::new("sh");
        shell.args(["-c", "--", &self.command]);
        let run = subprocess::run(shell, input.as_bytes(), self.time_limit)
            .map_err(|mishap| self.fault(&mishap.to_string()))?;
        let errors = String::from_utf8_lossy(run.errors.trim_ascii_end());
        if !errors.is_empty() {
            let message = format!(
                "the command for {} wrote to standard error:\n{errors}",
                self.pass
            );
            context
                .warnings
                .push(Diagnostic::warning(Span::NONE, message));
        }
        let deed = match run.status.code() {
            Some(0) if run.output.trim_ascii().is_empty() => "printed nothing".to_owned(),
            Some(0) => return Ok(run.output),
            Some(status) => format!("failed with status {status}"),
            None => format!("was killed by {}", run.status),
        };
        Err(self.fault(&deed).into())
    }

    fn fault(&self, deed: &str) -> Diagnostic {
        Diagnostic::error(
            Span::NONE,
            format!("the command for {}, `{}`, {deed}", self.pass, self.command),
        )
    }
}
