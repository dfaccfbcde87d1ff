//! Runs a command that may hang, flood its output, or start others that do.

use crate::common::loader::cause;
use crate::common::syntax::source::MOST_SOURCE_BYTES;
use crate::driver::toolchain::leftovers::{self, Leftover};
use std::fmt;
use std::io::{self, Read, Seek, Write};
use std::process::{Child, Command, ExitStatus, Stdio};
use std::sync::mpsc::{self, Receiver};
use std::time::{Duration, Instant};

const MOST_OUTPUT_BYTES: usize = MOST_SOURCE_BYTES / 2;
/// The rest of what a command writes to standard error is dropped.
const MOST_ERROR_BYTES: u64 = 8 << 10;
const POLLING_INTERVAL: Duration = Duration::from_millis(2);
/// How long to wait for the pipes to close once the command has ended.
const GRACE: Duration = Duration::from_secs(5);

pub struct Finished {
    pub status: ExitStatus,
    pub output: Vec<u8>,
    pub errors: Vec<u8>,
}

pub enum Mishap {
    CannotStart(io::Error),
    TooSlow(Duration),
    Flooded,
}

/// Completes "the command ...".
impl fmt::Display for Mishap {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::CannotStart(error) => write!(out, "cannot be run: {}", cause(error)),
            Self::TooSlow(limit) => write!(
                out,
                "did not finish in {} s and was stopped (--time-limit allows more)",
                limit.as_secs()
            ),
            Self::Flooded => {
                write!(out, "printed more than {} MB and was stopped", MOST_OUTPUT_BYTES >> 20)
            }
        }
    }
}

/// Runs `command` on `input`. Whatever it has started is ended when it ends.
pub fn run(mut command: Command, input: &[u8], time_limit: Duration) -> Result<Finished, Mishap> {
    #[cfg(unix)]
    std::os::unix::process::CommandExt::process_group(&mut command, 0);
    let start = || {
        // A file, unlike a pipe, does not mind if the command reads none of it.
        let mut file = tempfile::tempfile()?;
        file.write_all(input)?;
        file.rewind()?;
        command.stdin(file).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn()
    };
    let (note, mut child) = leftovers::noted(start, |child| Leftover::Processes(child.id()))
        .map_err(Mishap::CannotStart)?;
    let output = gather(child.stdout.take(), MOST_OUTPUT_BYTES as u64 + 1, false);
    let errors = gather(child.stderr.take(), MOST_ERROR_BYTES, true);

    let (started, mut printed) = (Instant::now(), None);
    let floods = |printed: &Option<Vec<u8>>| {
        printed.as_ref().is_some_and(|bytes| bytes.len() > MOST_OUTPUT_BYTES)
    };
    let mut has_ended = || !matches!(child.try_wait(), Ok(None));
    while !has_ended() && !floods(&printed) && started.elapsed() < time_limit {
        std::thread::sleep(POLLING_INTERVAL);
        printed = printed.or_else(|| output.try_recv().ok());
    }
    let has_ended = has_ended();
    let status = end(&mut child).map_err(Mishap::CannotStart)?;
    drop(note);
    match printed.or_else(|| output.recv_timeout(GRACE).ok()) {
        printed if floods(&printed) => Err(Mishap::Flooded),
        Some(output) if has_ended => {
            Ok(Finished { status, output, errors: errors.recv_timeout(GRACE).unwrap_or_default() })
        }
        _ => Err(Mishap::TooSlow(time_limit)),
    }
}

/// Sends the first `most` bytes of `pipe`. With `drains`, it waits for the end and drops the
/// others.
fn gather(pipe: Option<impl Read + Send + 'static>, most: u64, drains: bool) -> Receiver<Vec<u8>> {
    let (sender, receiver) = mpsc::channel();
    std::thread::spawn(move || {
        let (mut pipe, mut bytes) = (pipe?, Vec::new());
        pipe.by_ref().take(most).read_to_end(&mut bytes).ok()?;
        if drains {
            io::copy(&mut pipe, &mut io::sink()).ok()?;
        }
        sender.send(bytes).ok()
    });
    receiver
}

/// Kills `child` and the rest of its process group, and gives its status.
pub fn end(child: &mut Child) -> io::Result<ExitStatus> {
    // SAFETY: the call touches no memory, and a group keeps its number while it has a member.
    #[cfg(unix)]
    unsafe {
        libc::killpg(child.id() as i32, libc::SIGKILL)
    };
    child.kill().and_then(|()| child.wait())
}
