//! What each command does.

mod arguments;
mod completions;
mod explain;
mod explore;
mod job;
mod json;
mod replacements;
mod selection;
mod verify;

pub use arguments::Arguments;
use arguments::{Command, Flags, PipelineFlags};
use job::Job;
use json::MessageFormat;
use schist::dump;
use schist::loader::cause;
use schist::passes::options::{Dialect, HIGHEST_LEVEL};
use schist::toolchain;
use std::ffi::OsString;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

pub enum Failure {
    /// The command line asks for something that cannot be done.
    Usage(String),
    Build(String),
    /// The program has faults, which have been shown.
    Reported,
}

impl Failure {
    pub fn report(self) -> ExitCode {
        self.report_in(MessageFormat::Human)
    }

    fn report_in(self, format: MessageFormat) -> ExitCode {
        if let Self::Usage(message) | Self::Build(message) = &self {
            match format {
                MessageFormat::Human => complain(&format!("error: {message}")),
                MessageFormat::Json => json::show_failure(message),
            }
        }
        ExitCode::from(if matches!(self, Self::Usage(_)) { 2 } else { 1 })
    }
}

/// Writes a line to standard error. If that fails there is nowhere left to say so.
fn complain(line: &str) {
    let _ = writeln!(std::io::stderr(), "{line}");
}

fn print(text: &str) -> Result<(), Failure> {
    let mut out = std::io::stdout();
    let written = out.write_all(text.as_bytes()).and_then(|()| out.flush());
    written.map_err(|error| lost_output(&error))
}

fn lost_output(error: &std::io::Error) -> Failure {
    Failure::Build(format!("cannot write to standard output: {}", cause(error)))
}

/// Prints the help, the version or the mistake that kept the command line from being parsed.
pub fn answer(reply: &clap::Error) -> ExitCode {
    match reply.print() {
        Err(error) if !reply.use_stderr() => lost_output(&error).report(),
        _ => ExitCode::from(reply.exit_code() as u8),
    }
}

pub fn main(arguments: &Arguments) -> ExitCode {
    let file = arguments.file.as_deref().unwrap_or(Path::new("-"));
    let outcome = match (&arguments.command, arguments.emit.as_deref()) {
        (Some(Command::Check { flags, file }), _) => check(file, flags),
        (Some(Command::Completions { shell }), _) => completions::completions(*shell),
        (Some(Command::Run { flags, words }), _) => run(flags, words),
        (Some(Command::Explain(request)), _) => explain::explain(request),
        (Some(Command::Explore(request)), _) => explore::explore(request),
        (Some(Command::Passes { pipeline }), _) => list_passes(*pipeline),
        (Some(Command::Verify(arguments)), _) => verify::verify(arguments),
        (None, Some("all")) => emit_all(file, arguments),
        (None, Some(pass)) => emit(file, pass, arguments),
        (None, None) => build(file, arguments),
    };
    let flags = match &arguments.command {
        Some(Command::Check { flags, .. } | Command::Run { flags, .. }) => flags,
        _ => &arguments.flags,
    };
    outcome.map_or_else(
        |failure| failure.report_in(flags.message_format),
        |()| ExitCode::SUCCESS,
    )
}

fn build(file: &Path, arguments: &Arguments) -> Result<(), Failure> {
    let stem = file
        .file_stem()
        .filter(|_| file != Path::new("-"))
        .unwrap_or("a.out".as_ref());
    let output = arguments
        .output
        .clone()
        .unwrap_or_else(|| PathBuf::from(stem));
    let mut job = Job::new(file, &arguments.flags, "asm", HIGHEST_LEVEL)?;
    let executable = job.build()?;
    job.write(&output, &executable, true)
}

fn run(flags: &Flags, words: &[OsString]) -> Result<(), Failure> {
    let executable = Job::new(Path::new(&words[0]), flags, "asm", HIGHEST_LEVEL)?.build()?;
    Err(Failure::Build(toolchain::launch(&executable, words)))
}

fn check(file: &Path, flags: &Flags) -> Result<(), Failure> {
    Job::new(file, flags, "asm", 0)?
        .compile(|_, _| ())
        .map(drop)
}

fn emit(file: &Path, pass: &str, arguments: &Arguments) -> Result<(), Failure> {
    let mut job = Job::new(file, &arguments.flags, pass, 0)?;
    let text = dump::write(
        &job.compile(|_, _| ())?,
        job.last_pass(),
        job.options,
        arguments.with_library,
    );
    match &arguments.output {
        Some(path) if path != Path::new("-") => job.write(path, text.as_bytes(), false),
        _ => print(&text),
    }
}

fn emit_all(file: &Path, arguments: &Arguments) -> Result<(), Failure> {
    let folder = arguments.output.as_ref().ok_or(Failure::Usage(
        "--emit=all needs a folder: add -o FOLDER".to_owned(),
    ))?;
    let mut job = Job::new(file, &arguments.flags, "asm", 0)?;
    let (options, mut dumps) = (job.options, Vec::new());
    job.compile(|pass, artifact| {
        let extension = if pass.output.is_some() { "scm" } else { "s" };
        let name = format!(
            "{:02}-{}.{extension}",
            dumps.len() + 1,
            pass.name.trim_end_matches('*')
        );
        dumps.push((
            name,
            dump::write(artifact, &pass.name, options, arguments.with_library),
        ));
    })?;
    std::fs::create_dir_all(folder).map_err(|error| {
        Failure::Build(format!(
            "cannot make {}: {}",
            folder.display(),
            cause(&error)
        ))
    })?;
    dumps
        .iter()
        .try_for_each(|(name, text)| job.write(&folder.join(name), text.as_bytes(), false))
}

fn list_passes(flags: PipelineFlags) -> Result<(), Failure> {
    let passes = selection::passes(flags.options(Dialect::Scheme, HIGHEST_LEVEL, &[]))?;
    let width = passes.iter().map(|pass| pass.name.len()).max().unwrap_or(0);
    print(
        &passes
            .iter()
            .map(|pass| format!("{:width$}  {}\n", pass.name, pass.summary()))
            .collect::<String>(),
    )
}
