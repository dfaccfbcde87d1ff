//! Runs the example in the header of each pass.

use crate::support::{Outcome, files, is_updating, same};
use libtest_mimic::{Failed, Trial};
use schist::loader::Disk;
use schist::passes::Context;
use schist::passes::options::Options;
use schist::passes::pass::{Artifact, Pass};
use schist::passes::pipeline::every_pass;
use schist::source::Sources;
use schist::{driver, dump, encoding};
use std::fs;

pub fn trials() -> Vec<Trial> {
    let trial = |(index, (pass, _)): (usize, (Pass, Options))| {
        Trial::test(format!("header {}", pass.name), move || check(index))
    };
    every_pass().into_iter().enumerate().map(trial).collect()
}

fn check(index: usize) -> Outcome {
    let (pass, options) = every_pass().swap_remove(index);
    let header = pass.header();
    if !pass.summary().ends_with('.') || header.before.is_empty() {
        return Err("a header needs a sentence of summary and an example".into());
    }
    let actual = run(&pass, options, &header.before)?;
    let words = |text: &str| text.split_whitespace().collect::<Vec<_>>().join(" ");
    if is_updating() && words(&header.after) != words(&actual) {
        return rewrite(&header.before, &actual);
    }
    same(
        "the example's result",
        &words(&header.after),
        &words(&actual),
    )
}

fn run(pass: &Pass, options: Options, text: &str) -> Result<String, Failed> {
    let (mut sources, disk) = (Sources::default(), Disk::default());
    sources.add("example", encoding::decode(text.as_bytes()))?;
    let mut context = Context::new(options, &mut sources, &disk);
    let output = driver::read_language(pass.input, &mut context)
        .and_then(|input| pass.run(input, &mut context));
    match output.map_err(|faults| faults[0].render(&sources, false))? {
        Artifact::Program(program) => Ok(dump::lay_out(&program.print())),
        // The tables that follow the code would fill a page.
        Artifact::Assembly(text) => Ok(text.split("\n\n").nth(1).unwrap_or_default().to_owned()),
        Artifact::Source(_) => Err("no pass makes source".into()),
    }
}

/// Puts `after` in the header that has the example `before`.
fn rewrite(before: &str, after: &str) -> Outcome {
    let before: String = before
        .lines()
        .map(|line| format!("//!     {line}\n"))
        .collect();
    for path in files("passes") {
        if let Some((start, rest)) = fs::read_to_string(&path)?.split_once(&before) {
            let lines = after.lines().enumerate().map(|(number, line)| {
                format!("//! {} {line}\n", if number == 0 { " =>" } else { "   " })
            });
            let code: String = rest
                .split_inclusive('\n')
                .skip_while(|line| line.starts_with("//!"))
                .collect();
            return Ok(fs::write(
                path,
                format!("{start}{before}{}{code}", lines.collect::<String>()),
            )?);
        }
    }
    Err("no file has this header".into())
}
