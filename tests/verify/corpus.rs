//! `schist verify` passes every test program and every random program.
//!
//! That takes an unoptimised compiler too long, so `cargo test` tries a sample and ignores the
//! rest. `.ci/run` tries those with a release build.

use crate::random;
use crate::support::{Outcome, compiler_under_test, has_in_order, succeed};
use libtest_mimic::Trial;
use std::path::Path;
use std::process::Command;

/// One program in this many is in the sample.
const SAMPLING: usize = 25;

pub fn trials() -> Vec<Trial> {
    let written = crate::programs::paths()
        .map(|path| Trial::test(format!("corpus {}", path.display()), move || verify(&path)));
    let random = random::seeds().map(|seed| {
        Trial::test(format!("corpus seed {seed}"), move || {
            let folder = tempfile::tempdir()?;
            let path = folder.path().join("random.scm");
            std::fs::write(&path, random::program(seed))?;
            verify(&path)
        })
    });
    let all = written.chain(random).enumerate();
    all.map(|(index, trial)| trial.with_ignored_flag(index % SAMPLING != 0)).collect()
}

fn verify(path: &Path) -> Outcome {
    // A program may make files where it runs.
    let (scratch, path) = (tempfile::tempdir()?, path.canonicalize()?);
    for level in ["-O0", "-O2"] {
        let mut command = Command::new(compiler_under_test());
        command.args(["verify", level, "--steps=200000"]).arg(&path).current_dir(scratch.path());
        has_in_order(&succeed(&mut command, "")?, &["1 passed, 0 failed"])?;
    }
    Ok(())
}
