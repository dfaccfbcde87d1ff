//! Has another core take the page faults for memory that is about to be used.
//!
//! The kernel clears each new page, which is much of the cost of a growing heap. The thread here only
//! asks the kernel to do that early. It reads and writes nothing of the program's, so there is nothing
//! to wait for, and no harm if it comes late or fails.

use super::page_sizes::HUGE_PAGE;
use libc::c_void;
use std::mem::MaybeUninit;
use std::ops::Range;

const STACK_BYTES: usize = 128 << 10;
/// The thread's argument is an address, with a number of huge pages in its low bits.
const COUNT_MASK: usize = HUGE_PAGE - 1;

/// Starts on the whole huge pages in `memory`.
pub fn prepare(memory: Range<usize>) {
    let start = memory.start.next_multiple_of(HUGE_PAGE);
    let count = memory.end.saturating_sub(start) / HUGE_PAGE;
    if count == 0 || !has_second_core() {
        return;
    }
    let (mut attributes, mut thread) = (MaybeUninit::uninit(), MaybeUninit::uninit());
    let (mut all, mut usual) = (MaybeUninit::uninit(), MaybeUninit::uninit());
    // SAFETY: each of those is filled before it is read. The thread starts with every signal blocked,
    // so the runtime's handlers never run on it.
    unsafe {
        libc::pthread_attr_init(attributes.as_mut_ptr());
        libc::pthread_attr_setstacksize(attributes.as_mut_ptr(), STACK_BYTES);
        libc::pthread_attr_setdetachstate(attributes.as_mut_ptr(), libc::PTHREAD_CREATE_DETACHED);
        libc::sigfillset(all.as_mut_ptr());
        libc::pthread_sigmask(libc::SIG_SETMASK, all.as_ptr(), usual.as_mut_ptr());
        let pages = (start | count.min(COUNT_MASK)) as *mut c_void;
        libc::pthread_create(thread.as_mut_ptr(), attributes.as_ptr(), populate, pages);
        libc::pthread_sigmask(libc::SIG_SETMASK, usual.as_ptr(), std::ptr::null_mut());
        libc::pthread_attr_destroy(attributes.as_mut_ptr());
    }
}

/// It takes a page at a time, since the program cannot map more memory during a request.
extern "C" fn populate(pages: *mut c_void) -> *mut c_void {
    for number in 0..pages as usize & COUNT_MASK {
        let page = (pages as usize & !COUNT_MASK) + number * HUGE_PAGE;
        // SAFETY: this changes no contents, and is refused for memory that has been given back.
        unsafe { libc::madvise(page as *mut _, HUGE_PAGE, libc::MADV_POPULATE_WRITE) };
    }
    std::ptr::null_mut()
}

fn has_second_core() -> bool {
    // SAFETY: all zeros is the empty set, and the kernel writes no more than its size.
    unsafe {
        let mut cores: libc::cpu_set_t = std::mem::zeroed();
        libc::sched_getaffinity(0, size_of_val(&cores), &mut cores);
        libc::CPU_COUNT(&cores) > 1
    }
}
