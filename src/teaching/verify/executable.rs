//! An executable that is built only to see what it does.

use crate::common::loader;
use crate::driver::toolchain::leftovers::{self, Leftover, Note};
use crate::driver::{subprocess, toolchain};
use crate::interpreter::Input;
use std::path::PathBuf;
use std::process::{Command, ExitStatus};
use std::time::Duration;
use tempfile::TempDir;

const NAME: &str = "program";

pub struct Executable {
    folder: TempDir,
    _note: Note,
}

#[derive(PartialEq)]
pub struct Run {
    pub output: String,
    pub status: ExitStatus,
}

impl Executable {
    pub fn build(assembly: &str, linking: toolchain::Linking) -> Result<Self, String> {
        let bytes = toolchain::link(assembly, linking)?;
        let leftover = |folder: &TempDir| Leftover::Folder(folder.path().to_owned());
        let (_note, folder) = leftovers::noted(toolchain::private_folder, leftover)
            .map_err(|error| format!("cannot make a folder: {}", loader::cause(&error)))?;
        toolchain::install(&folder.path().join(NAME), &bytes, true)?;
        Ok(Self { folder, _note })
    }

    pub fn path(&self) -> PathBuf {
        self.folder.path().join(NAME)
    }

    pub(super) fn run(&self, input: &Input, time_limit: Duration) -> Result<Run, String> {
        #[cfg_attr(not(unix), allow(unused_mut))]
        let mut command = Command::new(self.path());
        // Its command line must not show the scratch folder, which differs between builds.
        #[cfg(unix)]
        std::os::unix::process::CommandExt::arg0(&mut command, NAME);
        let run = subprocess::run(command, input.so_far(), time_limit)
            .map_err(|mishap| format!("the executable {mishap}"))?;
        Ok(Run { output: String::from_utf8_lossy(&run.output).into_owned(), status: run.status })
    }
}
