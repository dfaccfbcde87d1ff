//! The environment variables that an executable reads, and how much address space it reserves.

use crate::fatal;

const MEGABYTE: usize = 1 << 20;
const GIGABYTE: usize = 1 << 30;

/// Sizes are in bytes.
pub struct Settings {
    /// The most live data that the heap may hold.
    pub heap_limit: usize,
    pub stack_limit: usize,
    /// The address space for young objects: the nursery, and room for a service to overrun it.
    pub young_space: usize,
    /// Whether to collect at every allocation.
    pub stress: bool,
}

impl Settings {
    pub fn from_environment() -> Self {
        // The old space reserves the heap limit plus the young space, so ten shares are reserved in
        // all. The others are left for `malloc`, and so for large objects.
        let share = address_space_limit() / 16;
        let heap_limit = (physical_memory() / 4).min(4 * share);
        Self {
            heap_limit: size("SCHIST_HEAP_LIMIT").unwrap_or(heap_limit),
            stack_limit: size("SCHIST_STACK_LIMIT").unwrap_or((2 * GIGABYTE).min(2 * share)),
            young_space: (4 * GIGABYTE).min(2 * share),
            stress: std::env::var_os("SCHIST_GC_STRESS")
                .is_some_and(|value| !value.is_empty() && value != "0"),
        }
    }
}

/// Reads a size such as `512M`. A bare number is in bytes.
fn size(variable: &str) -> Option<usize> {
    let text = std::env::var_os(variable).filter(|text| !text.is_empty())?;
    let text = text.to_string_lossy();
    let digits = text.trim_end_matches(char::is_alphabetic);
    let unit = match text[digits.len()..]
        .to_ascii_uppercase()
        .trim_end_matches('B')
    {
        "" => Some(1),
        "K" => Some(1 << 10),
        "M" => Some(MEGABYTE),
        "G" => Some(GIGABYTE),
        _ => None,
    };
    let size = digits
        .parse::<usize>()
        .ok()
        .zip(unit)
        .and_then(|(count, unit)| count.checked_mul(unit));
    let size = size.filter(|size| (64 << 10..=4096 * GIGABYTE).contains(size));
    size.or_else(|| {
        fatal::cannot_start(&format!(
            "{variable} is `{text}`; give a size from 64K to 4096G, such as 512M"
        ))
    })
}

fn address_space_limit() -> usize {
    let mut limit = libc::rlimit {
        rlim_cur: libc::RLIM_INFINITY,
        rlim_max: libc::RLIM_INFINITY,
    };
    // SAFETY: the pointer is to a live `rlimit`, which is left as it is on failure.
    unsafe { libc::getrlimit(libc::RLIMIT_AS, &mut limit) };
    limit.rlim_cur as usize
}

fn physical_memory() -> usize {
    // SAFETY: `sysconf` has no preconditions.
    let (pages, page_size) = unsafe {
        (
            libc::sysconf(libc::_SC_PHYS_PAGES),
            libc::sysconf(libc::_SC_PAGESIZE),
        )
    };
    usize::try_from(pages).map_or(4 * GIGABYTE, |pages| pages * page_size as usize)
}
