//! Programs whose input arrives while they run, from a pipe or a terminal.

use super::{Folder, tests};
use crate::support::{Outcome, same};
use libtest_mimic::Failed;
use std::fs::File;
use std::io::{self, Read, Write};
use std::os::fd::{AsRawFd, FromRawFd, OwnedFd};
use std::os::unix::process::CommandExt;
use std::process::{Child, Command};
use std::{mem, ptr};

tests![
    ready_means_that_a_read_will_not_wait,
    prompts_come_before_waits,
    a_line_ends_at_its_carriage_return,
    terminals_carry_long_lines,
];

/// Only a program that is stuck takes this long, and then the test fails instead of hanging.
const PATIENCE_MILLISECONDS: i32 = 120_000;

/// A running program, with the other ends of its standard input and output.
pub struct Dialogue {
    child: Child,
    to: File,
    from: File,
}

impl Dialogue {
    fn on_pipes(folder: &Folder, program: &str) -> Result<Self, Failed> {
        let ((input, to), (from, output)) = (io::pipe()?, io::pipe()?);
        Ok(Self {
            child: start(folder, program, input.into(), output.into())?,
            to: OwnedFd::from(to).into(),
            from: OwnedFd::from(from).into(),
        })
    }

    fn on_terminal(folder: &Folder, program: &str) -> Result<Self, Failed> {
        let (ours, theirs) = terminal(true)?;
        Ok(Self {
            child: start(folder, program, theirs.try_clone()?, theirs)?,
            to: ours.try_clone()?.into(),
            from: ours.into(),
        })
    }

    /// Runs `command` as a shell would at a terminal, where Ctrl-C is a signal.
    pub fn at_a_screen(mut command: Command) -> Result<Self, Failed> {
        let (ours, theirs) = terminal(false)?;
        command.stdin(theirs.try_clone()?).stdout(theirs.try_clone()?).stderr(theirs);
        // SAFETY: both calls may be made between `fork` and `exec`.
        unsafe {
            command.pre_exec(|| {
                libc::setsid();
                libc::ioctl(0, libc::TIOCSCTTY, 0);
                Ok(())
            })
        };
        Ok(Self { child: command.spawn()?, to: ours.try_clone()?.into(), from: ours.into() })
    }

    pub fn say(&mut self, typed: &str) -> Outcome {
        Ok(self.to.write_all(typed.as_bytes())?)
    }

    /// Reads as far as `phrase`.
    pub fn wait_for(&mut self, phrase: &str) -> Outcome {
        let (mut heard, mut byte) = (Vec::new(), [0]);
        while !heard.ends_with(phrase.as_bytes()) {
            if !self.has_spoken() || self.from.read_exact(&mut byte).is_err() {
                return Err(
                    format!("no {phrase:?} in {:?}", String::from_utf8_lossy(&heard)).into()
                );
            }
            heard.extend(byte);
        }
        Ok(())
    }

    fn hear(&mut self, expected: &str) -> Outcome {
        let mut heard = vec![0; expected.len()];
        let mut length = 0;
        while length < heard.len() && self.has_spoken() {
            match self.from.read(&mut heard[length..])? {
                0 => break,
                count => length += count,
            }
        }
        let heard = String::from_utf8_lossy(&heard[..length]);
        same("the output", expected, &heard)
    }

    fn has_spoken(&self) -> bool {
        let mut request =
            libc::pollfd { fd: self.from.as_raw_fd(), events: libc::POLLIN, revents: 0 };
        // SAFETY: there is one request, as the count says.
        unsafe { libc::poll(&mut request, 1, PATIENCE_MILLISECONDS) > 0 }
    }

    fn exchange(&mut self, said: &[u8], answer: &str) -> Outcome {
        self.to.write_all(said)?;
        self.hear(answer)
    }
}

impl Drop for Dialogue {
    fn drop(&mut self) {
        _ = self.child.kill();
        _ = self.child.wait();
    }
}

fn start(folder: &Folder, program: &str, input: OwnedFd, output: OwnedFd) -> Result<Child, Failed> {
    folder.write("talk.scm", program);
    folder.prints("schist talk.scm", "")?;
    let mut shell = folder.shell("exec ./talk");
    Ok(shell.stdin(input).stdout(output).spawn()?)
}

/// Both ends of a terminal. One that `is_raw` passes bytes on as they are, in lines of any length.
fn terminal(is_raw: bool) -> io::Result<(OwnedFd, OwnedFd)> {
    let (mut ours, mut theirs) = (0, 0);
    // SAFETY: all zeros is a valid `termios`, the null arguments are optional, and the two new
    // descriptors have no other owner.
    unsafe {
        if libc::openpty(&mut ours, &mut theirs, ptr::null_mut(), ptr::null(), ptr::null()) != 0 {
            return Err(io::Error::last_os_error());
        }
        let mut modes: libc::termios = mem::zeroed();
        libc::tcgetattr(theirs, &mut modes);
        if is_raw {
            libc::cfmakeraw(&mut modes);
        }
        libc::tcsetattr(theirs, libc::TCSANOW, &modes);
        Ok((OwnedFd::from_raw_fd(ours), OwnedFd::from_raw_fd(theirs)))
    }
}

fn ready_means_that_a_read_will_not_wait(folder: &Folder) -> Outcome {
    let program = "(let loop ()
                     (read-char)
                     (write (list (u8-ready?) (char-ready?)))
                     (write (char->integer (peek-char)))
                     (read-char)
                     (loop))";
    let mut dialogue = Dialogue::on_pipes(folder, program)?;
    dialogue.exchange(b".", "(#f #f)")?;
    dialogue.exchange(b"a", "97")?;
    dialogue.exchange(b".\xCE", "(#t #f)")?;
    dialogue.exchange(b"\xBB", "955")?;
    dialogue.exchange(b".\xF0\x9F\x98", "(#t #f)")?;
    dialogue.exchange(b"\x80", "128512")?;
    dialogue.exchange(b".\xCE\xBB", "(#t #t)955")?;
    // No later byte could make a character of these.
    dialogue.exchange(b".\xFF", "(#t #t)65533")?;
    dialogue.exchange(b".\xE2\x82.", "(#t #t)65533(#f #f)")
}

fn prompts_come_before_waits(folder: &Folder) -> Outcome {
    let program = r#"(define (poll ready?) (unless (ready?) (poll ready?)))
                     (display "char? ") (poll char-ready?) (write (read-char))
                     (display "byte? ") (poll u8-ready?) (write (read-u8))
                     (display "peek? ") (peek-char) (write (read-char))
                     (display "named? ") (write (read-char (open-input-file "/dev/stdin")))"#;
    let mut dialogue = Dialogue::on_pipes(folder, program)?;
    dialogue.hear("char? ")?;
    dialogue.exchange(b"a", "#\\abyte? ")?;
    dialogue.exchange(b"b", "98peek? ")?;
    dialogue.exchange(b"c", "#\\cnamed? ")?;
    dialogue.exchange(b"d", "#\\d")
}

fn a_line_ends_at_its_carriage_return(folder: &Folder) -> Outcome {
    let program = "(write (read-line)) (write (read-line)) (write (read-line)) (write (read-line))
                   (write (read-char)) (write (read-line)) (write (read-u8))";
    let mut dialogue = Dialogue::on_pipes(folder, program)?;
    dialogue.exchange(b"one\r", "\"one\"")?;
    dialogue.exchange(b"\ntwo\r", "\"two\"")?;
    dialogue.exchange(b"\r", "\"\"")?;
    dialogue.exchange(b"\n\r", "\"\"")?;
    dialogue.exchange(b"\n\nthree\r", "#\\newline\"three\"")?;
    dialogue.exchange(b"\nx", "120")?;

    // An LF that is only the rest of a line's end is nothing to read.
    let program = r#"(write (read-line)) (flush-output-port)
                     (read-char (open-input-file "gate"))
                     (write (list (u8-ready?) (char-ready?)))"#;
    folder.prints("mkfifo gate", "")?;
    let mut dialogue = Dialogue::on_pipes(folder, program)?;
    dialogue.exchange(b"one\r", "\"one\"")?;
    dialogue.to.write_all(b"\n")?;
    folder.write("gate", ".");
    dialogue.hear("(#f #f)")
}

/// The program never waits for input after the newline, so only that can have flushed the line.
fn terminals_carry_long_lines(folder: &Folder) -> Outcome {
    let program = "(string-for-each write-char (read-line)) (newline) (let spin () (spin))";
    let line = "0123456789".repeat(100_000) + "\n";
    Dialogue::on_terminal(folder, program)?.exchange(line.as_bytes(), &line)
}
