//! Runs the tools that build the runtime.

use std::process::{Command, Output};
use std::{env, error::Error};

/// As with make, `CC` may be a command with arguments.
pub fn c_compiler() -> Command {
    let compiler = env::var("CC").unwrap_or_default();
    let mut words = compiler.split_whitespace();
    let mut command = Command::new(words.next().unwrap_or("cc"));
    command.args(words);
    command
}

/// What `command` prints, if it succeeds. Otherwise its complaints are passed on.
pub fn output(command: &mut Command) -> Result<Output, Box<dyn Error>> {
    let program = command.get_program().display().to_string();
    let output = command.output().map_err(|error| format!("cannot run {program}: {error}"))?;
    if !output.status.success() {
        eprint!("{}", String::from_utf8_lossy(&output.stderr));
        return Err(format!("{program} failed on the runtime").into());
    }
    Ok(output)
}
