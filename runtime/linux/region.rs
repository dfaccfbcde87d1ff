//! Ranges of addresses, and memory that is taken from the system only as it is needed.
//!
//! The heap and the stack each need contiguous addresses for the most that they may ever hold. But
//! writable memory counts against `ulimit -d`, and against the whole machine under strict
//! overcommit, even if it is never touched. So a [`Space`] is *reserved* with no access, and
//! *committed* from one end as it fills.
//!
//! `ulimit -v` counts reservations too. Under it nothing is reserved: each space gets addresses far
//! from all that the kernel hands out, and maps what it commits.

use crate::fatal::Ending;
use crate::global::{Global, global};
use crate::linux::page_sizes::{self, HUGE_PAGE, PAGE};

/// A space that is smaller than a huge page grows by this much at a time.
const SMALL_STEP: usize = 256 << 10;

/// Where the next unreserved space goes. The kernel's own choices start either beneath
/// `0x1600_0000_0000` and go down, or above `0x2AAA_0000_0000`.
static UNCLAIMED: Global<usize> = global(0x1800_0000_0000);

/// A range of addresses.
#[derive(Clone, Copy, Default)]
#[repr(C)]
pub struct Region {
    pub start: usize,
    pub size: usize,
}

impl Region {
    pub const EMPTY: Self = Self { start: 0, size: 0 };

    pub fn end(self) -> usize {
        self.start + self.size
    }

    #[inline(always)]
    pub fn contains(self, address: usize) -> bool {
        address.wrapping_sub(self.start) < self.size
    }
}

/// The system would not give this many more bytes.
pub struct Refused(pub usize);

impl From<Refused> for Ending<'_> {
    fn from(Refused(bytes): Refused) -> Self {
        Self::Refused { bytes }
    }
}

/// A region that is usable from one end, as far as it has been committed.
pub struct Space {
    pub region: Region,
    /// The most bytes that may be committed.
    pub limit: usize,
    /// A short program touches only the first pages, and should not pay to clear a huge one. Those
    /// past this many bytes may be huge, which makes page faults and TLB misses rare.
    pub small_page_bytes: usize,
    committed: usize,
    grows_down: bool,
    is_reserved: bool,
}

impl Space {
    pub const EMPTY: Self = Self::over(Region::EMPTY, false);

    const fn over(region: Region, is_reserved: bool) -> Self {
        let (limit, small_page_bytes) = (region.size, usize::MAX);
        Self { region, limit, small_page_bytes, committed: 0, grows_down: false, is_reserved }
    }

    /// At least `size` bytes that grow upwards, and keep their addresses for the rest of the run.
    pub fn new(size: usize, may_reserve: bool) -> Self {
        let size = size.next_multiple_of(HUGE_PAGE);
        if may_reserve && let Some(start) = map(0, size + HUGE_PAGE, libc::PROT_NONE) {
            let start = start.next_multiple_of(HUGE_PAGE);
            return Self::over(Region { start, size }, true);
        }
        let start = UNCLAIMED.replace(UNCLAIMED.get() + size + HUGE_PAGE);
        Self::over(Region { start, size }, false)
    }

    /// The same, at addresses that were chosen beforehand.
    pub fn at(region: Region, may_reserve: bool) -> Self {
        let is_reserved = may_reserve && map(region.start, region.size, libc::PROT_NONE).is_some();
        Self::over(region, is_reserved)
    }

    /// Makes an unused space into two that grow downwards: its first `bytes`, and the rest.
    pub fn into_stacks(self, bytes: usize) -> [Self; 2] {
        let Region { start, size } = self.region;
        [(start, bytes), (start + bytes, size - bytes)].map(|(start, size)| Self {
            grows_down: true,
            ..Self::over(Region { start, size }, self.is_reserved)
        })
    }

    pub fn committed(&self) -> usize {
        self.committed
    }

    /// How many bytes must be committed for `address` to be usable, if it is here and is not yet.
    pub fn needed_for(&self, address: usize) -> Option<usize> {
        if !self.region.contains(address) {
            return None;
        }
        let (start, end) = (self.region.start, self.region.end());
        let bytes = if self.grows_down { end - address } else { address + 1 - start };
        (bytes > self.committed).then_some(bytes)
    }

    /// Makes the first `bytes` usable, or as many as the limit allows.
    pub fn commit(&mut self, bytes: usize) -> Result<(), Refused> {
        let bytes = whole_steps(bytes).min(self.limit.next_multiple_of(PAGE));
        if bytes <= self.committed {
            return Ok(());
        }
        let Region { start, size } = self.part(self.committed, bytes);
        let access = libc::PROT_READ | libc::PROT_WRITE;
        let is_granted = if self.is_reserved {
            // SAFETY: the addresses are this space's, and hold nothing yet.
            unsafe { libc::mprotect(start as *mut _, size, access) == 0 }
        } else {
            map(start, size, access).is_some()
        };
        if !is_granted {
            return Err(Refused(size));
        }
        if bytes > self.small_page_bytes {
            let huge = self.part(self.committed.max(self.small_page_bytes), bytes);
            let huge = huge.start..huge.end();
            if self.grows_down {
                // A stack is committed far ahead of its use, where a sample would be wasted.
                page_sizes::ask_for_huge(huge);
            } else {
                // SAFETY: the part was made writable just now.
                unsafe { page_sizes::choose(huge, self.region.start) };
            }
        }
        self.committed = bytes;
        Ok(())
    }

    /// Gives back the memory after the first `bytes`.
    ///
    /// # Safety
    /// None of that memory may be in use.
    pub unsafe fn shrink(&mut self, bytes: usize) {
        let bytes = whole_steps(bytes);
        if bytes >= self.committed {
            return;
        }
        let Region { start, size } = self.part(bytes, self.committed);
        // SAFETY: the addresses are this space's, and the caller has no use for the contents.
        let is_done = unsafe {
            if self.is_reserved {
                let flags = ANONYMOUS | libc::MAP_FIXED;
                libc::mmap(start as *mut _, size, libc::PROT_NONE, flags, -1, 0) != libc::MAP_FAILED
            } else {
                libc::munmap(start as *mut _, size) == 0
            }
        };
        if is_done {
            self.committed = bytes;
        }
    }

    /// The addresses between two distances from the end at which the space begins.
    fn part(&self, near: usize, far: usize) -> Region {
        let start =
            if self.grows_down { self.region.end() - far } else { self.region.start + near };
        Region { start, size: far - near }
    }
}

fn whole_steps(bytes: usize) -> usize {
    bytes.next_multiple_of(if bytes < HUGE_PAGE { SMALL_STEP } else { HUGE_PAGE })
}

const ANONYMOUS: i32 = libc::MAP_PRIVATE | libc::MAP_ANONYMOUS | libc::MAP_NORESERVE;

/// Maps `size` bytes at `wanted` if nothing is there, or anywhere if `wanted` is zero.
fn map(wanted: usize, size: usize, access: i32) -> Option<usize> {
    // SAFETY: without `MAP_FIXED` the address is a hint, so the mapping replaces nothing.
    let start = unsafe { libc::mmap(wanted as *mut _, size, access, ANONYMOUS, -1, 0) };
    if start == libc::MAP_FAILED {
        return None;
    }
    if wanted != 0 && start as usize != wanted {
        // SAFETY: the mapping was made just now, and is unused.
        unsafe { libc::munmap(start, size) };
        return None;
    }
    Some(start as usize)
}
