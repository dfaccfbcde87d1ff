//! `schist explain` and `schist passes`.

use super::flags::{Flags, MacroFlags, PipelineFlags, Replacements};
use super::job::Job;
use super::output::{Failure, is_coloured, print};
use super::selection;
use clap::Args;
use schist::driver::dump;
use schist::passes::options::{Dialect, HIGHEST_LEVEL, Options};
use schist::passes::pass::Pass;
use schist::passes::pipeline::{every_pass, pipeline};
use schist::teaching::explain::{self, Palette};
use std::path::PathBuf;

#[derive(Args)]
pub struct Request {
    /// The pass; `schist passes` lists them
    pass: String,

    /// A program to show before and after the pass, or - for standard input
    file: Option<PathBuf>,

    #[command(flatten)]
    flags: StudyFlags,
}

/// The flags of `explain` and `explore`, which compile a file but build nothing.
#[derive(Args)]
pub struct StudyFlags {
    #[command(flatten)]
    pipeline: PipelineFlags,

    /// FILE is a dump made after this earlier pass: start from there
    #[arg(long, value_name = "PASS", requires = "file")]
    from: Option<String>,

    #[command(flatten)]
    replacements: Replacements,

    #[command(flatten)]
    macros: MacroFlags,

    /// Look for libraries in this folder too
    #[arg(short = 'I', value_name = "FOLDER", requires = "file")]
    include: Vec<PathBuf>,
}

impl StudyFlags {
    pub fn to_flags(&self) -> Flags {
        Flags {
            pipeline: self.pipeline,
            from: self.from.clone(),
            replacements: self.replacements.clone(),
            include: self.include.clone(),
            macros: self.macros,
            ..Flags::default()
        }
    }
}

pub fn explain(request: &Request) -> Result<(), Failure> {
    let mut options = plainest_options(request);
    let mut flags = request.flags.to_flags();
    // A dump has flags of its own, and a replaced pass may need a level.
    if flags.from.is_none() {
        flags.pipeline.lang = Some(options.dialect);
        flags.pipeline.chapter = Some(options.chapter);
        flags.pipeline.closures = Some(options.closures);
        flags.pipeline.stats = options.statistics;
    }
    let mut job = match &request.file {
        Some(file) => Some(Job::new(file, &flags, &request.pass, 0)?),
        None if flags.replacements.names().next().is_none() => None,
        None => {
            let message = "--replace needs a FILE to show the command's work on";
            return Err(Failure::Usage(message.to_owned()));
        }
    };
    if let Some(job) = &job {
        options = job.options;
    }
    let passes = selection::passes(options)?;
    let pass = &passes[selection::position(&passes, &request.pass, options)?];
    let palette = Palette { is_coloured: is_coloured(&std::io::stdout()) };

    let mut text = explain::describe_with_code(pass, options, palette);
    let is_namesake = |other: &Pass| other.name == pass.name && other.source != pass.source;
    let line = |(_, options)| format!("    schist explain {} {options}\n", pass.name);
    let namesakes: String =
        every_pass().into_iter().filter(|it| is_namesake(&it.0)).map(line).collect();
    if !namesakes.is_empty() {
        text += &format!("\nOther passes of this name:\n{namesakes}");
    }
    if let Some(job) = &mut job {
        text += &change(job, palette)?;
    }
    print(&text)
}

/// The plainest options that run the pass and agree with the flags and the file.
fn plainest_options(request: &Request) -> Options {
    let of_file = |file: &PathBuf| {
        Dialect::of_extension(&file.extension().unwrap_or_default().to_string_lossy())
    };
    let flags = request.flags.pipeline;
    let dialect = flags.dialect().or(request.file.as_ref().map(of_file));
    let asked = flags.options(dialect.unwrap_or_default(), 0, &[&request.pass]);
    let agrees = |options: &Options| {
        flags.level.is_none_or(|level| level == options.level)
            && flags.closures.is_none_or(|style| style == options.closures)
            && flags.chapter.is_none_or(|chapter| chapter == options.chapter)
            && dialect.is_none_or(|dialect| dialect == options.dialect)
    };
    let runs_it = |options: &Options| {
        pipeline(*options).iter().any(|pass| selection::is_called(pass, &request.pass))
    };
    asked.variations().filter(agrees).find(runs_it).unwrap_or(asked)
}

/// What the last pass of `job` does to its program.
fn change(job: &mut Job, palette: Palette) -> Result<String, Failure> {
    job.require_a_pass()?;
    let options = job.options;
    let (name, mut input) = (job.last_pass().to_owned(), job.dump());
    let output = job.compile(|pass, artifact| {
        if pass.name != name {
            input = Some(artifact.clone());
        }
    })?;
    // Both dumps get the same title, which is then dropped.
    let body = |artifact| {
        dump::write(artifact, "", options, false).split_inclusive('\n').skip(1).collect::<String>()
    };
    let source = &job.sources().user_files()[0];
    let (before, after) = (input.as_ref().map_or_else(|| source.text.clone(), body), body(&output));
    if before == after {
        return Ok(format!("\n{name} changes nothing in {}.\n", source.name));
    }
    let difference = explain::diff(&before, &after, palette);
    Ok(format!("\n--- {0}, before\n+++ {0}, after\n{difference}", source.name))
}

pub fn list_passes(flags: PipelineFlags) -> Result<(), Failure> {
    let mut passes = selection::passes(flags.options(Dialect::Scheme, HIGHEST_LEVEL, &[]))?;
    passes.retain(|pass| !pass.is_given);
    let width = passes.iter().map(|pass| pass.name.len()).max().unwrap_or(0);
    let line = |pass: &Pass| format!("{:width$}  {}\n", pass.name, pass.summary());
    print(&String::from_iter(passes.iter().map(line)))
}
