//! The built-in programs catch each of the wrong passes in `mistakes.scm`.

use super::{COURSE, read};
use crate::support::Outcome;
use libtest_mimic::Trial;
use schist::common::loader::Disk;
use schist::common::syntax::datum::Datum;
use schist::common::syntax::encoding;
use schist::common::syntax::source::{Sources, Span};
use schist::driver;
use schist::driver::replace::{Reply, Silence};
use schist::passes::Context;
use schist::passes::pass::Artifact;
use schist::passes::pipeline::pipeline;
use schist::teaching::grade::{Assignment, Verdict, samples};
use std::collections::HashMap;
use std::time::Duration;

const LEAST_FOR_EACH_PASS: usize = 3;

pub fn trials() -> Vec<Trial> {
    let mistakes = read(include_str!("mistakes.scm"));
    for pass in &pipeline(COURSE)[..15] {
        let count = mistakes.iter().filter(|it| it.is_form(&pass.name)).count();
        assert!(count >= LEAST_FOR_EACH_PASS, "{} has too few", pass.name);
    }
    let trial = |mistake: &Datum| {
        let (parts, text) = (mistake.list().unwrap(), mistake.to_string());
        Trial::test(format!("course mistake: {} {}", parts[0], parts[1]), move || check(&text))
    };
    mistakes.iter().map(trial).collect()
}

fn check(mistake: &str) -> Outcome {
    let parts = read(mistake)[0].list().unwrap().to_vec();
    let position =
        pipeline(COURSE).iter().position(|pass| Some(&*pass.name) == parts[0].name()).unwrap();
    let submission =
        |input: &str| Reply { output: wrong_pass(mistake, position, input), errors: String::new() };
    let assignment = Assignment {
        options: COURSE,
        position,
        submission: &submission,
        most_steps: 100_000,
        time_limit: Duration::from_secs(60),
    };
    let (phrase, mut others) = (parts[5].to_string(), Vec::new());
    // The programs are grouped by name, and most mistakes show in many of a group.
    let samples = samples::built_in();
    for sample in (0..7).flat_map(|start| samples.iter().skip(start).step_by(7)) {
        match assignment.judge(sample, true) {
            Verdict::Failed(failure) if failure.summary.contains(phrase.trim_matches('"')) => {
                return Ok(());
            }
            Verdict::Failed(failure) => {
                others.push(format!("{}: {}", sample.name, failure.summary))
            }
            _ => {}
        }
    }
    Err(format!("no failure says {phrase}; there are {:#?}", &others[..others.len().min(4)]).into())
}

fn wrong_pass(mistake: &str, position: usize, input: &str) -> Result<Vec<u8>, Silence> {
    let parts = read(mistake)[0].list().unwrap().to_vec();
    let edit = |step: &str, forms: &[Datum]| -> String {
        let edited = |form| {
            if parts[2].name() == Some(step) {
                replace(form, &parts[3], &parts[4])
            } else {
                Datum::clone(form)
            }
        };
        forms.iter().map(|form| format!("{}\n", edited(form))).collect()
    };
    let (pass, mut sources, disk) =
        (pipeline(COURSE).remove(position), Sources::default(), Disk::default());
    sources.add("input", encoding::decode(edit("before", &read(input)).as_bytes())).unwrap();
    let mut context = Context::new(COURSE, &mut sources, &disk);
    match driver::read_language(pass.input, &mut context).and_then(|it| pass.run(it, &mut context))
    {
        Ok(Artifact::Program(program)) => Ok(edit("after", program.print().list().unwrap()).into()),
        _ => Err(Silence::Failed(1)),
    }
}

type Matches = HashMap<&'static str, Vec<Datum>>;

fn replace(datum: &Datum, pattern: &Datum, template: &Datum) -> Datum {
    let Some(items) = datum.list() else {
        return datum.clone();
    };
    let datum =
        Datum::proper(Span::NONE, items.iter().map(|it| replace(it, pattern, template)).collect());
    let one = std::slice::from_ref;
    match matches(one(pattern), one(&datum), Matches::new()) {
        Some(found) => fill(template, &found).remove(0),
        None => datum,
    }
}

fn matches(patterns: &[Datum], data: &[Datum], found: Matches) -> Option<Matches> {
    let Some((pattern, patterns)) = patterns.split_first() else {
        return data.is_empty().then_some(found);
    };
    if let Some(name) = pattern.name().filter(|name| name.starts_with('?')) {
        let lengths = if name.ends_with('*') { 0..=data.len() } else { 1..=data.len().min(1) };
        let text = |data: &[Datum]| Vec::from_iter(data.iter().map(Datum::to_string));
        return lengths.into_iter().find_map(|length| {
            let (mut found, taken) = (found.clone(), &data[..length]);
            let agrees = found
                .insert(name, taken.to_vec())
                .is_none_or(|earlier| text(&earlier) == text(taken));
            agrees.then(|| matches(patterns, &data[length..], found))?
        });
    }
    let (datum, data) = data.split_first()?;
    let found = match pattern.list() {
        Some(inner) => matches(inner, datum.list()?, found)?,
        None if datum.list().is_none() && pattern.to_string() == datum.to_string() => found,
        None => return None,
    };
    matches(patterns, data, found)
}

fn fill(template: &Datum, found: &Matches) -> Vec<Datum> {
    if let Some(data) = template.name().and_then(|name| found.get(name)) {
        return data.clone();
    }
    let (items @ [_, ..], tail) = template.items_and_tail() else {
        return vec![template.clone()];
    };
    let items = items.iter().flat_map(|item| fill(item, found)).collect();
    vec![Datum::dotted(Span::NONE, items, tail.map(|tail| fill(tail, found).remove(0)))]
}
