//! `schist verify FILE.s`: the assembly of a compiler of Essentials of Compilation.

use super::output::{Failure, render};
use schist::common::loader::{Disk, Loader};
use schist::common::prelude::Diagnostic;
use schist::common::syntax::encoding;
use schist::interpreter::Trap;
use schist::passes::options::Chapter;
use schist::teaching::verify::{Assembly, Expectation, Finding, Input, Obstacle, Stage};
use std::path::{Path, PathBuf};

/// With no source to go by, assembly is given this many times the steps that a source would be.
const STEPS_PER_SOURCE_STEP: u64 = 5;

fn read(path: &Path) -> Result<Vec<u8>, Failure> {
    Disk::default()
        .read(path)
        .map_err(|cause| Failure::Usage(format!("cannot read {}: {cause}", path.display())))
}

pub fn is_source(path: &Path) -> bool {
    path.extension()
        .is_some_and(|it| it.eq_ignore_ascii_case("rkt") || it.eq_ignore_ascii_case("py"))
}

/// The course keeps a test's files side by side.
pub fn source_beside(file: &Path) -> Option<PathBuf> {
    let has = |ending: &str| file.with_extension(ending).is_file();
    ["rkt", "golden"].into_iter().find(|it| has(it)).map(|it| file.with_extension(it))
}

/// What the program has done, or else its faults as text.
pub fn judge(
    file: &Path, source: Option<&Path>, input: &Input, steps: u64,
) -> Result<Result<String, String>, Failure> {
    let rendered = |it: Finding| render(&it.faults, &it.sources, &std::io::stdout());
    let expectation = match source {
        Some(path) if path.extension().is_some_and(|it| it.eq_ignore_ascii_case("rkt")) => {
            match Expectation::of_racket(
                &path.display().to_string(),
                &read(path)?,
                Chapter::All,
                input,
                steps,
            ) {
                Ok(expectation) => Some(expectation),
                Err(Obstacle::Refused(finding)) => return Ok(Err(rendered(finding))),
                Err(Obstacle::Untold(why)) => {
                    return Ok(Err(format!("error: {}: {why}\n", path.display())));
                }
            }
        }
        Some(path) => {
            Some(Expectation::Python(encoding::decode(&read(&path.with_extension("golden"))?).text))
        }
        None => None,
    };
    let assembly = match Assembly::read(&file.display().to_string(), &read(file)?, Stage::Unknown) {
        Ok(assembly) => assembly,
        Err(finding) => return Ok(Err(rendered(finding))),
    };
    let stage = match (assembly.has_variables(), assembly.is_finished()) {
        (true, _) => "\n  note: it has variables, so no assembler would take it yet",
        (_, false) => "\n  note: it has no prelude, so the machine has made its frames",
        _ => "",
    };
    let least = steps.saturating_mul(STEPS_PER_SOURCE_STEP);
    let steps = expectation.as_ref().map_or(least, Expectation::most_steps);
    let run = assembly.run(input, steps, |behaviour| match (&expectation, &behaviour.ending) {
        (Some(expectation), _) => expectation.difference(behaviour),
        (None, Trap::Exit(_)) => None,
        (None, _) => {
            let why = behaviour.obstacle().unwrap_or(format!(
                "it is still running after {steps} steps (--steps allows more)"
            ));
            Some(Diagnostic::error(behaviour.place, why))
        }
    });
    Ok(run.map_err(rendered).map(|behaviour| {
        let mut deeds = Vec::new();
        if !behaviour.output.is_empty() {
            deeds.push(format!("prints {:.200}", behaviour.output));
        }
        if let (Trap::Exit(status), None) = (&behaviour.ending, behaviour.caveat) {
            deeds.push(format!("exits with status {status}"));
        }
        let agreement = source.map_or(String::new(), |it| format!(", as {} says", it.display()));
        let complaints =
            String::from_iter(behaviour.complaints.lines().map(|it| format!("\n  {it}")));
        format!("it {}{agreement}{stage}{complaints}", deeds.join(" and "))
    }))
}
