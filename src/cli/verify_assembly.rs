//! `schist verify FILE.s`: the assembly of a compiler of Essentials of Compilation.

use super::output::{Failure, render};
use schist::common::loader::{Disk, Loader};
use schist::common::prelude::Diagnostic;
use schist::common::syntax::encoding;
use schist::interpreter::{Behaviour, Trap};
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
    let assembly = match Assembly::read(&file.display().to_string(), &read(file)?, Stage::Unknown) {
        Ok(assembly) => assembly,
        Err(finding) => return Ok(Err(rendered(finding))),
    };
    let mut notes = Vec::from_iter(stage_of(&assembly).map(str::to_owned));
    let expectation = match source {
        Some(path) => match expectation_of(path, input, steps)? {
            Ok(expectation) => Some(expectation),
            // The assembly may be from a later chapter than Schist can read, and still be checked.
            Err(obstacle) => {
                notes.push(uncompared(path, obstacle));
                None
            }
        },
        None => None,
    };
    let steps = match &expectation {
        Some(racket @ Expectation::Racket(_)) => racket.most_steps(),
        _ => steps.saturating_mul(STEPS_PER_SOURCE_STEP),
    };
    let run =
        assembly.run(input, steps, |behaviour| fault_of(behaviour, expectation.as_ref(), steps));
    Ok(run.map_err(rendered).map(|behaviour| {
        let agreeing = source.filter(|_| expectation.is_some());
        let agreement = agreeing.map_or(String::new(), |it| format!(", as {} says", it.display()));
        let notes = String::from_iter(notes.iter().map(|it| format!("\n  note: {it}")));
        format!("it {}{agreement}{notes}", deeds(&behaviour))
    }))
}

fn stage_of(assembly: &Assembly) -> Option<&'static str> {
    match (assembly.has_variables(), assembly.is_finished()) {
        (true, _) => Some("it has variables, so no assembler would take it yet"),
        (_, false) => Some("it has no prelude, so the machine has made its frames"),
        _ => None,
    }
}

fn expectation_of(
    source: &Path, input: &Input, steps: u64,
) -> Result<Result<Expectation, Obstacle>, Failure> {
    let (name, text) = (source.display().to_string(), read(source)?);
    if source.extension().is_some_and(|it| it.eq_ignore_ascii_case("rkt")) {
        return Ok(Expectation::of_racket(&name, &text, Chapter::All, input, steps));
    }
    let golden = source.with_extension("golden");
    if !golden.is_file() {
        let golden = golden.display();
        return Err(Failure::Usage(format!("there is no {golden}, to say what {name} prints")));
    }
    Ok(Ok(Expectation::Python(encoding::decode(&read(&golden)?).text)))
}

fn uncompared(source: &Path, obstacle: Obstacle) -> String {
    let source = source.display();
    match obstacle {
        Obstacle::Refused(finding) => {
            let why = finding.faults.first().map_or("", |it| &it.message);
            format!("it is not compared with {source}, which Schist refuses: {why}")
        }
        Obstacle::Untold(why) => format!("it is not compared with {source}: {why}"),
    }
}

fn fault_of(run: &Behaviour, expectation: Option<&Expectation>, steps: u64) -> Option<Diagnostic> {
    let here = |message: String| Diagnostic::error(run.place, message);
    match (&run.ending, expectation) {
        // Only `read_int` complains.
        _ if !run.complaints.is_empty() => Some(
            here("it calls `read_int`, but there is no integer next in the input".to_owned())
                .hint("the input is the `.in` file of the same name, or else standard input"),
        ),
        (Trap::OutOfSteps, None | Some(Expectation::Python(_))) => Some(
            here(format!("it is still running after {steps} steps")).hint("`--steps` allows more"),
        ),
        _ if let Some(obstacle) = run.obstacle() => Some(here(obstacle)),
        (_, Some(expectation)) => expectation.difference(run),
        (_, None) => run.misdeed(),
    }
}

fn deeds(run: &Behaviour) -> String {
    let output = if run.output.is_empty() { "nothing" } else { &run.output };
    let printing = format!("prints {output:.200}{}", if output.len() > 200 { "..." } else { "" });
    match (&run.ending, run.caveat) {
        (Trap::Exit(status), None) if run.output.is_empty() => {
            format!("exits with status {status}")
        }
        (Trap::Exit(status), None) => format!("{printing} and exits with status {status}"),
        _ => printing,
    }
}
