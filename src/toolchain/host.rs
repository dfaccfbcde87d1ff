//! Links and starts executables, on Linux.

use super::leftovers::{self, Leftover};
use super::{Linking, WRONG_HOST};
use crate::loader::cause;
use std::convert::Infallible;
use std::ffi::{OsStr, OsString};
use std::io::{self, Write};
use std::os::fd::{AsRawFd, FromRawFd};
use std::os::unix::process::CommandExt;
use std::path::Path;
use std::process::{Command, Output, Stdio};
use std::{env, fs};

/// Empty unless the processor is an x86-64.
static RUNTIME: &[u8] = include_bytes!(concat!(env!("OUT_DIR"), "/runtime.o"));
const MOST_COMPLAINTS: usize = 20;

/// The bytes of the executable. Fails with a whole message.
pub fn link(assembly: &str, linking: Linking) -> Result<Vec<u8>, String> {
    if RUNTIME.is_empty() {
        return Err(WRONG_HOST.to_owned());
    }
    let scratch_fault = |error: io::Error| {
        let (folder, cause) = (env::temp_dir(), cause(&error));
        format!(
            "cannot write to {}: {cause}; TMPDIR chooses the folder for scratch files",
            folder.display()
        )
    };
    let (_note, scratch) = leftovers::noted(
        || tempfile::Builder::new().prefix("schist").tempdir(),
        |scratch| Leftover::Folder(scratch.path().to_owned()),
    )
    .map_err(scratch_fault)?;
    let file = |name: &str| scratch.path().join(name);
    // The directive keeps the scratch folder's name out of the executable.
    fs::write(
        file("program.s"),
        format!("    .file \"program\"\n{assembly}"),
    )
    .map_err(scratch_fault)?;
    fs::write(file("runtime.o"), RUNTIME).map_err(scratch_fault)?;

    let compiler = c_compiler_name();
    let mut command = c_compiler(&compiler);
    command
        .args([file("program.s"), file("runtime.o")])
        .arg("-o")
        .arg(file("program"));
    command.args([
        if linking.is_static {
            "-static"
        } else {
            "-no-pie"
        },
        "-static-libgcc",
        "-Wl,--gc-sections,--as-needed",
        "-lm",
    ]);
    let name = compiler.display();
    let output = finish(command.env("TMPDIR", scratch.path())).map_err(|error| {
        let need =
            "Schist needs a C compiler to assemble and link; install gcc or clang, or set CC";
        format!("cannot run `{name}`: {}\n{need}", cause(&error))
    })?;
    if !output.status.success() {
        let library = if linking.is_static {
            "the static C library"
        } else {
            "the C library"
        };
        let need = format!("Schist needs gcc or clang for x86-64 Linux, and {library}");
        let complaints = String::from_utf8_lossy(&output.stderr);
        let lines = complaints.lines().take(MOST_COMPLAINTS);
        return Err(lines.fold(
            format!("`{name}` failed ({}); {need}", output.status),
            |text, line| text + "\n" + line,
        ));
    }
    fs::read(file("program"))
        .map_err(|error| format!("`{name}` made no executable: {}", cause(&error)))
}

/// Whether there is a C compiler, and a runtime for it to link.
pub fn can_link() -> bool {
    !RUNTIME.is_empty() && finish(c_compiler(&c_compiler_name()).arg("--version")).is_ok()
}

fn c_compiler_name() -> OsString {
    env::var_os("CC")
        .filter(|compiler| !compiler.is_empty())
        .unwrap_or_else(|| "cc".into())
}

/// As with make, `CC` may be a command with arguments.
fn c_compiler(compiler: &OsStr) -> Command {
    let mut words = compiler
        .to_str()
        .filter(|_| !Path::new(compiler).exists())
        .unwrap_or_default()
        .split_whitespace();
    let mut command = words
        .next()
        .map_or_else(|| Command::new(compiler), Command::new);
    command.args(words);
    command
}

/// Runs `command` in a group of its own, so that an interruption can end its assembler and linker
/// too.
fn finish(command: &mut Command) -> io::Result<Output> {
    command
        .process_group(0)
        .stdin(Stdio::null())
        .stdout(Stdio::null())
        .stderr(Stdio::piped());
    let (_note, child) =
        leftovers::noted(|| command.spawn(), |child| Leftover::Processes(child.id()))?;
    child.wait_with_output()
}

/// Becomes the program, with `words` as its command line. It is never on disk, and its status and
/// signals are simply ours. Returns only to say why it could not start.
pub fn launch(executable: &[u8], words: &[OsString]) -> String {
    let start = || -> io::Result<Infallible> {
        // SAFETY: the name is a C string.
        let mut memory = match unsafe { libc::memfd_create(c"schist".as_ptr(), libc::MFD_CLOEXEC) }
        {
            -1 => return Err(io::Error::last_os_error()),
            // SAFETY: a new descriptor has no other owner.
            descriptor => unsafe { fs::File::from_raw_fd(descriptor) },
        };
        memory.write_all(executable)?;
        Err(
            Command::new(format!("/proc/self/fd/{}", memory.as_raw_fd()))
                .arg0(&words[0])
                .args(&words[1..])
                .exec(),
        )
    };
    let Err(error) = start();
    format!("cannot start the program: {}", cause(&error))
}
