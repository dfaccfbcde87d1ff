//! Clears away scratch files and child processes when a signal ends the compiler.
//!
//! Otherwise their owners do that, as they are dropped. But a signal runs no destructor.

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
    make: impl FnOnce() -> io::Result<T>, describe: impl FnOnce(&T) -> Leftover,
) -> io::Result<(Note, T)> {
    #[cfg(unix)]
    {
        static WATCHING: std::sync::Once = std::sync::Once::new();
        // If the system refuses a socket or a thread, the signals keep their usual effect.
        WATCHING.call_once(|| drop(watch_signals()));
    }
    let mut leftovers = leftovers();
    let made = make()?;
    let leftover = describe(&made);
    leftovers.push(leftover.clone());
    Ok((Note(leftover), made))
}

#[cfg(unix)]
fn watch_signals() -> io::Result<()> {
    let mut signals = signal_hook::iterator::Signals::new::<_, i32>([])?;
    let handle = signals.handle();
    std::thread::Builder::new().spawn(move || {
        if let Some(signal) = signals.forever().next() {
            let leftovers = leftovers();
            // Newest first: a process is ended before the folder that it works in is removed.
            for leftover in leftovers.iter().rev() {
                clear_away(leftover);
            }
            drop(signal_hook::low_level::emulate_default_handler(signal));
        }
    })?;
    for signal in [libc::SIGINT, libc::SIGTERM, libc::SIGHUP, libc::SIGQUIT] {
        // SAFETY: all zeros is a valid `sigaction`, and the call only fills it in.
        let action = unsafe {
            let mut action: libc::sigaction = std::mem::zeroed();
            libc::sigaction(signal, std::ptr::null(), &mut action);
            action
        };
        // `nohup` and its kin ask for a signal to be ignored.
        if action.sa_sigaction == libc::SIG_DFL {
            handle.add_signal(signal)?;
        }
    }
    Ok(())
}

#[cfg(unix)]
fn clear_away(leftover: &Leftover) {
    /// A process that is being killed may still add a file to a folder that is being emptied.
    const ATTEMPTS: usize = 10;
    match leftover {
        Leftover::File(path) => _ = std::fs::remove_file(path),
        Leftover::Folder(path) => _ = (0..ATTEMPTS).any(|_| std::fs::remove_dir_all(path).is_ok()),
        // SAFETY: the call touches no memory, and the group is one that we started.
        Leftover::Processes(group) => _ = unsafe { libc::killpg(*group as i32, libc::SIGKILL) },
    }
}
