//! How each compiler builds a program, and how the result is run.

use crate::Fallible;
use crate::process::{self, Run};
use crate::program::Program;
use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use tempfile::TempDir;

#[derive(Clone, Copy)]
pub enum Compiler {
    /// With these flags.
    Schist(&'static [&'static str]),
    Chez,
    Gcc,
    Ocaml,
}

pub struct Executable<'a> {
    compiler: Compiler,
    program: &'a Program,
    path: PathBuf,
    /// What building it cost.
    pub build: Run,
    /// Holds the file at `path`.
    _scratch: TempDir,
}

impl Compiler {
    pub fn name(self) -> &'static str {
        match self {
            Self::Schist(_) => "Schist",
            Self::Chez => "Chez",
            Self::Gcc => "gcc",
            Self::Ocaml => "OCaml",
        }
    }

    /// The first line of what it says to `--version`.
    pub fn version(self) -> Fallible<String> {
        let (mut command, advice) = match self {
            Self::Schist(_) => (schist(), "check SCHIST_UNDER_TEST"),
            Self::Chez => {
                (Command::new("scheme"), "install Chez Scheme, with `scheme` on the PATH")
            }
            Self::Gcc => (Command::new("gcc"), "install gcc"),
            Self::Ocaml => (Command::new("ocamlopt"), "install OCaml's native compiler"),
        };
        let run = process::run(command.arg("--version").stdin(Stdio::null()))
            .map_err(|error| format!("{error}\n{advice}"))?;
        Ok((run.stdout + &run.stderr).lines().next().unwrap_or_default().to_owned())
    }

    pub fn build(self, program: &Program) -> Fallible<Executable<'_>> {
        let scratch = tempfile::tempdir()?;
        let (source, path) = (program.file("scm"), scratch.path().join(&program.name));
        let build = match self {
            Self::Schist(flags) => {
                process::run(schist().args(flags).arg(source).arg("-o").arg(&path))?
            }
            Self::Chez => {
                let peers = Path::new(env!("CARGO_MANIFEST_DIR")).join("benches/peers");
                let copy = scratch.path().join(format!("{}.scm", program.name));
                let script = peers.join("as-program.ss");
                process::run(
                    Command::new("scheme").arg("--script").args([&script, &source, &copy]),
                )?;
                process::run(Command::new(peers.join("chez-build")).args([&copy, &path]))?
            }
            Self::Gcc => process::run(
                Command::new("gcc").arg(program.file("c")).args(["-O2", "-lm", "-o"]).arg(&path),
            )?,
            Self::Ocaml => {
                // ocamlopt leaves its object files beside the source.
                let copy = scratch.path().join("main.ml");
                fs::copy(program.file("ml"), &copy)?;
                process::run(Command::new("ocamlopt").args(["-O3", "-o"]).args([&path, &copy]))?
            }
        };
        Ok(Executable { compiler: self, program, path, build, _scratch: scratch })
    }
}

impl Executable<'_> {
    pub fn run(&self) -> Fallible<Run> {
        let mut command = match self.compiler {
            Compiler::Chez => {
                let mut command = Command::new("scheme");
                command.arg("--program").arg(&self.path);
                command
            }
            Compiler::Schist(_) | Compiler::Gcc | Compiler::Ocaml => Command::new(&self.path),
        };
        let input = self.program.file("in");
        let input = if input.exists() { File::open(input)?.into() } else { Stdio::null() };
        process::run(command.current_dir(&self.program.folder).stdin(input))
    }
}

/// The compiler of this package, unless `SCHIST_UNDER_TEST` names another.
fn schist() -> Command {
    Command::new(
        std::env::var_os("SCHIST_UNDER_TEST")
            .unwrap_or_else(|| env!("CARGO_BIN_EXE_schist").into()),
    )
}
