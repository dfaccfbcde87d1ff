//! Puts the commands of `--replace` in the place of passes.

use super::selection;
use super::{flags::Replacements, output::Failure};
use schist::driver::replace::replace;
use schist::passes::{options::Options, pass::Pass};
use std::ops::RangeInclusive;

impl Replacements {
    /// The pipeline with the commands in it, if there are any. Each must be among those `running`.
    pub fn pipeline(
        &self, options: Options, running: RangeInclusive<usize>,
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
