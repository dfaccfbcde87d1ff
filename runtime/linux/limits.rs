//! How much memory the machine has, how much the process may ask for, and how much it keeps.

/// `ulimit -v` and `ulimit -d`, in bytes. Where there is no limit, it is `usize::MAX`.
pub fn ulimits() -> [usize; 2] {
    [libc::RLIMIT_AS, libc::RLIMIT_DATA].map(|resource| {
        let mut limit =
            libc::rlimit { rlim_cur: libc::RLIM_INFINITY, rlim_max: libc::RLIM_INFINITY };
        // SAFETY: the pointer is to a live `rlimit`, which is left as it is on failure.
        unsafe { libc::getrlimit(resource, &mut limit) };
        limit.rlim_cur as usize
    })
}

pub fn physical_memory() -> Option<usize> {
    // SAFETY: `sysconf` has no preconditions.
    let (pages, page_size) =
        unsafe { (libc::sysconf(libc::_SC_PHYS_PAGES), libc::sysconf(libc::_SC_PAGESIZE)) };
    Some(usize::try_from(pages).ok()? * page_size as usize)
}

/// Has `malloc` keep freed blocks for the next large request: fresh pages cost a fault each.
pub fn reuse_freed_blocks() {
    const MOST: i32 = 32 << 20;
    // SAFETY: these settings only tune the allocator.
    unsafe {
        libc::mallopt(libc::M_MMAP_THRESHOLD, MOST);
        libc::mallopt(libc::M_TRIM_THRESHOLD, 2 * MOST);
    }
}
