//! What each closure style allocates and loads, and how much the closure optimisations remove.

use crate::compiler::Compiler;
use crate::program::{Program, measure_each};
use crate::{Fallible, table};
use indexmap::IndexMap;

/// The first is the baseline, and the last is the same optimised.
const BUILDS: [(&str, &[&str]); 5] = [
    ("-O0 flat", &["--stats", "-O0", "--closures=flat"]),
    ("-O0 env-flat", &["--stats", "-O0", "--closures=env-flat"]),
    ("-O0 env-shared", &["--stats", "-O0", "--closures=env-shared"]),
    ("-O0 env-known", &["--stats", "-O0", "--closures=env-known"]),
    ("-O1 flat", &["--stats", "-O1", "--closures=flat"]),
];

/// The counts whose reduction is reported.
const SAVINGS: [&str; 2] = ["closure bytes", "free-variable loads"];

/// What one executable reports, by the phrase that it uses.
type Counts = IndexMap<String, u64>;

pub fn report(programs: &[Program], ignored: &[String]) -> Fallible<()> {
    measure_each(
        programs,
        |program| count(program, ignored),
        |results| {
            print_counts(results);
            print_savings(results);
        },
    )
}

/// The counts of each of [`BUILDS`].
fn count(program: &Program, ignored: &[String]) -> Fallible<Vec<Counts>> {
    let mut runs = Vec::new();
    for (build, flags) in BUILDS {
        let run = Compiler::Schist(flags).build(program)?.run()?;
        if let Some(baseline) = runs.first() {
            run.agrees_with(baseline, ignored)
                .map_err(|difference| format!("at {build}, {difference}"))?;
        }
        runs.push(run);
    }
    runs.iter().map(|run| parse(&run.stderr)).collect()
}

fn parse(report: &str) -> Fallible<Counts> {
    let entry = |line: &str| {
        let (phrase, count) = line.split_once(": ")?;
        Some((phrase.to_owned(), count.parse().ok()?))
    };
    let counts: Counts = report.lines().filter_map(entry).collect();
    match SAVINGS.iter().find(|phrase| !counts.contains_key(**phrase)) {
        Some(phrase) => Err(format!("the executable did not report its {phrase}").into()),
        None => Ok(counts),
    }
}

fn print_counts(results: &[(&str, Vec<Counts>)]) {
    let phrases: Vec<String> = results[0].1[0].keys().cloned().collect();
    let mut rows = Vec::new();
    let mut add_rows = |title: &str, programs: &[(&str, Vec<Counts>)]| {
        for (index, (build, _)) in BUILDS.into_iter().enumerate() {
            let sum = |phrase| {
                programs.iter().filter_map(|(_, counts)| counts[index].get(phrase)).sum::<u64>()
            };
            let sums = phrases.iter().map(|phrase| sum(phrase).to_string());
            rows.push([title.to_owned(), build.to_owned()].into_iter().chain(sums).collect());
        }
    };
    for program in results.chunks(1) {
        add_rows(program[0].0, program);
    }
    add_rows("Total", results);
    table::print(&[vec!["Program".to_owned(), "Build".to_owned()], phrases].concat(), &rows);
}

fn print_savings(results: &[(&str, Vec<Counts>)]) {
    let mut headings = vec!["Program".to_owned()];
    let mut rows: Vec<Vec<String>> =
        results.iter().map(|(name, _)| vec![name.to_string()]).collect();
    rows.push(vec!["Mean".to_owned()]);
    for phrase in SAVINGS {
        headings.push(format!("{phrase} that -O1 removes"));
        let mut shares: Vec<Option<f64>> =
            results.iter().map(|(_, counts)| share_removed(counts, phrase)).collect();
        let known: Vec<f64> = shares.iter().flatten().copied().collect();
        shares.push((!known.is_empty()).then(|| known.iter().sum::<f64>() / known.len() as f64));
        for (row, share) in rows.iter_mut().zip(shares) {
            row.push(share.map_or("-".to_owned(), |share| format!("{:.1}%", share * 100.0)));
        }
    }
    table::print(&headings, &rows);
}

/// `None` if there was nothing to remove.
fn share_removed(counts: &[Counts], phrase: &str) -> Option<f64> {
    let (before, after) = (counts.first()?[phrase], counts.last()?[phrase]);
    (before > 0).then(|| 1.0 - after as f64 / before as f64)
}
