//! Ctrl-C, and entries from a terminal that does its own editing, as Emacs does.

use crate::cli::output::print;
use schist::common::syntax::reader::entry::Entry;
use std::fs::File;
use std::io::{self, ErrorKind, Read};
use std::os::fd::{AsFd, AsRawFd, IntoRawFd};
use std::os::unix::net::UnixStream;
use std::sync::atomic::{AtomicI32, Ordering::SeqCst};

/// The process that runs the forms.
static EVALUATOR: AtomicI32 = AtomicI32::new(0);
/// Gets a byte for each Ctrl-C. Any thread may get the signal, so that cannot end a read by itself.
static BELL: AtomicI32 = AtomicI32::new(-1);

pub struct Keyboard {
    /// It has no buffer, since the lines after an entry may be for the program to read.
    input: File,
    bell: UnixStream,
}

impl Keyboard {
    /// From now on Ctrl-C does not end this process.
    pub fn new(evaluator: u32) -> io::Result<Self> {
        let (bell, clapper) = UnixStream::pair()?;
        bell.set_nonblocking(true)?;
        clapper.set_nonblocking(true)?;
        EVALUATOR.store(evaluator as i32, SeqCst);
        BELL.store(clapper.into_raw_fd(), SeqCst);
        // SAFETY: a zeroed `sigaction` has an empty mask, and the handler takes what the kernel passes.
        unsafe {
            let mut action: libc::sigaction = std::mem::zeroed();
            action.sa_sigaction = on_interrupt as *const () as usize;
            action.sa_flags = libc::SA_SIGINFO | libc::SA_RESTART;
            libc::sigaction(libc::SIGINT, &action, std::ptr::null_mut());
        }
        Ok(Self { input: io::stdin().as_fd().try_clone_to_owned()?.into(), bell })
    }

    /// The next entry, or nothing at the end of input. Ctrl-C starts the entry again.
    pub fn read(&mut self) -> Option<String> {
        self.has_rung();
        print("> ").ok()?;
        let (mut entry, mut line) = (Vec::new(), [0; 4096]);
        loop {
            self.wait();
            if self.has_rung() {
                entry.clear();
                print("\n> ").ok()?;
                continue;
            }
            match self.input.read(&mut line) {
                Ok(0) if entry.is_empty() => return print("\n").ok().and(None),
                Ok(0) => break,
                Ok(count) => entry.extend(&line[..count]),
                Err(error) if error.kind() == ErrorKind::WouldBlock => {}
                Err(_) => return None,
            }
            if entry.ends_with(b"\n") && !Entry::of(&String::from_utf8_lossy(&entry)).is_unfinished
            {
                break;
            }
        }
        Some(String::from_utf8_lossy(&entry).into_owned())
    }

    /// Whether there has been a Ctrl-C since this was last asked.
    fn has_rung(&mut self) -> bool {
        let mut rings = Vec::new();
        _ = self.bell.read_to_end(&mut rings);
        !rings.is_empty()
    }

    /// Waits for a line or for Ctrl-C.
    fn wait(&self) {
        let mut requests = [self.input.as_raw_fd(), self.bell.as_raw_fd()].map(|fd| libc::pollfd {
            fd,
            events: libc::POLLIN,
            revents: 0,
        });
        // SAFETY: the count is the array's length.
        while unsafe { libc::poll(requests.as_mut_ptr(), requests.len() as _, -1) } < 0 {}
    }
}

extern "C" fn on_interrupt(signal: i32, details: &libc::siginfo_t) {
    // SAFETY: a handler may make both calls, and the first reads only its one byte.
    unsafe {
        libc::write(BELL.load(SeqCst), b"!".as_ptr().cast(), 1);
        // The terminal signals both processes, but `kill` may know only of this one.
        if details.si_code != libc::SI_KERNEL {
            libc::kill(EVALUATOR.load(SeqCst), signal);
        }
    }
}
