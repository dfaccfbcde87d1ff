//! What a program does when it is built one way.

use super::dice::Dice;
use crate::evaluated::RUNNER;
use crate::support::{Finished, compiler_under_test, finish};
use std::ffi::OsStr;
use std::fmt::{self, Display};
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

/// Limits on CPU time. Shrinking can make a program loop, and so can a fault.
const BUILD_SECONDS: u32 = 30;
const RUN_SECONDS: u32 = 2;
const SLOW_SECONDS: u32 = 30;

#[derive(Clone, Copy)]
pub struct Variant {
    level: usize,
    closures: &'static str,
    is_stressed: bool,
    /// Then it is not built at all.
    is_evaluated: bool,
}

/// The exit status and the output of a program that ended in an orderly way.
#[derive(PartialEq)]
pub struct Behaviour {
    status: i32,
    stdout: String,
}

pub struct Fault {
    /// Stays the same while the program shrinks.
    pub symptom: String,
    pub detail: String,
}

impl Variant {
    pub const REFERENCE: Self =
        Self { level: 0, closures: "flat", is_stressed: false, is_evaluated: false };
    pub const EVALUATED: Self = Self { is_evaluated: true, ..Self::REFERENCE };

    /// Those to compare with the reference.
    pub fn others(seed: u64) -> [Self; 4] {
        let mut dice = Dice::new(!seed);
        let closures = *dice.pick(&["env-flat", "env-shared", "env-known"]);
        [
            Self { level: 1, ..Self::REFERENCE },
            Self { level: 2, ..Self::REFERENCE },
            Self { level: 2, is_stressed: true, ..Self::REFERENCE },
            Self { level: dice.below(3), closures, ..Self::REFERENCE },
        ]
    }

    /// Builds `source` beside itself, unless that is done already, and runs it.
    pub fn observe(self, source: &Path) -> Result<Behaviour, Fault> {
        let executable = if self.is_evaluated { RUNNER.clone() } else { self.build(source)? };
        let is_slow = self.is_stressed || self.is_evaluated;
        let mut command = limited(&executable, if is_slow { SLOW_SECONDS } else { RUN_SECONDS });
        if self.is_evaluated {
            command.arg("--body").arg(source);
        }
        command.env("SCHIST_GC_STRESS", if self.is_stressed { "1" } else { "0" });
        command.env("SCHIST_HEAP_LIMIT", "256M").env("SCHIST_STACK_LIMIT", "64M");
        // In a file, unlike a pipe, the output is bounded by the limit on file size.
        let output = source.with_extension("out");
        let ending = command.stdout(fs::File::create(&output).unwrap()).output().unwrap();
        let stdout = String::from_utf8_lossy(&fs::read(output).unwrap()).into_owned();
        match ending.status.code() {
            Some(status @ (0 | 70)) => Ok(Behaviour { status, stdout }),
            _ => Err(Fault {
                symptom: format!("with {self}, it ends with {}", ending.status),
                detail: String::from_utf8_lossy(&ending.stderr).into_owned(),
            }),
        }
    }

    fn build(self, source: &Path) -> Result<PathBuf, Fault> {
        let executable = source.with_file_name(format!("{}-{}", self.closures, self.level));
        if executable.exists() {
            return Ok(executable);
        }
        let mut command = limited(compiler_under_test(), BUILD_SECONDS);
        command.args([format!("-O{}", self.level), format!("--closures={}", self.closures)]);
        match finish(command.arg(source).arg("-o").arg(&executable), b"") {
            Finished { status: Some(0), .. } => Ok(executable),
            Finished { status, stderr, .. } => {
                // Past the name of the pass, a message may hold names and numbers that shrinking
                // changes.
                let error = stderr
                    .lines()
                    .find_map(|line| line.strip_prefix("error: "))
                    .unwrap_or_default();
                let cause = error.split(':').next().unwrap_or_default();
                let symptom = format!("with {self}, the compiler ends with {status:?}: {cause}");
                Err(Fault { symptom, detail: stderr })
            }
        }
    }
}

impl Display for Variant {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        if self.is_evaluated {
            return formatter.write_str("eval");
        }
        let stress = if self.is_stressed { " and SCHIST_GC_STRESS=1" } else { "" };
        write!(formatter, "-O{} --closures={}{stress}", self.level, self.closures)
    }
}

impl Behaviour {
    /// Checks that the program at `source` behaves like this as `variant` too.
    pub fn check(&self, variant: Variant, source: &Path) -> Result<(), Fault> {
        let actual = variant.observe(source)?;
        if actual == *self {
            return Ok(());
        }
        let same = self
            .stdout
            .lines()
            .zip(actual.stdout.lines())
            .take_while(|(ours, theirs)| ours == theirs);
        let line = same.count();
        let describe = |behaviour: &Self| {
            let text = behaviour.stdout.lines().nth(line).unwrap_or("missing");
            format!("status {}, and line {} is {text}", behaviour.status, line + 1)
        };
        Err(Fault {
            symptom: format!("with {variant}, it differs from -O0"),
            detail: format!("expected: {}\n  actual: {}", describe(self), describe(&actual)),
        })
    }
}

/// Runs `program` with limits on its time and on the files that it writes.
fn limited(program: impl AsRef<OsStr>, seconds: u32) -> Command {
    let mut command = Command::new("sh");
    let script = format!("ulimit -c 0; ulimit -f 100000; ulimit -S -t {seconds}; exec \"$@\"");
    command.args(["-c", &script, "sh"]).arg(program);
    command
}
