//! Makes what a student needs to write one pass: a handout, a starter and sample programs.

mod python;
mod scheme;
mod walk;

use crate::common::{loader::Disk, syntax::encoding};
use crate::passes::options::{Dialect, Options};
use crate::passes::pass::Pass;
use crate::teaching::explain::{Palette, describe};
use crate::teaching::explore::{Compilation, Route};
use crate::teaching::grade::{Assignment, Paper, samples};
use clap::ValueEnum;
use walk::Walk;

const SAMPLE_COUNT: usize = 6;

#[derive(Clone, Copy, ValueEnum)]
pub enum Starter {
    Scheme,
    Python,
}

/// The names and the contents of the files for the pass at `position`. The handout comes first.
pub fn kit(
    options: Options, position: usize, starter: Starter,
) -> Result<Vec<(String, String)>, String> {
    let route = Route::plain(options);
    let pass = &route.passes[position];
    let name = pass.name.trim_end_matches('*');
    let walk = Walk::for_input_of(pass).ok_or_else(|| {
        format!("there is no starter for `{name}`, whose input is not plain nested expressions; `schist explain` and `schist grade` still work for it")
    })?;
    let (build, command, mut files) = match starter {
        Starter::Scheme => {
            let files = vec![(format!("{name}.scm"), scheme::starter(pass, &walk))];
            (format!("schist {name}.scm\n"), format!("./{name}"), files)
        }
        Starter::Python => {
            let file = format!("{}.py", name.replace('-', "_"));
            let library = ("sexp.py".to_owned(), python::LIBRARY.to_owned());
            let command = format!("python3 {file}");
            (String::new(), command, vec![(file, python::starter(pass, &walk)), library])
        }
    };
    let samples = sample_files(&route, position);
    let program = samples.first().map(|(name, _)| name.clone()).ok_or_else(|| {
        format!("none of the built-in programs gives `{name}` any work with {options}; `schist grade` can use programs of your own")
    })?;
    let sample = program.rsplit_once('.').map_or("", |(stem, _)| stem);
    files.extend(samples);
    let description = describe(pass, options, Palette { is_coloured: false });
    let handout = include_str!("../../../teaching/handout.md")
        .replace("{starter}", &files[0].0)
        .replace("{build}", &build)
        .replace("{command}", &command)
        .replace("{sample}", sample)
        .replace("{program}", &program)
        .replace("{grade flags}", &grade_flags(options))
        .replace("{flags}", &explicit(options))
        .replace("{pass}", name)
        .replace("{description}", description.trim_end());
    files.insert(0, ("README.md".to_owned(), handout));
    Ok(files)
}

/// What `schist grade` must be told, after a space.
pub fn grade_flags(options: Options) -> String {
    let is_usual = options == Options { dialect: Dialect::P423, ..Options::default() };
    if is_usual { String::new() } else { format!(" {}", explicit(options)) }
}

/// Commands differ in their usual dialect, so Scheme is named too.
fn explicit(options: Options) -> String {
    let dialect = if options.dialect == Dialect::Scheme { " --lang=scheme" } else { "" };
    format!("{options}{dialect}")
}

/// Some of the built-in programs that give the pass at `position` work, from small to large, each with
/// its dumps before and after.
fn sample_files(route: &Route, position: usize) -> Vec<(String, String)> {
    let assignment = Assignment::usual(route.options, position);
    let paper = Paper::new(assignment, samples::built_in(route.options.dialect));
    let mut changed = Vec::new();
    for case in paper.iter().flat_map(|it| &it.cases).filter(|case| case.is_demanding) {
        let source = || encoding::decode(&case.sample.source);
        if let Ok(compiled) = Compilation::of("", source(), &Disk::default(), route, position + 1)
            && let Some([before, after]) = compiled.before_and_after(position)
        {
            changed.push((&case.sample.name, [source().text, before, after]));
        }
    }
    changed.sort_by_key(|(_, [_, before, _])| before.len());
    // The largest are there to try a pass's limits, and teach nothing.
    changed.truncate(SAMPLE_COUNT.max(changed.len() * 3 / 4));
    let (step, mut files) = (changed.len().div_ceil(SAMPLE_COUNT).max(1), Vec::new());
    for (name, texts) in changed.into_iter().step_by(step) {
        let (stem, own) = name.rsplit_once('.').unwrap_or_default();
        let names = [own, "before", "after"].map(|ending| format!("samples/{stem}.{ending}"));
        files.extend(names.into_iter().zip(texts));
    }
    files
}

/// What the playground shows of the exercise: the pass's description, and a starter in Scheme.
pub fn description_and_starter(pass: &Pass, options: Options) -> Option<(String, String)> {
    let starter = scheme::starter(pass, &Walk::for_input_of(pass)?);
    Some((describe(pass, options, Palette { is_coloured: false }), starter))
}
