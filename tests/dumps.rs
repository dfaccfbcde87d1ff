//! Dumps: `NAME.PASS.dump` is what `--emit=PASS` prints for the program `NAME`, with the flags in
//! its first line. And every dump of every program here reads back, and gives the same result.

use crate::support::{Outcome, each_file, files, is_source, same, same_as_file, schist, succeed};
use libtest_mimic::Trial;
use std::fs;
use std::path::{Path, PathBuf};

const FOLDER: &str = "tests/dumps";

pub fn trials() -> Vec<Trial> {
    let dumps = files(FOLDER)
        .into_iter()
        .filter(|path| path.extension().is_some_and(|extension| extension == "dump"));
    let mut trials = each_file("dump", dumps, snapshot);
    for source in files(FOLDER).into_iter().filter(|path| is_source(path)) {
        // The styles matter only to the passes that they change.
        let is_thorough = source.ends_with("everything.scm");
        let styles = ["env-flat", "env-shared", "env-known"]
            .map(|style| format!("-O0 --closures={style} --stats"));
        for flags in ["-O0".to_owned(), "-O2".to_owned()]
            .into_iter()
            .chain(styles)
            .take(if is_thorough { 5 } else { 1 })
        {
            let source = source.clone();
            trials
                .push(Trial::test(format!("round-trip {} {flags}", source.display()), move || {
                    round_trip(&source, &flags)
                }));
        }
    }
    trials
}

fn snapshot(path: &Path) -> Outcome {
    let name = path.file_name().unwrap().to_str().unwrap();
    let parts: Vec<&str> = name.split('.').collect();
    let source: PathBuf = files(FOLDER)
        .into_iter()
        .find(|file| is_source(file) && file.file_stem().unwrap() == parts[0])
        .unwrap();
    let old = fs::read_to_string(path)?;
    let dump = succeed(
        schist()
            .args(schist::driver::dump::title(&old).unwrap_or_default().1.split_whitespace())
            .arg(format!("--emit={}", parts[1]))
            .arg(source),
        "",
    )?;
    same_as_file(path, &dump)
}

fn round_trip(source: &Path, flags: &str) -> Outcome {
    let folder = tempfile::tempdir()?;
    let input = fs::read_to_string(source.with_extension("in")).unwrap_or_default();
    let expected = succeed(schist().arg("run").args(flags.split(' ')).arg(source), &input)?;
    succeed(
        schist()
            .args(flags.split(' '))
            .args(["--emit=all", "--with-library", "-o"])
            .arg(folder.path())
            .arg(source),
        "",
    )?;
    let mut previous = String::new();
    for path in files(folder.path()) {
        let text = fs::read_to_string(&path)?;
        let (title, body) = text.split_once('\n').unwrap();
        let pass = title.split([' ', ',']).nth(2).unwrap();
        if title.starts_with(";;") && body != previous {
            let again = succeed(
                schist().arg(format!("--from={pass}")).arg(format!("--emit={pass}")).arg(&path),
                "",
            )?;
            same(&format!("the dump after {pass}, read and printed,"), &text, &again)?;
            let result =
                succeed(schist().arg("run").arg(format!("--from={pass}")).arg(&path), &input)?;
            same(&format!("the result from {pass}"), &expected, &result)?;
        }
        body.clone_into(&mut previous);
    }
    Ok(())
}
