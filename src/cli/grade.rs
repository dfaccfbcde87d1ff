//! `schist grade`.

use super::output::{Failure, print};
use super::selection;
use super::{flags::PipelineFlags, verify::input_beside};
use clap::{Args, ValueEnum};
use schist::common::loader::{Disk, Loader, cause};
use schist::driver::replace::ask;
use schist::passes::options::Dialect;
use schist::teaching::grade::report::Report;
use schist::teaching::grade::{Assignment, Sample, samples};
use std::num::NonZero;
use std::path::{Path, PathBuf};
use std::time::Duration;

#[derive(Args)]
pub struct Request {
    /// The pass; `schist passes --lang=p423` lists the course's
    pass: String,

    /// A shell command that reads the pass's input and prints its output
    command: String,

    /// The programs to grade on, as files or folders [default: a built-in set]
    #[arg(value_name = "PROGRAMS")]
    programs: Vec<PathBuf>,

    #[command(flatten)]
    pipeline: PipelineFlags,

    /// How to print the result
    #[arg(long, value_name = "FORMAT", default_value = "text")]
    format: Format,

    /// Stop the command after this long on one program
    #[arg(long, value_name = "SECONDS", default_value_t = 10, value_parser = clap::value_parser!(u32).range(1..))]
    time_limit: u32,

    /// Give up interpreting a source program after this many steps
    #[arg(long, value_name = "COUNT", default_value_t = 10_000_000)]
    steps: u64,

    /// Run the command on this many programs at once [default: one for each core]
    #[arg(long, short, value_name = "COUNT")]
    jobs: Option<NonZero<u8>>,
}

#[derive(Clone, Copy, ValueEnum)]
enum Format {
    Text,
    Json,
    /// JUnit's XML
    Junit,
}

pub fn grade(request: &Request) -> Result<(), Failure> {
    let options = request.pipeline.options(Dialect::P423, 0, &[&request.pass]);
    let passes = selection::passes(options)?;
    let position = selection::position(&passes, &request.pass, options)?;
    let mut samples = Vec::new();
    for path in &request.programs {
        gather(path, options.dialect, &mut samples)?;
    }
    if request.programs.is_empty() {
        if !matches!(options.dialect, Dialect::P423 | Dialect::Scheme) {
            let message =
                "the built-in programs are Scheme; name some in this dialect after the command";
            return Err(Failure::Usage(message.to_owned()));
        }
        samples = samples::built_in();
    }
    let time_limit = Duration::from_secs(request.time_limit.into());
    let submission = &|input: &str| ask(&request.command, input, time_limit);
    let most_steps = request.steps;
    let assignment = Assignment { options, position, submission, most_steps, time_limit };
    let cores = std::thread::available_parallelism().map_or(1, NonZero::get);
    let jobs = request.jobs.map_or(cores, |jobs| jobs.get().into());
    let crashed = |cause| Failure::Build(format!("internal compiler error: {cause}"));
    let verdicts = assignment.grade(&samples, jobs).map_err(crashed)?;
    let report = Report { pass: &passes[position].name, options, samples: &samples, verdicts };
    print(&match request.format {
        Format::Text => report.text(!request.programs.is_empty()),
        Format::Json => report.json(),
        Format::Junit => report.junit(),
    })?;
    if report.is_perfect() { Ok(()) } else { Err(Failure::Reported) }
}

/// Adds the program at `path`, or those of the `dialect` in the folder there.
fn gather(path: &Path, dialect: Dialect, samples: &mut Vec<Sample>) -> Result<(), Failure> {
    let unreadable = |path: &Path, cause: String| {
        Failure::Usage(format!("cannot read {}: {cause}", path.display()))
    };
    let mut files = vec![path.to_owned()];
    if path.is_dir() {
        let entries = std::fs::read_dir(path).map_err(|error| unreadable(path, cause(&error)))?;
        files = entries.flatten().map(|entry| entry.path()).collect();
        let extensions = dialect.extensions();
        let is_wanted = |name: &str| extensions.iter().any(|it| it.eq_ignore_ascii_case(name));
        files.retain(|file| file.extension().is_some_and(|it| is_wanted(&it.to_string_lossy())));
        files.sort();
        if files.is_empty() {
            let message = format!("{} holds no .{} file", path.display(), extensions[0]);
            return Err(Failure::Usage(message));
        }
    }
    for file in files {
        samples.push(Sample {
            name: file.display().to_string(),
            source: Disk::default().read(&file).map_err(|cause| unreadable(&file, cause))?,
            input: input_beside(&file)?.unwrap_or_default(),
            library_folders: Vec::from_iter(file.parent().map(Path::to_owned)),
        });
    }
    Ok(())
}
