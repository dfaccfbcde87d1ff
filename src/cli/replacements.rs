//! The flags that put commands in the place of passes.

use super::{Failure, selection};
use clap::Args;
use schist::passes::options::Options;
use schist::passes::pass::Pass;
use schist::replace::replace;
use std::ops::RangeInclusive;
use std::time::Duration;

#[derive(Args, Default)]
pub struct Replacements {
    /// Run COMMAND in place of PASS: it reads the dump before the pass and prints the one after
    #[arg(long, value_name = "PASS=COMMAND", value_parser = pass_and_command)]
    replace: Vec<(String, String)>,

    /// Stop a command of --replace, or an executable that verify runs, after this long
    #[arg(long, value_name = "SECONDS", default_value_t = 30, value_parser = clap::value_parser!(u32).range(1..))]
    time_limit: u32,
}

fn pass_and_command(text: &str) -> Result<(String, String), &'static str> {
    let parts = text
        .split_once('=')
        .filter(|(_, command)| !command.trim().is_empty());
    let (pass, command) =
        parts.ok_or("expected a pass and a command, as in uncover-free=./my-pass")?;
    Ok((pass.to_owned(), command.to_owned()))
}

impl Replacements {
    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.replace.iter().map(|(pass, _)| pass.as_str())
    }

    pub fn time_limit(&self) -> Duration {
        Duration::from_secs(self.time_limit.into())
    }

    /// The pipeline with the commands in it, if there are any. Each must be among those `running`.
    pub fn pipeline(
        &self,
        options: Options,
        running: RangeInclusive<usize>,
    ) -> Result<Option<Vec<Pass>>, Failure> {
        if self.replace.is_empty() {
            return Ok(None);
        }
        let (mut passes, mut replaced) = (selection::passes(options)?, Vec::new());
        for (name, command) in &self.replace {
            let position = selection::position(&passes, name, options)?;
            if !running.contains(&position) {
                return Err(Failure::Usage(format!(
                    "`{name}` is replaced, but --from or --emit leaves it out"
                )));
            }
            if replaced.contains(&position) {
                return Err(Failure::Usage(format!("`{name}` is replaced twice")));
            }
            replaced.push(position);
            replace(&mut passes, position, command, self.time_limit());
        }
        Ok(Some(passes))
    }
}
