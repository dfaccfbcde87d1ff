//! The commands that only compile: `schist FILE`, with or without `--emit`, `run` and `check`.

use super::output::{Failure, print};
use super::{flags::Flags, job::Job};
use clap::Args;
use schist::common::loader::cause;
use schist::driver::{dump, toolchain};
use schist::passes::options::HIGHEST_LEVEL;
use std::ffi::OsString;
use std::path::{Path, PathBuf};

#[derive(Args)]
pub struct Request {
    /// The program, or - for standard input
    #[arg(required = true)]
    pub file: Option<PathBuf>,

    /// Where to write the executable or the dump [default: FILE without its extension]
    #[arg(short, value_name = "OUT", allow_hyphen_values = true)]
    pub output: Option<PathBuf>,

    /// Print the program after PASS; also `asm`, or `all` with -o FOLDER
    #[arg(long, value_name = "PASS")]
    pub emit: Option<String>,

    /// Include in a dump the library code that the program uses
    #[arg(long, requires = "emit")]
    pub with_library: bool,

    #[command(flatten)]
    pub flags: Flags,
}

pub fn build_or_emit(request: &Request) -> Result<(), Failure> {
    let file = request.file.as_deref().unwrap_or(Path::new("-"));
    match request.emit.as_deref() {
        Some("all") => emit_all(file, request),
        Some(pass) => emit(file, pass, request),
        None => build(file, request),
    }
}

fn build(file: &Path, request: &Request) -> Result<(), Failure> {
    let stem = file.file_stem().filter(|_| file != Path::new("-")).unwrap_or("a.out".as_ref());
    let output = request.output.clone().unwrap_or_else(|| PathBuf::from(stem));
    let mut job = Job::new(file, &request.flags, "asm", HIGHEST_LEVEL)?;
    let executable = job.build()?;
    job.write(&output, &executable, true)
}

pub fn run(flags: &Flags, words: &[OsString]) -> Result<(), Failure> {
    let executable = Job::new(Path::new(&words[0]), flags, "asm", HIGHEST_LEVEL)?.build()?;
    Err(Failure::Build(toolchain::launch(&executable, words)))
}

pub fn check(file: &Path, flags: &Flags) -> Result<(), Failure> {
    Job::new(file, flags, "asm", 0)?.compile(|_, _| ()).map(drop)
}

fn emit(file: &Path, pass: &str, request: &Request) -> Result<(), Failure> {
    let mut job = Job::new(file, &request.flags, pass, 0)?;
    let text =
        dump::write(&job.compile(|_, _| ())?, job.last_pass(), job.options, request.with_library);
    match &request.output {
        Some(path) if path != Path::new("-") => job.write(path, text.as_bytes(), false),
        _ => print(&text),
    }
}

fn emit_all(file: &Path, request: &Request) -> Result<(), Failure> {
    let Some(folder) = &request.output else {
        return Err(Failure::Usage("--emit=all needs a folder: add -o FOLDER".to_owned()));
    };
    let mut job = Job::new(file, &request.flags, "asm", 0)?;
    let (options, mut dumps) = (job.options, Vec::new());
    job.compile(|pass, artifact| {
        let extension = if pass.output.is_some() { "scm" } else { "s" };
        let name =
            format!("{:02}-{}.{extension}", dumps.len() + 1, pass.name.trim_end_matches('*'));
        dumps.push((name, dump::write(artifact, &pass.name, options, request.with_library)));
    })?;
    std::fs::create_dir_all(folder).map_err(|error| {
        Failure::Build(format!("cannot make {}: {}", folder.display(), cause(&error)))
    })?;
    for (name, text) in &dumps {
        job.write(&folder.join(name), text.as_bytes(), false)?;
    }
    Ok(())
}
