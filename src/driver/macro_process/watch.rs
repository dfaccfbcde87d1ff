//! Starts the process that runs transformers, reads files for it, and stops it at its limits.
//!
//! It says which form it is working on by writing to a file, which costs it far less than a message
//! would. Each time that is looked at, the time since the last look is charged to the form. What a
//! macro makes has the span of its use, so an expansion that never ends must overdraw some form.

use super::{Limits, cache};
use crate::common::expander::Surroundings;
use crate::common::expander::wire::{self, Job, Message, Outcome, Progress, Wire};
use crate::common::loader::cause;
use crate::driver::toolchain::leftovers::{self, Leftover, Note};
use crate::languages::prelude::*;
use std::fs::File;
use std::io::{self, ErrorKind, Read, Seek, Write};
use std::os::fd::AsRawFd;
use std::os::unix::fs::FileExt;
use std::os::unix::net::UnixStream;
use std::os::unix::process::CommandExt;
use std::path::Path;
use std::process::{Child, Command, Stdio};
use std::time::{Duration, Instant};

const POLLING_INTERVAL: Duration = Duration::from_millis(10);
/// No more is charged at one look, so a compiler that was suspended does not blame a macro.
const LONGEST_CHARGE: Duration = Duration::from_millis(200);
const FAILURE_STATUS: i32 = 70;
/// The most that transformers may print.
const MOST_OUTPUT_BYTES: u64 = 64 << 20;

struct Process {
    child: Child,
    _note: Note,
    channel: UnixStream,
    /// What has been read from it, and is not yet a whole message.
    received: Vec<u8>,
    progress: File,
    /// Its standard output and error.
    output: File,
    latest: Progress,
    looked: Instant,
    charges: HashMap<Span, Duration>,
}

enum Mishap {
    Ended,
    TooSlow,
    TooLarge,
    Flooded,
}

pub fn run(
    job: &Job,
    span: Span,
    context: &mut Surroundings,
    limits: Limits,
) -> Result<Outcome, Diagnostic> {
    let mut process = Process::start(job, limits).map_err(|cause| {
        Diagnostic::error(span, format!("cannot run procedural macros: {cause}"))
    })?;
    let mut outcome = process.serve(job, context, limits);
    let status = process.end();
    let span = process.read_progress().map_or(span, |progress| progress.span);
    let fault = |what: String| Diagnostic::error(span, format!("expanding this {what}"));
    let mut output = process.output();
    // The process itself fails only for want of memory, and its report is about the wrong program.
    if matches!(outcome, Err(Mishap::Ended)) && status == Some(FAILURE_STATUS) {
        output.truncate(output.windows(7).rposition(|it| it == b"error: ").unwrap_or(output.len()));
        outcome = Err(Mishap::TooLarge);
    }
    // What transformers print goes with the messages, since standard output may be a dump.
    if !matches!(outcome, Err(Mishap::Flooded)) {
        _ = io::stderr().write_all(&output);
    }
    outcome.map_err(|mishap| match mishap {
        Mishap::TooSlow => fault(format!(
            "took more than the limit of {} s, and was stopped",
            limits.time.as_secs()
        ))
        .hint("if the macro does end, --macro-time allows more"),
        Mishap::TooLarge => {
            fault(format!("took more than the limit of {} MB, and was stopped", limits.megabytes))
                .hint("if the macro does end, --macro-memory allows more")
        }
        Mishap::Flooded => {
            fault(format!("printed more than {} MB, and was stopped", MOST_OUTPUT_BYTES >> 20))
        }
        Mishap::Ended => fault("ended the process that runs transformers".to_owned())
            .hint("a transformer must not call `emergency-exit`"),
    })
}

impl Process {
    fn start(job: &Job, limits: Limits) -> Result<Self, String> {
        let prepare = || {
            let (channel, theirs) = UnixStream::pair()?;
            channel.set_read_timeout(Some(POLLING_INTERVAL))?;
            Ok((channel, theirs, tempfile::tempfile()?, tempfile::tempfile()?))
        };
        let (channel, theirs, progress, output) =
            prepare().map_err(|error: io::Error| cause(&error))?;
        let descriptors = [theirs.as_raw_fd(), progress.as_raw_fd()];
        let (_note, child) = cache::start(|path| {
            let mut command = command(path, descriptors, limits);
            // `library-directories` starts from this.
            let folders = job
                .folders
                .iter()
                .map(|it| if it.as_os_str().is_empty() { Path::new(".") } else { it });
            if let Ok(folders) = std::env::join_paths(folders.chain([Path::new(".")])) {
                command.env("CHEZSCHEMELIBDIRS", folders);
            }
            command.stdin(Stdio::null()).stdout(output.try_clone()?).stderr(output.try_clone()?);
            leftovers::noted(|| command.spawn(), |child| Leftover::Processes(child.id()))
        })?;
        Ok(Self {
            child,
            _note,
            channel,
            received: Vec::new(),
            progress,
            output,
            latest: Progress::default(),
            looked: Instant::now(),
            charges: HashMap::default(),
        })
    }

    fn serve(
        &mut self,
        job: &Job,
        context: &mut Surroundings,
        limits: Limits,
    ) -> Result<Outcome, Mishap> {
        self.send(job)?;
        loop {
            match self.receive(limits)? {
                Message::Exists(path) => self.send(&context.loader.exists(&path))?,
                Message::Read(path) => self.send(&context.loader.read(&path))?,
                Message::Files(files) => {
                    for file in files {
                        file.add_to(context.sources);
                    }
                }
                Message::Done(outcome) => return Ok(outcome),
            }
        }
    }

    fn send(&mut self, value: &impl Wire) -> Result<(), Mishap> {
        self.channel.write_all(&wire::encode(value)).map_err(|_| Mishap::Ended)
    }

    fn receive(&mut self, limits: Limits) -> Result<Message, Mishap> {
        let mut buffer = [0; 1 << 16];
        loop {
            if let Some(length) =
                wire::length(&self.received).filter(|&it| it <= self.received.len())
            {
                let message = wire::decode(&self.received[..length]);
                self.received.drain(..length);
                return message.ok_or(Mishap::Ended);
            }
            match self.channel.read(&mut buffer).map_err(|error| error.kind()) {
                Ok(count @ 1..) => self.received.extend(&buffer[..count]),
                Err(ErrorKind::WouldBlock | ErrorKind::TimedOut | ErrorKind::Interrupted) => {}
                _ => return Err(Mishap::Ended),
            }
            if self.looked.elapsed() >= POLLING_INTERVAL {
                self.check(limits)?;
            }
        }
    }

    fn check(&mut self, limits: Limits) -> Result<(), Mishap> {
        let elapsed = std::mem::replace(&mut self.looked, Instant::now()).elapsed();
        let progress = self.read_progress().unwrap_or_default();
        if std::mem::replace(&mut self.latest, progress) != progress || progress.is_running {
            let charge = self.charges.entry(progress.span).or_default();
            *charge += elapsed.min(LONGEST_CHARGE);
            if *charge > limits.time {
                return Err(Mishap::TooSlow);
            }
        }
        if self.resident_bytes().is_some_and(|bytes| bytes >> 20 > limits.megabytes) {
            return Err(Mishap::TooLarge);
        }
        match self.output.metadata().is_ok_and(|file| file.len() > MOST_OUTPUT_BYTES) {
            true => Err(Mishap::Flooded),
            false => Ok(()),
        }
    }

    fn read_progress(&self) -> Option<Progress> {
        let mut bytes = [0; 64];
        let count = self.progress.read_at(&mut bytes, 0).ok()?;
        wire::decode(&bytes[..count])
    }

    fn resident_bytes(&self) -> Option<u64> {
        const PAGE_BYTES: u64 = 4096;
        let sizes = std::fs::read_to_string(format!("/proc/{}/statm", self.child.id())).ok()?;
        Some(sizes.split(' ').nth(1)?.parse::<u64>().ok()? * PAGE_BYTES)
    }

    /// Kills it, and whatever it has started. Gives its status, if it had ended by itself.
    fn end(&mut self) -> Option<i32> {
        crate::driver::subprocess::end(&mut self.child).ok()?.code()
    }

    fn output(&mut self) -> Vec<u8> {
        let mut bytes = Vec::new();
        if self.output.rewind().is_ok() {
            _ = (&self.output).take(MOST_OUTPUT_BYTES).read_to_end(&mut bytes);
        }
        bytes
    }
}

fn command(path: &Path, descriptors: [i32; 2], limits: Limits) -> Command {
    let mut command = Command::new(path);
    // The user's settings are for the user's program. These only catch one vast request.
    let backstop = format!("{}M", 2 * limits.megabytes);
    command
        .arg0("schist macros")
        .process_group(0)
        .env(wire::DESCRIPTORS, format!("{},{}", descriptors[0], descriptors[1]))
        .envs([("SCHIST_HEAP_LIMIT", &backstop), ("SCHIST_STACK_LIMIT", &backstop)])
        .env_remove("SCHIST_GC_STRESS");
    // SAFETY: these calls may be made between `fork` and `exec`.
    unsafe {
        command.pre_exec(move || {
            libc::prctl(libc::PR_SET_PDEATHSIG, libc::SIGKILL);
            for descriptor in descriptors {
                libc::fcntl(descriptor, libc::F_SETFD, 0);
            }
            Ok(())
        })
    };
    command
}
