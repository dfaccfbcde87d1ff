//! The REPL's side of `schist repl`: the channel to that command, and checkpoints.
//!
//! Neither Ctrl-C nor running out of stack or heap can be caught, since they come at any
//! instruction. So before each form the process forks, and the copy waits. If the form ends the
//! process without meaning to, the copy carries on in its place, with every earlier definition.

use crate::common::expander::wire;
use crate::fatal;
use crate::global::{Global, global};
use std::fs::File;
use std::io::Write;
use std::mem::ManuallyDrop;
use std::os::fd::FromRawFd;
use std::path::PathBuf;

/// The process of the waiting copy, and the end of the pipe that it waits to see closed.
static COPY: Global<Option<(libc::pid_t, i32)>> = global(None);

/// Where the REPL looks for libraries. Any other program has only those that it was compiled with.
pub fn library_folders() -> Option<Vec<PathBuf>> {
    channel()?;
    Some(std::env::split_paths(&std::env::var_os("SCHIST_REPL_FOLDERS")?).collect())
}

fn channel() -> Option<ManuallyDrop<File>> {
    let descriptor = std::env::var("SCHIST_REPL_CHANNEL").ok()?.parse().ok()?;
    // SAFETY: `schist repl` has opened it for this process, and it is never closed here.
    Some(ManuallyDrop::new(unsafe { File::from_raw_fd(descriptor) }))
}

/// Sends `request` to `schist repl`, and gives its answer.
pub fn ask(request: &str) -> Option<String> {
    let mut channel = channel()?;
    channel.write_all(&wire::encode(&request)).ok()?;
    wire::receive(&*channel)
}

/// Leaves a copy waiting. Gives `true` at once, and later `false` in the copy if it has to take
/// over.
pub fn checkpoint() -> bool {
    static IS_REGISTERED: Global<bool> = global(false);
    dismiss();
    let mut ends = [0; 2];
    // SAFETY: the process has one thread, so the copy is whole. The descriptors are this
    // function's.
    unsafe {
        if !IS_REGISTERED.replace(true) {
            libc::atexit(at_exit);
        }
        if channel().is_none() || libc::pipe2(ends.as_mut_ptr(), libc::O_CLOEXEC) != 0 {
            return true;
        }
        let copy = libc::fork();
        let [listening, held] = ends;
        libc::close(if copy == 0 { held } else { listening });
        if copy == 0 {
            while libc::read(listening, ends.as_mut_ptr().cast(), 1) < 0 {}
            libc::close(listening);
            return false;
        }
        if copy < 0 {
            libc::close(held);
        } else {
            COPY.set(Some((copy, held)));
        }
        libc::signal(libc::SIGINT, libc::SIG_DFL);
    }
    true
}

/// Ends the waiting copy, if there is one. Until the next checkpoint, Ctrl-C does nothing.
pub fn dismiss() {
    let Some((copy, held)) = COPY.take() else { return };
    // SAFETY: the process is this one's child, and the descriptor is its own.
    unsafe {
        libc::signal(libc::SIGINT, libc::SIG_IGN);
        libc::kill(copy, libc::SIGKILL);
        libc::waitpid(copy, std::ptr::null_mut(), 0);
        libc::close(held);
    }
}

extern "C" fn at_exit() {
    if !fatal::has_failed() {
        dismiss();
    }
}
