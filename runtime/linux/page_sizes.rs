//! Whether new memory comes in huge pages or small ones.
//!
//! A huge page is usually several times cheaper than the small ones that it stands for. But the
//! kernel may have to defragment to find one, and a virtual machine may have lent its free ones to
//! the host. It is then several times dearer. So a large space times a sample now and then, and
//! uses the cheaper size until the next.

use crate::global::{Global, global};
use std::ops::Range;
use std::time::{Duration, Instant};

pub const PAGE: usize = 4096;
/// Spaces start and end on a huge page, so that the kernel can use them.
pub const HUGE_PAGE: usize = 2 << 20;

/// The distance between samples. It is also as far as a space grows before its first.
const STRETCH: usize = 8 * HUGE_PAGE;
/// Small pages never beat this, so they need not be tried.
const QUICK: Duration = Duration::from_micros(500);
/// How many small pages are timed.
const SAMPLE_PAGES: usize = 32;

/// What the last huge page to be timed took.
static HUGE_TIME: Global<Duration> = global(Duration::ZERO);
static PREFERS_SMALL: Global<bool> = global(false);

/// Chooses the pages of `part`, of a space that grows upwards from `start`.
///
/// # Safety
/// The part must be writable and unused.
pub unsafe fn choose(part: Range<usize>, start: usize) {
    for address in part.clone().step_by(HUGE_PAGE) {
        let piece = address..part.end.min(address + HUGE_PAGE);
        let distance = address - start;
        match distance % STRETCH {
            _ if distance < STRETCH || piece.len() < HUGE_PAGE => ask_for_huge(piece),
            0 => {
                ask_for_huge(piece);
                // SAFETY: the piece is in the part.
                HUGE_TIME.set(unsafe { time_to_touch(address, 1) });
                PREFERS_SMALL.set(false);
            }
            HUGE_PAGE if HUGE_TIME.get() > QUICK => {
                advise(piece, libc::MADV_NOHUGEPAGE);
                // SAFETY: the piece is in the part, and is larger than the sample.
                let time = unsafe { time_to_touch(address, SAMPLE_PAGES) };
                let samples_in_huge = (HUGE_PAGE / PAGE / SAMPLE_PAGES) as u32;
                PREFERS_SMALL.set(time * samples_in_huge < HUGE_TIME.get());
            }
            _ if PREFERS_SMALL.get() => advise(piece, libc::MADV_NOHUGEPAGE),
            _ => ask_for_huge(piece),
        }
    }
}

pub fn ask_for_huge(part: Range<usize>) {
    advise(part, libc::MADV_HUGEPAGE);
}

fn advise(part: Range<usize>, size: i32) {
    // SAFETY: advice on the size of pages changes no contents, and it is harmless if refused.
    unsafe { libc::madvise(part.start as *mut _, part.len(), size) };
}

/// # Safety
/// The pages must be writable and unused.
unsafe fn time_to_touch(start: usize, pages: usize) -> Duration {
    let before = Instant::now();
    for page in 0..pages {
        // SAFETY: passed on from the caller.
        unsafe { ((start + page * PAGE) as *mut u8).write_volatile(0) };
    }
    before.elapsed()
}
