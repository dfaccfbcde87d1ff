//! What `--emit=l4` prints for an L5 program is an L4 source file that behaves the same.

use crate::support::{Outcome, each_file, files, finish, same, schist, succeed};
use libtest_mimic::Trial;
use std::fs;
use std::path::Path;

pub fn trials() -> Vec<Trial> {
    let is_l5 = |path: &Path| path.extension().is_some_and(|extension| extension == "L5");
    each_file("as-l4", files("tests/programs/l5").into_iter().filter(|path| is_l5(path)), check)
}

fn check(path: &Path) -> Outcome {
    let folder = tempfile::tempdir()?;
    let translation = folder.path().join("program.L4");
    fs::write(&translation, succeed(schist().arg("--emit=l4").arg(path), "")?)?;
    let run = finish(schist().arg("run").arg(translation), b"");
    let status = if path.with_extension("err").exists() { 70 } else { 0 };
    same("the exit status", &format!("{:?}", Some(status)), &format!("{:?}", run.status))?;
    same(
        "the output",
        &fs::read_to_string(path.with_extension("out")).unwrap_or_default(),
        &run.stdout,
    )
}
