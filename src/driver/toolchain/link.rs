//! Links executables, on Linux.

use super::assembler::assemble;
use super::c_compiler::{CCompiler, finish};
use super::leftovers::{self, Leftover};
use super::linking::{Linking, WRONG_HOST};
use crate::common::loader::cause;
use crate::languages::machine::NEEDS_EXPANDER;
use std::path::Path;
use std::{env, fs, io};

/// Empty unless the processor is an x86-64.
static RUNTIME: &[u8] = include_bytes!(concat!(env!("OUT_DIR"), "/runtime.o"));
static RUNTIME_WITH_EXPANDER: &[u8] = include_bytes!(concat!(env!("OUT_DIR"), "/with_expander.o"));
/// How far into the assembly it may say which of those it needs.
const HEADER_LINES: usize = 4;
const MOST_COMPLAINTS: usize = 20;

/// The bytes of the executable. Fails with a whole message.
pub fn link(assembly: &str, linking: Linking) -> Result<Vec<u8>, String> {
    if RUNTIME.is_empty() {
        return Err(WRONG_HOST.to_owned());
    }
    let (_note, scratch) = leftovers::noted(
        || tempfile::Builder::new().prefix("schist").tempdir(),
        |scratch| Leftover::Folder(scratch.path().to_owned()),
    )
    .map_err(scratch_fault)?;
    let scratch = scratch.path();
    let (name, contents) = match assemble(assembly) {
        Some(object) => ("program.o", object),
        // The directive keeps the scratch folder's name out of the executable.
        None => ("program.s", format!("    .file \"program\"\n{assembly}").into_bytes()),
    };
    let program = scratch.join(name);
    fs::write(&program, contents).map_err(scratch_fault)?;
    let mut header = assembly.split_inclusive('\n').take(HEADER_LINES);
    let runtime =
        if header.any(|line| line == NEEDS_EXPANDER) { RUNTIME_WITH_EXPANDER } else { RUNTIME };
    fs::write(scratch.join("runtime.o"), runtime).map_err(scratch_fault)?;

    let compiler = CCompiler::chosen();
    let linked = link_in(scratch, &program, &compiler, linking);
    // The runtime is compiled against glibc, so even a link with musl that succeeds is unsound.
    // Asking the compiler takes time, which an ordinary build is spared.
    if !linked.as_deref().is_ok_and(is_plainly_for_glibc) && compiler.targets_musl(scratch) {
        return Err(format!(
            "`{}` targets musl, which Schist does not support\n\
             set CC to a gcc or clang for glibc; with --static, the executable runs on musl \
             systems too",
            compiler.name().display()
        ));
    }
    linked
}

/// Whether there is a C compiler, and a runtime for it to link.
pub fn can_link() -> bool {
    !RUNTIME.is_empty() && finish(CCompiler::chosen().command().arg("--version")).is_ok()
}

fn scratch_fault(error: io::Error) -> String {
    format!(
        "cannot write to {}: {}; TMPDIR chooses the folder for scratch files",
        env::temp_dir().display(),
        cause(&error)
    )
}

/// Links `program` with the runtime that is in `scratch`.
fn link_in(
    scratch: &Path,
    program: &Path,
    compiler: &CCompiler,
    linking: Linking,
) -> Result<Vec<u8>, String> {
    let (mode, library) = if linking.is_static {
        ("-static", "the static C library")
    } else {
        ("-no-pie", "the C library")
    };
    let mut command = compiler.command();
    command
        .args([program, &scratch.join("runtime.o")])
        .arg("-o")
        .arg(scratch.join("program"))
        .args([mode, "-static-libgcc", "-Wl,--gc-sections,--as-needed,--discard-locals", "-lm"])
        .env("TMPDIR", scratch);
    let name = compiler.name().display();
    let output = finish(&mut command).map_err(|error| {
        let need =
            "Schist needs a C compiler to assemble and link; install gcc or clang, or set CC";
        format!("cannot run `{name}`: {}\n{need}", cause(&error))
    })?;
    if !output.status.success() {
        let mut message = format!(
            "`{name}` failed ({}); Schist needs gcc or clang for x86-64 Linux, and {library}",
            output.status
        );
        let complaints = String::from_utf8_lossy(&output.stderr);
        for line in complaints.lines().take(MOST_COMPLAINTS) {
            message += "\n";
            message += line;
        }
        return Err(message);
    }
    fs::read(scratch.join("program"))
        .map_err(|error| format!("`{name}` made no executable: {}", cause(&error)))
}

/// Whether `executable` has the note that glibc's start-up code adds, and does not ask for musl's
/// loader. A linker puts both just after the headers.
fn is_plainly_for_glibc(executable: &[u8]) -> bool {
    const PAGE: usize = 4096;
    /// The sizes of the note's name and contents, its type (`NT_GNU_ABI_TAG`), and the name.
    const GLIBC_NOTE: &[u8] = b"\x04\0\0\0\x10\0\0\0\x01\0\0\0GNU\0";
    let first_page = &executable[..executable.len().min(PAGE)];
    let has = |bytes: &[u8]| first_page.windows(bytes.len()).any(|there| there == bytes);
    has(GLIBC_NOTE) && !has(b"/ld-musl-")
}
