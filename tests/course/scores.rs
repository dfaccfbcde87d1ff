//! What `schist grade` gives for doing nothing, for one mistake, and for an honest variant.

use super::editing::{edited_pass, paper};
use super::read;
use crate::support::{Outcome, has_in_order, same};
use libtest_mimic::{Failed, Trial};
use schist::common::collections::HashMap;
use schist::driver::dump;
use schist::driver::replace::{Reply, Silence};
use schist::passes::pipeline::every_pass;
use schist::passes::{options::Options, pipeline::pipeline};
use schist::teaching::exercise::{Starter, kit};
use schist::teaching::grade::{Assignment, Paper, Standing, samples};

pub fn trials() -> Vec<Trial> {
    let listed = read(include_str!("scores.scm")).into_iter().map(|entry| {
        let (parts, text) = (entry.list().unwrap(), entry.to_string());
        Trial::test(format!("course score: {} {}", parts[0], parts[1]), move || listed(&text))
    });
    let idle = every_pass().into_iter().map(|(pass, options)| {
        let is_slow = !pass.is_the_courses() && pass.name != "optimize-jumps";
        let name = format!("course score: `cat` as {} with {options}", pass.name);
        Trial::test(name, move || doing_nothing(&pass.name, options)).with_ignored_flag(is_slow)
    });
    let others = [
        Trial::test("course score: refusing everything", refusing_everything),
        Trial::test("course score: quoting a comment", quoting_a_comment),
    ];
    listed.chain(idle).chain(others).collect()
}

/// The score and the report.
fn grade(
    paper: &Paper, submission: &(dyn Fn(&str) -> Reply + Sync),
) -> Result<(u32, String), Failed> {
    let report = paper.mark(submission, 1, &|| ())?;
    Ok((report.score().0, report.text()))
}

fn printing(output: &str) -> Reply {
    Reply { output: Ok(output.into()), errors: String::new() }
}

fn refusal() -> Reply {
    Reply { output: Err(Silence::Failed(1)), errors: String::new() }
}

fn listed(entry: &str) -> Outcome {
    let parts = || read(entry)[0].list().unwrap().to_vec();
    let paper = paper(parts()[0].name().unwrap());
    let (score, report) =
        grade(&paper, &|input| edited_pass(&paper.assignment, &parts()[5..], input))?;
    let [least, most] = [2, 3].map(|at| parts()[at].fixnum().unwrap() as u32);
    if !(least..=most).contains(&score) {
        return Err(format!("the score is not from {least} to {most}:\n{report}").into());
    }
    has_in_order(&report, &[parts()[4].to_string().trim_matches('"')])
}

/// `cat` gets nothing, and the built-in pass gets full marks. Where the built-in programs give a pass no work, there must be no exercise either.
fn doing_nothing(name: &str, options: Options) -> Outcome {
    let passes = pipeline(options);
    let position = passes.iter().position(|it| it.name == name).unwrap();
    let (pass, mut samples) = (&passes[position], samples::built_in(options.dialect));
    if !pass.is_the_courses() {
        samples.retain(|it| {
            ["full-", "closure-", "program-"].iter().any(|start| it.name.starts_with(start))
                || !options.dialect.has_courses_programs()
        });
    }
    let paper = Paper::new(Assignment::usual(options, position), samples)?;
    let report = paper.mark(&printing, 1, &|| ())?;
    same("the score", "0", &report.score().0.to_string())?;
    let answer = |trial: schist::teaching::grade::Trial| {
        (trial.input(), trial.reference().map(|it| dump::write(it, name, options, true)))
    };
    let answers: HashMap<_, _> = paper
        .cases
        .iter()
        .filter_map(|it| paper.assignment.with_trial(&it.sample, answer).ok())
        .collect();
    let own = |input: &str| answers[input].as_deref().map_or_else(refusal, printing);
    if pass.output.is_some() {
        let (score, text) = grade(&paper, &own)?;
        assert!(score == 100 || !paper.has_work(), "{text}");
    }
    if pass.is_the_courses() {
        // Each task that is listed is one that some program asks for.
        let listed = read(include_str!("../../teaching/tasks.scm"));
        let count = listed.iter().find_map(|it| it.operands_of(name)).unwrap().len();
        same("the number of tasks", &(count + 3).to_string(), &report.marks.len().to_string())?;
        assert!(report.marks.iter().all(|it| it.standing != Standing::Done));
    } else if let Ok(files) = kit(options, position, Starter::Scheme) {
        let named = files[0].1.split_whitespace().filter(|word| word.starts_with("samples/"));
        let missing =
            Vec::from_iter(named.filter(|&word| !files.iter().any(|file| file.0 == word)));
        same("the files that the handout names and lacks", "", &missing.join(" "))?;
        has_in_order(&files[0].1, &["samples/"])?;
    }
    Ok(())
}

fn refusing_everything() -> Outcome {
    same("the score", "0", &grade(&paper("parse-scheme"), &|_| refusal())?.0.to_string())
}

fn quoting_a_comment() -> Outcome {
    let quote = |source: &str| match source.lines().find_map(|line| line.strip_prefix(";; => ")) {
        Some(value) => printing(&format!("'{value}")),
        None => printing("'0"),
    };
    let (score, report) = grade(&paper("parse-scheme"), &quote)?;
    if score < 10 { Ok(()) } else { Err(report.into()) }
}
