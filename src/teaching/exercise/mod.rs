//! Makes what a student needs to write one pass: a handout, a starter and sample programs.

mod python;
mod scheme;
mod walk;

use crate::common::loader::Disk;
use crate::common::syntax::encoding;
use crate::common::syntax::source::Sources;
use crate::driver::{self, dump};
use crate::passes::Context;
use crate::passes::options::{Dialect, Options};
use crate::passes::pass::{Artifact, Pass};
use crate::teaching::explain::{Palette, describe};
use crate::teaching::grade::{Sample, samples};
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
    passes: &[Pass],
    position: usize,
    options: Options,
    starter: Starter,
) -> Result<Vec<(String, String)>, String> {
    let pass = &passes[position];
    let name = pass.name.trim_end_matches('*');
    let walk = Walk::for_input_of(pass).ok_or_else(|| {
        format!("there is no starter for `{name}`, whose input is not plain nested expressions; `schist explain` and `schist grade` still work for it")
    })?;
    let (build, command, mut files) = match starter {
        Starter::Scheme => (
            format!("schist {name}.scm\n"),
            format!("./{name}"),
            vec![(format!("{name}.scm"), scheme::starter(pass, &walk))],
        ),
        Starter::Python => {
            let file = format!("{}.py", name.replace('-', "_"));
            let library = ("sexp.py".to_owned(), python::LIBRARY.to_owned());
            (
                String::new(),
                format!("python3 {file}"),
                vec![(file, python::starter(pass, &walk)), library],
            )
        }
    };
    let starter_file = files[0].0.clone();
    let first_sample = files.len();
    if matches!(options.dialect, Dialect::P423 | Dialect::Scheme) {
        files.extend(sample_files(&passes[..=position], options));
    }
    let sample = files.get(first_sample).map_or("NAME", |(name, _)| name.trim_end_matches(".scm"));
    let is_usual = options == Options { dialect: Dialect::P423, ..Options::default() };
    let handout = include_str!("../../../teaching/handout.md")
        .replace("{starter}", &starter_file)
        .replace("{build}", &build)
        .replace("{command}", &command)
        .replace("{sample}", sample)
        .replace(
            "{grade flags}",
            &if is_usual { String::new() } else { format!(" {}", explicit(options)) },
        )
        .replace("{flags}", &explicit(options))
        .replace("{pass}", name)
        .replace(
            "{description}",
            describe(pass, options, Palette { is_coloured: false }).trim_end(),
        );
    files.insert(0, ("README.md".to_owned(), handout));
    Ok(files)
}

/// Commands differ in their usual dialect, so Scheme is named too.
fn explicit(options: Options) -> String {
    let dialect = if options.dialect == Dialect::Scheme { " --lang=scheme" } else { "" };
    format!("{options}{dialect}")
}

/// Some of the built-in programs that the last of `passes` changes, from small to large, each with
/// its dumps before and after.
fn sample_files(passes: &[Pass], options: Options) -> Vec<(String, String)> {
    let samples = samples::built_in();
    let mut changed: Vec<_> = samples
        .iter()
        .filter_map(|sample| Some((sample, change(sample, passes, options)?)))
        .collect();
    changed.sort_by_key(|(_, [before, _])| before.len());
    let mut files = Vec::new();
    for (sample, [before, after]) in
        changed.iter().step_by(changed.len().div_ceil(SAMPLE_COUNT).max(1))
    {
        let stem = format!("samples/{}", sample.name.trim_end_matches(".scm"));
        files.push((format!("{stem}.scm"), encoding::decode(&sample.source).text));
        files.push((format!("{stem}.before"), before.clone()));
        files.push((format!("{stem}.after"), after.clone()));
    }
    files
}

/// The input and the output of the last of `passes`, if they differ.
fn change(sample: &Sample, passes: &[Pass], options: Options) -> Option<[String; 2]> {
    let (mut sources, disk) = (Sources::default(), Disk::default());
    let mut texts =
        vec![sources.add(&sample.name, encoding::decode(&sample.source)).ok()?.text.clone()];
    let mut context = Context::new(options, &mut sources, &disk);
    let input = driver::read(None, &mut context).ok()?;
    let watch = |_: &Pass, artifact: &Artifact, _| {
        if let Artifact::Program(program) = artifact {
            texts.push(dump::lay_out(&program.print()));
        }
    };
    driver::run(passes, input, &mut context, watch).ok()?;
    let (after, before) = (texts.pop()?, texts.pop()?);
    (before != after).then_some([before, after])
}
