//! `schist verify` passes every test program, at the two levels in turn, and every other random
//! program, at both. A test program must also be interpreted and compared in full, unless it is one
//! of the [`exceptions`].
//!
//! That takes an unoptimised compiler too long, so `cargo test` tries a sample and ignores the
//! rest. `.ci/run` tries those with a release build.

use super::exceptions::{self, STEPS};
use crate::random;
use crate::support::{Outcome, compiler_under_test, has_in_order, same, succeed};
use libtest_mimic::{Failed, Trial};
use std::path::Path;
use std::process::Command;

/// One program in this many is in the sample.
const SAMPLING: usize = 35;
const LEVELS: [&str; 2] = ["-O0", "-O2"];

pub fn trials() -> Vec<Trial> {
    let written = crate::programs::paths().zip(LEVELS.into_iter().cycle()).map(|(path, level)| {
        Trial::test(format!("corpus {} {level}", path.display()), move || compare(&path, level))
    });
    let random = random::seeds().step_by(2).map(|seed| {
        Trial::test(format!("corpus seed {seed}"), move || {
            let folder = tempfile::tempdir()?;
            let path = folder.path().join("random.scm");
            std::fs::write(&path, random::program(seed))?;
            LEVELS.iter().try_for_each(|level| verify(&path, level).map(drop))
        })
    });
    let all = written.chain(random).enumerate();
    let all = all.map(|(index, trial)| trial.with_ignored_flag(index % SAMPLING != 0));
    all.chain([Trial::test("corpus exceptions are test programs", exceptions_exist)]).collect()
}

fn exceptions_exist() -> Outcome {
    let paths = Vec::from_iter(crate::programs::paths());
    let stale = exceptions::all().filter(|name| !paths.iter().any(|path| path.ends_with(name)));
    same("the exceptions that name no program", "", &Vec::from_iter(stale).join(" "))
}

fn compare(path: &Path, level: &str) -> Outcome {
    let (reasons, verdict) = (exceptions::reasons(path), verify(path, level)?);
    let is_as_listed = match verdict.lines().find(|line| line.starts_with("  note: ")) {
        Some(note) => reasons.iter().any(|reason| note.contains(reason)),
        None => reasons.is_empty(),
    };
    if !is_as_listed {
        let list = "tests/verify/exceptions.rs";
        return Err(format!("{list} has {reasons:?}, but {level} gives:\n{verdict}").into());
    }
    Ok(())
}

/// The verdict on a program, which must pass.
fn verify(path: &Path, level: &str) -> Result<String, Failed> {
    // A program may make files where it runs.
    let (scratch, path) = (tempfile::tempdir()?, path.canonicalize()?);
    let mut command = Command::new(compiler_under_test());
    command.args(["verify", level, &format!("--steps={STEPS}")]);
    let verdict = succeed(command.arg(path).current_dir(scratch.path()), "")?;
    has_in_order(&verdict, &["1 passed, 0 failed"]).map(|()| verdict)
}
