//! Runs a command, and learns from the kernel what it cost.

use crate::Fallible;
use std::fs::File;
use std::io::{self, Read, Seek};
use std::os::unix::process::{CommandExt, ExitStatusExt};
use std::process::{Command, ExitStatus};
use std::time::Instant;

/// Stops a program that loops, so that the others get their turn.
const MOST_SECONDS: libc::rlim_t = 600;

pub struct Run {
    /// User and system time, with that of the command's own children.
    pub seconds: f64,
    /// By the clock on the wall.
    pub elapsed: f64,
    /// The peak of resident memory.
    pub megabytes: f64,
    pub stdout: String,
    pub stderr: String,
}

/// Runs `command`, which must succeed.
pub fn run(command: &mut Command) -> Fallible<Run> {
    let (stdout, stderr) = (tempfile::tempfile()?, tempfile::tempfile()?);
    command.stdout(stdout.try_clone()?).stderr(stderr.try_clone()?);
    // A child's peak memory counts the address space that it had before `exec`. Without a hook,
    // `spawn` lends it all of ours. With one it forks, and the child starts with only the pages
    // that we have written: fewer than an empty C program needs.
    // SAFETY: the hook makes one system call, and neither allocates nor locks.
    unsafe { command.pre_exec(limit_time) };
    let name = command.get_program().to_string_lossy().into_owned();
    let start = Instant::now();
    let (status, usage) =
        wait(command.spawn().map_err(|error| format!("cannot run {name}: {error}"))?.id())?;
    let elapsed = start.elapsed().as_secs_f64();
    let (stdout, stderr) = (contents(stdout)?, contents(stderr)?);
    if !status.success() {
        return Err(format!("{name} ended with {status}\n{}", stderr.trim_end()).into());
    }
    let seconds = |time: libc::timeval| time.tv_sec as f64 + time.tv_usec as f64 / 1e6;
    Ok(Run {
        seconds: seconds(usage.ru_utime) + seconds(usage.ru_stime),
        elapsed,
        megabytes: usage.ru_maxrss as f64 / 1024.0,
        stdout,
        stderr,
    })
}

impl Run {
    /// Checks that `other` printed the same, but for lines that contain one of `ignored`.
    pub fn agrees_with(&self, other: &Self, ignored: &[String]) -> Result<(), String> {
        let matters = |line: &&str| !ignored.iter().any(|text| line.contains(text));
        let [mut ours, mut theirs] = [self, other].map(|run| run.stdout.lines().filter(matters));
        loop {
            match (ours.next(), theirs.next()) {
                (None, None) => return Ok(()),
                (ours, theirs) if ours == theirs => {}
                (ours, theirs) => {
                    let [ours, theirs] =
                        [ours, theirs].map(|line| line.unwrap_or("(no more output)"));
                    return Err(format!("the outputs differ\n  {ours}\n  {theirs}"));
                }
            }
        }
    }
}

fn limit_time() -> io::Result<()> {
    let limit = libc::rlimit { rlim_cur: MOST_SECONDS, rlim_max: MOST_SECONDS };
    // SAFETY: the pointer is to a live `rlimit`. The call fails only if the limit is lower already.
    unsafe { libc::setrlimit(libc::RLIMIT_CPU, &limit) };
    Ok(())
}

fn wait(child: u32) -> io::Result<(ExitStatus, libc::rusage)> {
    let mut status = 0;
    // SAFETY: an `rusage` holds only integers.
    let mut usage: libc::rusage = unsafe { std::mem::zeroed() };
    // SAFETY: both pointers are to live values of the right types.
    if unsafe { libc::wait4(child as libc::pid_t, &mut status, 0, &mut usage) } < 0 {
        return Err(io::Error::last_os_error());
    }
    Ok((ExitStatus::from_raw(status), usage))
}

fn contents(mut file: File) -> io::Result<String> {
    let mut bytes = Vec::new();
    file.rewind()?;
    file.read_to_end(&mut bytes)?;
    Ok(String::from_utf8_lossy(&bytes).into_owned())
}
