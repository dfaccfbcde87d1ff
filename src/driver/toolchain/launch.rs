//! Replaces the compiler with the program that it has built, on Linux.
//!
//! The executable is a file with no name, so nothing is left to remove however the program ends. It
//! is in memory if the system allows that, and otherwise in the folder for scratch files.

use super::leftovers::{self, Leftover};
use crate::common::loader::cause;
use std::convert::Infallible;
use std::ffi::{CString, OsString, c_char};
use std::fs::{File, Permissions};
use std::io::{self, ErrorKind, Write};
use std::os::fd::{AsRawFd, FromRawFd};
use std::os::unix::ffi::OsStrExt;
use std::os::unix::fs::PermissionsExt;
use std::os::unix::process::CommandExt;
use std::process::Command;
use std::{env, ptr};

unsafe extern "C" {
    static mut environ: *const *const c_char;
}

/// Becomes the program, with `words` as its command line, so that its status and signals are simply
/// ours. Returns only to say why it could not start.
pub fn launch(executable: &[u8], words: &[OsString]) -> String {
    let Err(from_memory) = memory_file(executable).and_then(|file| execute(&file, words));
    let Err(from_folder) = scratch_file(executable).and_then(|file| execute(&file, words));
    let mut message = format!(
        "cannot start the program from memory ({}) or from {} ({})",
        cause(&from_memory),
        env::temp_dir().display(),
        cause(&from_folder)
    );
    if from_folder.kind() == ErrorKind::PermissionDenied {
        message += "\nthe folder may be mounted noexec; set TMPDIR to one where programs may run, \
            or build an executable with `schist FILE`";
    }
    message
}

fn memory_file(executable: &[u8]) -> io::Result<File> {
    // Under `vm.memfd_noexec=1` a file must ask to be executable. Linux 6.3 added the flag.
    for flags in [libc::MFD_CLOEXEC | libc::MFD_EXEC, libc::MFD_CLOEXEC] {
        // SAFETY: the name is a C string.
        let descriptor = unsafe { libc::memfd_create(c"schist".as_ptr(), flags) };
        if descriptor >= 0 {
            // SAFETY: a new descriptor has no other owner.
            let mut file = unsafe { File::from_raw_fd(descriptor) };
            file.write_all(executable)?;
            return Ok(file);
        }
    }
    Err(io::Error::last_os_error())
}

/// The result is open only for reading, because Linux will not execute a file that has a writer.
fn scratch_file(executable: &[u8]) -> io::Result<File> {
    let (_note, mut writer) = leftovers::noted(
        || tempfile::Builder::new().prefix("schist").tempfile(),
        |file| Leftover::File(file.path().to_owned()),
    )?;
    let file = writer.as_file_mut();
    file.write_all(executable)?;
    file.set_permissions(Permissions::from_mode(0o700))?;
    let reader = File::open(writer.path())?;
    writer.close()?;
    Ok(reader)
}

/// Goes by the file's path in `/proc`, or where that is not mounted, by its descriptor.
fn execute(file: &File, words: &[OsString]) -> io::Result<Infallible> {
    // This also gives the signals the state that a new program expects, for the second attempt too.
    let by_path = Command::new(format!("/proc/self/fd/{}", file.as_raw_fd()))
        .arg0(&words[0])
        .args(&words[1..])
        .exec();
    let mut strings = Vec::new();
    for word in words {
        strings.push(CString::new(word.as_bytes())?);
    }
    let mut arguments: Vec<*const c_char> = strings.iter().map(|word| word.as_ptr()).collect();
    arguments.push(ptr::null());
    // SAFETY: both lists are of C strings and end with a null. Nothing changes the environment.
    unsafe { libc::fexecve(file.as_raw_fd(), arguments.as_ptr(), environ) };
    if by_path.kind() == ErrorKind::NotFound {
        Err(io::Error::last_os_error())
    } else {
        Err(by_path)
    }
}
