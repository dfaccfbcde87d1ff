//! The system calls behind file ports. Each finishes its job despite signals and short transfers.

use std::cell::Cell;
use std::io::{self, ErrorKind};
use std::os::fd::{IntoRawFd, OwnedFd, RawFd};

/// A file descriptor. Its port closes it; dropping it does not.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Descriptor(pub RawFd);

/// Timeouts for [`Descriptor::poll`].
const AT_ONCE: i32 = 0;
const FOREVER: i32 = -1;

impl Descriptor {
    pub const INPUT: Self = Self(libc::STDIN_FILENO);
    pub const OUTPUT: Self = Self(libc::STDOUT_FILENO);
    pub const ERROR: Self = Self(libc::STDERR_FILENO);

    /// Fills the place of each standard stream that is closed, or the first file to be opened would
    /// take its number and get its text. Using the filler fails, as using the closed stream would.
    pub fn reserve_standard() {
        let mut streams = [Self::INPUT, Self::OUTPUT, Self::ERROR].map(|Self(fd)| libc::pollfd {
            fd,
            events: 0,
            revents: 0,
        });
        // SAFETY: the count is the array's length.
        unsafe { libc::poll(streams.as_mut_ptr(), streams.len() as _, AT_ONCE) };
        for stream in streams {
            if stream.revents & libc::POLLNVAL != 0 {
                // SAFETY: the path is a C string. The new descriptor has the lowest free number.
                unsafe { libc::open(c"/".as_ptr(), libc::O_PATH | libc::O_CLOEXEC) };
            }
        }
    }

    pub fn is_terminal(self) -> bool {
        // SAFETY: the call touches no memory of ours.
        unsafe { libc::isatty(self.0) == 1 }
    }

    /// Whether a read would return without waiting.
    pub fn is_ready(self) -> bool {
        self.poll(libc::POLLIN, AT_ONCE)
    }

    /// Reads some bytes and says how many, which is zero only at the end of the file.
    pub fn read(self, into: &[Cell<u8>]) -> io::Result<usize> {
        // SAFETY: the kernel stays within the slice, and cells may be written while shared.
        self.retry(libc::POLLIN, || unsafe {
            libc::read(self.0, into.as_ptr().cast_mut().cast(), into.len())
        })
    }

    pub fn write_all(self, mut bytes: &[Cell<u8>]) -> io::Result<()> {
        while !bytes.is_empty() {
            // SAFETY: the kernel reads only the slice.
            let write = || unsafe { libc::write(self.0, bytes.as_ptr().cast(), bytes.len()) };
            match self.retry(libc::POLLOUT, write)? {
                0 => return Err(ErrorKind::WriteZero.into()),
                written => bytes = &bytes[written..],
            }
        }
        Ok(())
    }

    /// Moves to `offset` from the place that `whence` names, and says where that is in the file.
    pub fn seek(self, offset: usize, whence: i32) -> io::Result<usize> {
        // SAFETY: the call touches no memory of ours.
        let place = unsafe { libc::lseek(self.0, offset as libc::off_t, whence) };
        usize::try_from(place).map_err(|_| io::Error::last_os_error())
    }

    /// Some file systems report a failed write only here.
    pub fn close(self) -> io::Result<()> {
        // SAFETY: only the port has this descriptor, and it closes it once.
        if unsafe { libc::close(self.0) } == 0 {
            return Ok(());
        }
        // Linux releases the descriptor even when interrupted, so the call must not be repeated.
        let error = io::Error::last_os_error();
        if error.kind() == ErrorKind::Interrupted { Ok(()) } else { Err(error) }
    }

    /// Repeats `transfer` until it gives a count or a real error.
    fn retry(self, event: i16, transfer: impl Fn() -> isize) -> io::Result<usize> {
        loop {
            if let Ok(count) = usize::try_from(transfer()) {
                return Ok(count);
            }
            let error = io::Error::last_os_error();
            match error.kind() {
                ErrorKind::Interrupted => {}
                // Another process may have left a shared stream in non-blocking mode.
                ErrorKind::WouldBlock => _ = self.poll(event, FOREVER),
                _ => return Err(error),
            }
        }
    }

    fn poll(self, events: i16, timeout: i32) -> bool {
        let mut request = libc::pollfd { fd: self.0, events, revents: 0 };
        // SAFETY: there is one request, as the count says.
        unsafe { libc::poll(&mut request, 1, timeout) > 0 }
    }
}

impl From<OwnedFd> for Descriptor {
    fn from(file: OwnedFd) -> Self {
        Self(file.into_raw_fd())
    }
}
