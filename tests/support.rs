//! Running the compiler and its executables, and comparing what they print.

use libtest_mimic::{Failed, Trial};
use std::fs;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

pub type Outcome = Result<(), Failed>;

pub struct Finished {
    /// `None` if a signal ended it.
    pub status: Option<i32>,
    pub stdout: String,
    pub stderr: String,
}

pub fn schist() -> Command {
    Command::new(env!("CARGO_BIN_EXE_schist"))
}

/// The compiler for the tests that are run in bulk: `SCHIST_UNDER_TEST`, or else this package's.
pub fn compiler_under_test() -> PathBuf {
    let path = std::env::var_os("SCHIST_UNDER_TEST").unwrap_or(env!("CARGO_BIN_EXE_schist").into());
    std::path::absolute(path).unwrap()
}

pub fn finish(command: &mut Command, input: &[u8]) -> Finished {
    let mut child = command
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    let mut stdin = child.stdin.take().unwrap();
    let output = std::thread::scope(|scope| {
        // The child need not read all of its input.
        scope.spawn(move || stdin.write_all(input));
        child.wait_with_output().unwrap()
    });
    let text = |bytes| String::from_utf8_lossy(bytes).into_owned();
    Finished {
        status: output.status.code(),
        stdout: text(&output.stdout),
        stderr: text(&output.stderr),
    }
}

/// What `command` prints, once it has succeeded.
pub fn succeed(command: &mut Command, input: &str) -> Result<String, Failed> {
    let finished = finish(command, input.as_bytes());
    match finished.status {
        Some(0) => Ok(finished.stdout),
        status => Err(format!(
            "{command:?} ended with {status:?}:\n{}{}",
            finished.stdout, finished.stderr
        )
        .into()),
    }
}

pub fn same(what: &str, expected: &str, actual: &str) -> Outcome {
    if expected == actual {
        Ok(())
    } else {
        Err(format!("{what} differs\n--- expected\n{expected}\n--- actual\n{actual}").into())
    }
}

/// `text` must have each of `phrases`, each after the one before.
pub fn has_in_order(text: &str, phrases: &[&str]) -> Outcome {
    let mut rest = text;
    for phrase in phrases {
        rest =
            rest.split_once(phrase).ok_or_else(|| format!("`{phrase}` is missing from\n{text}"))?.1;
    }
    Ok(())
}

/// Whether to rewrite expected text instead of checking it.
pub fn is_updating() -> bool {
    std::env::var_os("UPDATE_EXPECTED").is_some()
}

pub fn same_as_file(path: &Path, actual: &str) -> Outcome {
    if is_updating() {
        return Ok(fs::write(path, actual)?);
    }
    same(&path.display().to_string(), &fs::read_to_string(path)?, actual)
}

/// Every file under `folder`, in order.
pub fn files(folder: impl AsRef<Path>) -> Vec<PathBuf> {
    let mut entries: Vec<PathBuf> =
        fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()).collect();
    entries.sort();
    entries
        .into_iter()
        .flat_map(|path| if path.is_dir() { files(path) } else { vec![path] })
        .collect()
}

pub fn is_source(path: &Path) -> bool {
    path.extension().is_some_and(|extension| {
        ["scm", "ss", "L5", "L4", "rkt"].iter().any(|source| extension == *source)
    })
}

/// A test of each of `paths`, named after it.
pub fn each_file(
    prefix: &str, paths: impl IntoIterator<Item = PathBuf>, test: fn(&Path) -> Outcome,
) -> Vec<Trial> {
    let trials: Vec<Trial> = paths
        .into_iter()
        .map(|path| Trial::test(format!("{prefix} {}", path.display()), move || test(&path)))
        .collect();
    assert!(!trials.is_empty(), "there are no files for `{prefix}`");
    trials
}
