//! Clears away scratch files and child processes when a signal ends the compiler.
//!
//! A signal handler may do almost nothing, so it only wakes a thread, which tidies up and then lets
//! the signal have its usual effect.

use std::io;
use std::path::PathBuf;
use std::sync::{Mutex, MutexGuard, PoisonError};

/// Something that must not outlast the compiler.
#[derive(Clone, PartialEq)]
pub enum Leftover {
    File(PathBuf),
    Folder(PathBuf),
    /// A process group, by its number.
    Processes(u32),
}

/// The thread that tidies up never unlocks this, so no other can make more, or report the damage.
static LEFTOVERS: Mutex<Vec<Leftover>> = Mutex::new(Vec::new());

fn leftovers() -> MutexGuard<'static, Vec<Leftover>> {
    LEFTOVERS.lock().unwrap_or_else(PoisonError::into_inner)
}

/// While this lives, an interruption clears its leftover away.
pub struct Note(Leftover);

impl Drop for Note {
    fn drop(&mut self) {
        leftovers().retain(|leftover| *leftover != self.0);
    }
}

/// Makes something and takes note of it, with no moment between the two for an interruption.
pub fn noted<T>(
    make: impl FnOnce() -> io::Result<T>,
    describe: impl FnOnce(&T) -> Leftover,
) -> io::Result<(Note, T)> {
    #[cfg(unix)]
    signals::watch();
    let mut leftovers = leftovers();
    let made = make()?;
    let leftover = describe(&made);
    leftovers.push(leftover.clone());
    Ok((Note(leftover), made))
}

#[cfg(unix)]
mod signals {
    use super::{Leftover, leftovers};
    use std::io::{self, Read};
    use std::os::fd::IntoRawFd;
    use std::sync::Once;
    use std::sync::atomic::{AtomicI32, Ordering};
    use std::{fs, mem, ptr, thread};

    const INTERRUPTIONS: [i32; 4] = [libc::SIGINT, libc::SIGTERM, libc::SIGHUP, libc::SIGQUIT];
    /// A process that is being killed may still add a file to a folder that is being emptied.
    const REMOVAL_ATTEMPTS: usize = 10;

    /// The pipe that wakes the thread.
    static ALARM: AtomicI32 = AtomicI32::new(-1);

    /// If the system refuses a pipe or a thread, the signals keep their usual effect.
    pub fn watch() {
        static ONCE: Once = Once::new();
        ONCE.call_once(|| drop(start_watching()));
    }

    fn start_watching() -> io::Result<()> {
        let (mut reader, writer) = io::pipe()?;
        ALARM.store(writer.into_raw_fd(), Ordering::SeqCst);
        thread::Builder::new().spawn(move || {
            let mut signal = [0];
            if reader.read_exact(&mut signal).is_ok() {
                tidy_up_and_die(signal[0].into());
            }
        })?;
        for signal in INTERRUPTIONS {
            // SAFETY: all zeros is a valid `sigaction`, and the handler makes only a signal-safe
            // call.
            unsafe {
                let mut action: libc::sigaction = mem::zeroed();
                // `nohup` and its kin ask for a signal to be ignored.
                if libc::sigaction(signal, ptr::null(), &mut action) == 0
                    && action.sa_sigaction == libc::SIG_DFL
                {
                    action.sa_sigaction = on_signal as *const () as usize;
                    action.sa_flags = libc::SA_RESTART;
                    libc::sigaction(signal, &action, ptr::null_mut());
                }
            }
        }
        Ok(())
    }

    extern "C" fn on_signal(signal: i32) {
        // SAFETY: the buffer has the one byte. The pipe has room, so `errno` is not disturbed.
        unsafe { libc::write(ALARM.load(Ordering::SeqCst), [signal as u8].as_ptr().cast(), 1) };
    }

    fn tidy_up_and_die(signal: i32) {
        let leftovers = leftovers();
        // Newest first: a process is ended before the folder that it works in is removed.
        for leftover in leftovers.iter().rev() {
            match leftover {
                Leftover::File(path) => drop(fs::remove_file(path)),
                Leftover::Folder(path) => {
                    for _ in 0..REMOVAL_ATTEMPTS {
                        if fs::remove_dir_all(path).is_ok() {
                            break;
                        }
                    }
                }
                Leftover::Processes(group) => {
                    // SAFETY: the call touches no memory, and the group is one that we started.
                    unsafe { libc::killpg(*group as i32, libc::SIGKILL) };
                }
            }
        }
        // SAFETY: the default action needs no handler, and ends the process.
        unsafe {
            libc::signal(signal, libc::SIG_DFL);
            libc::raise(signal);
        }
    }
}
