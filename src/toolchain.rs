//! Turns assembly into an executable with the system's C compiler, and puts files in place safely.

use crate::loader::cause;
use std::ffi::OsString;
use std::io::{self, Write};
use std::os::unix::fs::PermissionsExt;
use std::path::Path;
use std::process::{Command, Stdio};
use std::{env, fs};

const RUNTIME: &[u8] = include_bytes!(concat!(env!("OUT_DIR"), "/runtime.o"));

#[derive(Clone, Copy, Default)]
pub struct Linking {
    /// Whether to link the C library in too.
    pub is_static: bool,
}

/// The bytes of the executable. Fails with a whole message.
pub fn link(assembly: &str, linking: Linking) -> Result<Vec<u8>, String> {
    let scratch_fault =
        |error: io::Error| format!("cannot write to {}: {}", env::temp_dir().display(), cause(&error));
    let scratch = tempfile::Builder::new().prefix("schist").tempdir().map_err(scratch_fault)?;
    let file = |name: &str| scratch.path().join(name);
    // The directive keeps the scratch folder's name out of the executable.
    fs::write(file("program.s"), format!("    .file \"program\"\n{assembly}")).map_err(scratch_fault)?;
    fs::write(file("runtime.o"), RUNTIME).map_err(scratch_fault)?;

    let compiler = env::var_os("CC").filter(|compiler| !compiler.is_empty()).unwrap_or_else(|| "cc".into());
    let mut command = c_compiler(&compiler);
    command.args([file("program.s"), file("runtime.o")]).arg("-o").arg(file("program"));
    command.args([
        if linking.is_static { "-static" } else { "-no-pie" },
        "-static-libgcc",
        "-Wl,--gc-sections,--as-needed",
        "-lm",
    ]);
    let name = compiler.display();
    let output = command.env("TMPDIR", scratch.path()).stdin(Stdio::null()).output().map_err(|error| {
        format!("cannot run `{name}`: {}\nSchist needs a C compiler to assemble and link; install gcc or clang, or set CC", cause(&error))
    })?;
    if !output.status.success() {
        let complaints = String::from_utf8_lossy(&output.stderr);
        let complaints = complaints.lines().take(20).fold(String::new(), |text, line| text + "\n" + line);
        return Err(format!(
            "`{name}` failed ({}); Schist needs gcc or clang for x86-64 Linux{complaints}",
            output.status
        ));
    }
    fs::read(file("program")).map_err(|error| format!("`{name}` made no executable: {}", cause(&error)))
}

/// As with make, `CC` may be a command with arguments.
fn c_compiler(compiler: &OsString) -> Command {
    let mut words =
        compiler.to_str().filter(|_| !Path::new(compiler).exists()).unwrap_or_default().split_whitespace();
    let mut command = words.next().map_or_else(|| Command::new(compiler), Command::new);
    command.args(words);
    command
}

/// Replaces `path` in one step, so that a failure leaves what was there.
pub fn install(path: &Path, bytes: &[u8], is_executable: bool) -> Result<(), String> {
    let write = || {
        // A device or a pipe is written to, not replaced; nor is a link.
        if fs::metadata(path).is_ok_and(|old| !old.is_file()) {
            return fs::write(path, bytes);
        }
        let target = fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
        let mode = fs::Permissions::from_mode(if is_executable { 0o777 } else { 0o666 });
        let folder = target.parent().unwrap_or(Path::new(""));
        // The library's own errors would name the temporary file.
        fs::metadata(folder.join("."))?;
        let mut file = tempfile::Builder::new().prefix(".schist").permissions(mode).tempfile_in(folder)?;
        file.write_all(bytes)?;
        Ok(file.into_temp_path().persist(&target)?)
    };
    write().map_err(|error| format!("cannot write {}: {}", path.display(), cause(&error)))
}
