//! Running a shell command.
//!
//! The standard library's `Command` would add tens of kilobytes to every executable. These
//! functions are inlined into their services, which only a program that uses them has.

use crate::interrupts;
use std::ffi::CStr;
use std::io::{self, ErrorKind};
use std::mem::MaybeUninit;
use std::os::fd::RawFd;
use std::ptr::{null, null_mut};

pub type Child = libc::pid_t;

unsafe extern "C" {
    static environ: *const *mut libc::c_char;
}

/// Starts the shell on `command`, with `streams` as its first descriptors and ours for the rest.
/// It has no signal blocked, and a broken pipe ends it. It does not copy our memory.
#[inline(always)]
pub fn start(command: &CStr, streams: &[RawFd]) -> io::Result<Child> {
    keep_statuses();
    let arguments = [c"sh".as_ptr(), c"-c".as_ptr(), command.as_ptr(), null()];
    let (mut actions, mut attributes) = (MaybeUninit::uninit(), MaybeUninit::uninit());
    let (actions, attributes) = (actions.as_mut_ptr(), attributes.as_mut_ptr());
    let (mut signals, mut child) = (MaybeUninit::uninit(), 0);
    let flags = libc::POSIX_SPAWN_SETSIGMASK | libc::POSIX_SPAWN_SETSIGDEF;
    // SAFETY: each structure is initialised before its use, and destroyed after its last. The
    // arguments and the environment are arrays of C strings that end with a null pointer.
    let code = unsafe {
        libc::posix_spawn_file_actions_init(actions);
        libc::posix_spawnattr_init(attributes);
        libc::sigemptyset(signals.as_mut_ptr());
        libc::posix_spawnattr_setsigmask(attributes, signals.as_ptr());
        libc::sigaddset(signals.as_mut_ptr(), libc::SIGPIPE);
        libc::posix_spawnattr_setsigdefault(attributes, signals.as_ptr());
        let mut code = libc::posix_spawnattr_setflags(attributes, flags as _);
        for (number, &stream) in (0..).zip(streams) {
            code = code.max(libc::posix_spawn_file_actions_adddup2(actions, stream, number));
        }
        if code == 0 {
            let (shell, arguments) = (c"/bin/sh".as_ptr(), arguments.as_ptr().cast());
            code = libc::posix_spawn(&mut child, shell, actions, attributes, arguments, environ);
        }
        libc::posix_spawnattr_destroy(attributes);
        libc::posix_spawn_file_actions_destroy(actions);
        code
    };
    match code {
        0 => Ok(child),
        _ => Err(io::Error::from_raw_os_error(code)),
    }
}

/// The exit status of `child`, or minus the number of the signal that ended it. An interrupt ends
/// the wait.
#[inline(always)]
pub fn wait(child: Child) -> io::Result<i32> {
    let mut status = 0;
    loop {
        if interrupts::is_pending() {
            return Err(ErrorKind::Interrupted.into());
        }
        // SAFETY: the call writes only the status.
        if unsafe { libc::waitpid(child, &mut status, 0) } >= 0 {
            break;
        }
        let error = io::Error::last_os_error();
        if error.kind() != ErrorKind::Interrupted {
            return Err(error);
        }
    }
    Ok(if libc::WIFSIGNALED(status) { -libc::WTERMSIG(status) } else { libc::WEXITSTATUS(status) })
}

/// Lets the system forget `child` if that has ended, and says whether it is still running.
#[inline(always)]
pub fn is_running(child: Child) -> bool {
    // SAFETY: the status may be null.
    unsafe { libc::waitpid(child, null_mut(), libc::WNOHANG) == 0 }
}

/// A parent may have left `SIGCHLD` ignored, and then the system would keep no child's status.
#[inline(always)]
fn keep_statuses() {
    // SAFETY: a zeroed `sigaction` is valid, the first call only fills it in, and the second
    // installs no handler.
    unsafe {
        let mut action: libc::sigaction = std::mem::zeroed();
        libc::sigaction(libc::SIGCHLD, null(), &mut action);
        if action.sa_sigaction == libc::SIG_IGN {
            libc::signal(libc::SIGCHLD, libc::SIG_DFL);
        }
    }
}
