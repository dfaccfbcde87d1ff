//! The system's C compiler, which `CC` names.

use super::leftovers::{self, Leftover, Note};
use std::ffi::{OsStr, OsString};
use std::os::unix::process::CommandExt;
use std::path::Path;
use std::process::{Child, Command, Output, Stdio};
use std::{env, fs, io};

/// musl has no macro to announce itself, but only its headers guard their types in this way.
const MUSL_PROBE: &str = "\
#include <stdio.h>
#ifdef __DEFINED_FILE
these_headers_are_musl
#endif
";

pub struct CCompiler(OsString);

impl CCompiler {
    pub fn chosen() -> Self {
        match env::var_os("CC") {
            Some(name) if !name.is_empty() => Self(name),
            _ => Self("cc".into()),
        }
    }

    pub fn name(&self) -> &OsStr {
        &self.0
    }

    /// As with make, `CC` may be a command with arguments.
    pub fn command(&self) -> Command {
        if !Path::new(&self.0).exists()
            && let Some(line) = self.0.to_str()
            && let [program, arguments @ ..] = &line.split_whitespace().collect::<Vec<_>>()[..]
        {
            let mut command = Command::new(program);
            command.args(arguments);
            return command;
        }
        Command::new(&self.0)
    }

    /// A cross compiler says so in its target. A wrapper such as `musl-gcc` keeps the target of the
    /// compiler inside it, and only its headers tell.
    pub fn targets_musl(&self, scratch: &Path) -> bool {
        let prints = |word: &str, command: &mut Command| {
            finish(command.env("TMPDIR", scratch))
                .is_ok_and(|output| String::from_utf8_lossy(&output.stdout).contains(word))
        };
        if prints("musl", self.command().arg("-dumpmachine")) {
            return true;
        }
        let probe = scratch.join("probe.c");
        fs::write(&probe, MUSL_PROBE).is_ok()
            && prints("these_headers_are_musl", self.command().arg("-E").arg(probe))
    }
}

/// A command that has been started.
pub struct Running {
    child: Child,
    _note: Note,
}

impl Running {
    /// It gets a group of its own, so that an interruption can end its assembler and linker too.
    pub fn start(command: &mut Command) -> io::Result<Self> {
        command.process_group(0).stdin(Stdio::null()).stdout(Stdio::piped()).stderr(Stdio::piped());
        let (_note, child) =
            leftovers::noted(|| command.spawn(), |child| Leftover::Processes(child.id()))?;
        Ok(Self { child, _note })
    }

    pub fn finish(self) -> io::Result<Output> {
        self.child.wait_with_output()
    }
}

pub fn finish(command: &mut Command) -> io::Result<Output> {
    Running::start(command)?.finish()
}
