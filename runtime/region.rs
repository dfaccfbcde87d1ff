//! Reserved address space, which costs memory only where it is touched.

use crate::fatal;

/// The size of a huge page. Regions start on one, so that the kernel can use them.
pub const HUGE_PAGE: usize = 2 << 20;
const PAGE: usize = 4096;

/// A range of addresses.
#[derive(Clone, Copy, Default)]
#[repr(C)]
pub struct Region {
    pub start: usize,
    pub size: usize,
}

impl Region {
    pub const EMPTY: Self = Self { start: 0, size: 0 };

    /// Reserves `size` bytes for the rest of the run.
    pub fn reserve(size: usize, purpose: &str) -> Self {
        let size = size.next_multiple_of(PAGE);
        let flags = libc::MAP_PRIVATE | libc::MAP_ANONYMOUS | libc::MAP_NORESERVE;
        let access = libc::PROT_READ | libc::PROT_WRITE;
        // SAFETY: a new anonymous mapping at an address of the kernel's choice disturbs nothing.
        let start =
            unsafe { libc::mmap(std::ptr::null_mut(), size + HUGE_PAGE, access, flags, -1, 0) };
        if start == libc::MAP_FAILED {
            fatal::cannot_start(&format!(
                "cannot reserve {} MB for the {purpose}; lower SCHIST_HEAP_LIMIT or SCHIST_STACK_LIMIT",
                size >> 20
            ));
        }
        Self {
            start: (start as usize).next_multiple_of(HUGE_PAGE),
            size,
        }
    }

    pub fn end(self) -> usize {
        self.start + self.size
    }

    #[inline(always)]
    pub fn contains(self, address: usize) -> bool {
        address.wrapping_sub(self.start) < self.size
    }

    /// The whole pages that are left without the first `bytes`.
    pub fn after(self, bytes: usize) -> Self {
        let bytes = bytes.next_multiple_of(PAGE).min(self.size);
        Self {
            start: self.start + bytes,
            size: self.size - bytes,
        }
    }

    /// Asks for huge pages, which make page faults and TLB misses rare.
    pub fn prefer_huge_pages(self) {
        // SAFETY: the advice changes no contents, and it is harmless if refused.
        unsafe { libc::madvise(self.start as *mut _, self.size, libc::MADV_HUGEPAGE) };
    }

    /// Gives the memory back to the system and keeps the addresses.
    ///
    /// # Safety
    /// Nothing in the region may be in use.
    pub unsafe fn release(self) {
        // SAFETY: the caller has no use for the contents.
        unsafe { libc::madvise(self.start as *mut _, self.size, libc::MADV_DONTNEED) };
    }
}
