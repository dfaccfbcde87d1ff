//! What each command does.

mod arguments;
mod explain;
mod explore;
mod job;
mod selection;

pub use arguments::Arguments;
use arguments::{Command, Flags, PipelineFlags};
use job::Job;
use schist::dump;
use schist::loader::cause;
use schist::passes::options::{Dialect, HIGHEST_LEVEL};
use std::ffi::OsString;
use std::io::Write;
use std::os::fd::{AsRawFd, FromRawFd};
use std::os::unix::process::CommandExt;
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
        if let Self::Usage(message) | Self::Build(message) = &self {
            complain(&format!("error: {message}"));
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
    written.map_err(|error| Failure::Build(format!("cannot write to standard output: {}", cause(&error))))
}

pub fn main(arguments: &Arguments) -> ExitCode {
    let file = arguments.file.as_deref().unwrap_or(Path::new("-"));
    let outcome = match (&arguments.command, arguments.emit.as_deref()) {
        (Some(Command::Run { flags, words }), _) => run(flags, words),
        (Some(Command::Explain(request)), _) => explain::explain(request),
        (Some(Command::Explore(request)), _) => explore::explore(request),
        (Some(Command::Passes { pipeline }), _) => list_passes(*pipeline),
        (None, Some("all")) => emit_all(file, arguments),
        (None, Some(pass)) => emit(file, pass, arguments),
        (None, None) => build(file, arguments),
    };
    outcome.map_or_else(Failure::report, |()| ExitCode::SUCCESS)
}

fn build(file: &Path, arguments: &Arguments) -> Result<(), Failure> {
    let stem = file.file_stem().filter(|_| file != Path::new("-")).unwrap_or("a.out".as_ref());
    let output = arguments.output.clone().unwrap_or_else(|| PathBuf::from(stem));
    let mut job = Job::new(file, &arguments.flags, "asm", HIGHEST_LEVEL)?;
    let executable = job.build()?;
    job.write(&output, &executable, true)
}

/// Becomes the program, which is never on disk, so its status and signals are simply ours.
fn run(flags: &Flags, words: &[OsString]) -> Result<(), Failure> {
    let executable = Job::new(Path::new(&words[0]), flags, "asm", HIGHEST_LEVEL)?.build()?;
    let launch = || -> std::io::Result<()> {
        // SAFETY: the name is a C string, and a new descriptor has no other owner.
        let mut memory = match unsafe { libc::memfd_create(c"schist".as_ptr(), libc::MFD_CLOEXEC) } {
            -1 => return Err(std::io::Error::last_os_error()),
            descriptor => unsafe { std::fs::File::from_raw_fd(descriptor) },
        };
        memory.write_all(&executable)?;
        Err(std::process::Command::new(format!("/proc/self/fd/{}", memory.as_raw_fd()))
            .arg0(&words[0])
            .args(&words[1..])
            .exec())
    };
    launch().map_err(|error| Failure::Build(format!("cannot start the program: {}", cause(&error))))
}

fn emit(file: &Path, pass: &str, arguments: &Arguments) -> Result<(), Failure> {
    let mut job = Job::new(file, &arguments.flags, pass, 0)?;
    let text = dump::write(&job.compile(|_, _| ())?, job.last_pass(), job.options, arguments.with_library);
    match &arguments.output {
        Some(path) if path != Path::new("-") => job.write(path, text.as_bytes(), false),
        _ => print(&text),
    }
}

fn emit_all(file: &Path, arguments: &Arguments) -> Result<(), Failure> {
    let folder = arguments
        .output
        .as_ref()
        .ok_or(Failure::Usage("--emit=all needs a folder: add -o FOLDER".to_owned()))?;
    let mut job = Job::new(file, &arguments.flags, "asm", 0)?;
    let (options, mut dumps) = (job.options, Vec::new());
    job.compile(|pass, artifact| {
        let extension = if pass.output.is_some() { "scm" } else { "s" };
        let name = format!("{:02}-{}.{extension}", dumps.len() + 1, pass.name.trim_end_matches('*'));
        dumps.push((name, dump::write(artifact, &pass.name, options, arguments.with_library)));
    })?;
    std::fs::create_dir_all(folder)
        .map_err(|error| Failure::Build(format!("cannot make {}: {}", folder.display(), cause(&error))))?;
    dumps.iter().try_for_each(|(name, text)| job.write(&folder.join(name), text.as_bytes(), false))
}

fn list_passes(flags: PipelineFlags) -> Result<(), Failure> {
    let passes = selection::passes(flags.options(Dialect::Scheme, HIGHEST_LEVEL, &[]))?;
    let width = passes.iter().map(|pass| pass.name.len()).max().unwrap_or(0);
    print(
        &passes.iter().map(|pass| format!("{:width$}  {}\n", pass.name, pass.summary())).collect::<String>(),
    )
}
