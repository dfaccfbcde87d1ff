//! Schist against a peer: run time, peak memory and build time.

use crate::compiler::{Compiler, Executable};
use crate::program::{Program, measure_each};
use crate::{Fallible, table};
use std::fs;
use std::path::Path;

/// A shorter time is lost in the noise of starting up, and counts as this so that ratios stay
/// finite.
const LEAST_SECONDS: f64 = 0.001;

/// The heading of each measure, and how many decimals it gets.
const MEASURES: [(&str, usize); 5] = [
    ("CPU (s)", 3),
    ("elapsed (s)", 3),
    ("memory (MB)", 1),
    ("build CPU (s)", 2),
    ("build elapsed (s)", 2),
];

/// For each of [`MEASURES`], Schist's figure and the peer's.
type Figures = [[f64; 2]; MEASURES.len()];

pub fn report(programs: &[Program], peer: Compiler, runs: u32, ignored: &[String]) -> Fallible<()> {
    let compilers = [Compiler::Schist(&[]), peer];
    let (our_version, their_version) = (compilers[0].version()?, peer.version()?);
    let scratch = tempfile::tempdir()?;
    let empty = empty_program(scratch.path())?;
    let empties = [compilers[0].build(&empty)?, compilers[1].build(&empty)?];
    let measure = |program: &Program| measure(program, compilers, &empties, runs, ignored);
    measure_each(programs, measure, |results| {
        print_table(peer.name(), results);
        println!("Schist: {our_version}. {}: {their_version}. Runs of each: {runs}.", peer.name());
        println!("Run times are medians, each less that of an empty program just before it.");
    })
}

fn empty_program(folder: &Path) -> Fallible<Program> {
    let empty = Program { folder: folder.canonicalize()?, name: "empty".to_owned() };
    fs::write(empty.file("scm"), "(import (scheme base))\n")?;
    fs::write(empty.file("c"), "int main(void) { return 0; }\n")?;
    fs::write(empty.file("ml"), "")?;
    Ok(empty)
}

fn measure(
    program: &Program, compilers: [Compiler; 2], empties: &[Executable; 2], runs: u32,
    ignored: &[String],
) -> Fallible<Figures> {
    let executables = [compilers[0].build(program)?, compilers[1].build(program)?];
    let (mut seconds, mut elapsed, mut megabytes) = (Vec::new(), Vec::new(), Vec::new());
    // Taking turns spreads any change in the machine's load over both sides.
    for _ in 0..runs {
        let (our_start, ours) = (empties[0].run()?, executables[0].run()?);
        let (their_start, theirs) = (empties[1].run()?, executables[1].run()?);
        ours.agrees_with(&theirs, ignored)?;
        let sides = [(&ours, our_start), (&theirs, their_start)];
        seconds.push(
            sides.each_ref().map(|(run, start)| (run.seconds - start.seconds).max(LEAST_SECONDS)),
        );
        elapsed.push(
            sides.each_ref().map(|(run, start)| (run.elapsed - start.elapsed).max(LEAST_SECONDS)),
        );
        megabytes.push([ours.megabytes, theirs.megabytes]);
    }
    Ok([
        medians(&seconds),
        medians(&elapsed),
        medians(&megabytes),
        [0, 1].map(|side| executables[side].build.seconds),
        [0, 1].map(|side| executables[side].build.elapsed),
    ])
}

fn medians(samples: &[[f64; 2]]) -> [f64; 2] {
    [0, 1].map(|side| {
        let mut sorted: Vec<f64> = samples.iter().map(|sample| sample[side]).collect();
        sorted.sort_by(f64::total_cmp);
        sorted[(sorted.len() - 1) / 2].midpoint(sorted[sorted.len() / 2])
    })
}

fn print_table(peer: &str, results: &[(&str, Figures)]) {
    let mut headings = vec!["Program".to_owned()];
    let mut rows: Vec<Vec<String>> =
        results.iter().map(|(name, _)| vec![name.to_string()]).collect();
    let (mut means, mut worst) = (vec!["Geometric mean".to_owned()], vec!["Worst".to_owned()]);
    for (index, (measure, decimals)) in MEASURES.into_iter().enumerate() {
        headings.extend([format!("Schist {measure}"), peer.to_owned(), "Ratio".to_owned()]);
        let mut ratios = Vec::new();
        for (row, (_, figures)) in rows.iter_mut().zip(results) {
            let [ours, theirs] = figures[index];
            let ratio = ours / theirs;
            row.extend([
                format!("{ours:.decimals$}"),
                format!("{theirs:.decimals$}"),
                format!("{ratio:.2}"),
            ]);
            ratios.push(ratio);
        }
        let only_ratio = |ratio: f64| [String::new(), String::new(), format!("{ratio:.2}")];
        means.extend(only_ratio(geometric_mean(&ratios)));
        worst.extend(only_ratio(ratios.into_iter().fold(0.0, f64::max)));
    }
    rows.extend([means, worst]);
    table::print(&headings, &rows);
}

fn geometric_mean(ratios: &[f64]) -> f64 {
    (ratios.iter().map(|ratio| ratio.ln()).sum::<f64>() / ratios.len() as f64).exp()
}
