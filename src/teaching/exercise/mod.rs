//! Makes what a student needs to write one pass: a handout, a starter and sample programs.

mod python;
mod scheme;
mod walk;

use crate::common::{loader::Disk, syntax::encoding};
use crate::passes::options::{Dialect, Options};
use crate::teaching::explain::{Palette, describe};
use crate::teaching::explore::{Compilation, Route};
use crate::teaching::grade::samples;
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
    let first_sample = files.len();
    if matches!(options.dialect, Dialect::P423 | Dialect::Scheme) {
        files.extend(sample_files(&route, position));
    }
    let sample = files.get(first_sample).map_or("NAME", |(name, _)| name.trim_end_matches(".scm"));
    let is_usual = options == Options { dialect: Dialect::P423, ..Options::default() };
    let grade_flags = if is_usual { String::new() } else { format!(" {}", explicit(options)) };
    let description = describe(pass, options, Palette { is_coloured: false });
    let handout = include_str!("../../../teaching/handout.md")
        .replace("{starter}", &files[0].0)
        .replace("{build}", &build)
        .replace("{command}", &command)
        .replace("{sample}", sample)
        .replace("{grade flags}", &grade_flags)
        .replace("{flags}", &explicit(options))
        .replace("{pass}", name)
        .replace("{description}", description.trim_end());
    files.insert(0, ("README.md".to_owned(), handout));
    Ok(files)
}

/// Commands differ in their usual dialect, so Scheme is named too.
fn explicit(options: Options) -> String {
    let dialect = if options.dialect == Dialect::Scheme { " --lang=scheme" } else { "" };
    format!("{options}{dialect}")
}

/// Some of the built-in programs that the pass at `position` changes, from small to large, each with
/// its dumps before and after.
fn sample_files(route: &Route, position: usize) -> Vec<(String, String)> {
    let mut changed = Vec::new();
    for sample in samples::built_in() {
        let source = || encoding::decode(&sample.source);
        if let Ok(compiled) = Compilation::of("", source(), &Disk::default(), route, position + 1)
            && let Some([before, after]) = compiled.before_and_after(position)
            && before != after
        {
            changed.push((sample.name.replace(".scm", ""), [source().text, before, after]));
        }
    }
    changed.sort_by_key(|(_, [_, before, _])| before.len());
    let (step, mut files) = (changed.len().div_ceil(SAMPLE_COUNT).max(1), Vec::new());
    for (stem, texts) in changed.into_iter().step_by(step) {
        let names = ["scm", "before", "after"].map(|ending| format!("samples/{stem}.{ending}"));
        files.extend(names.into_iter().zip(texts));
    }
    files
}
