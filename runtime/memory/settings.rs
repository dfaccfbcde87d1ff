//! The environment variables that an executable reads, and how much memory each part may take.

use crate::fatal;
use crate::global::{Global, global};
use crate::linux::{container, limits};

const MEGABYTE: usize = 1 << 20;
const GIGABYTE: usize = 1 << 30;

/// Sizes are in bytes.
#[derive(Clone, Copy)]
pub struct Settings {
    chosen_heap_limit: Option<usize>,
    chosen_stack_limit: Option<usize>,
    /// What the machine or the container has. Past this the process is killed, not refused, so the
    /// limits keep well away from it.
    memory: usize,
    /// The lesser of `ulimit -v` and `ulimit -d`.
    allowance: usize,
    /// Whether address space is free.
    pub may_reserve: bool,
    /// Whether to collect at every allocation.
    pub stress: bool,
}

impl Settings {
    pub fn from_environment() -> Self {
        let [address_space, data] = limits::ulimits();
        Self {
            chosen_heap_limit: size("SCHIST_HEAP_LIMIT"),
            chosen_stack_limit: size("SCHIST_STACK_LIMIT"),
            memory: limits::physical_memory().unwrap_or(4 * GIGABYTE),
            allowance: address_space.min(data),
            may_reserve: address_space == usize::MAX,
            stress: std::env::var_os("SCHIST_GC_STRESS")
                .is_some_and(|value| !value.is_empty() && value != "0"),
        }
    }

    /// These settings, with no more memory than the container has. Finding that out reads several
    /// files, so each part of the runtime asks only once it has grown to some megabytes.
    pub fn in_container(self) -> Self {
        static CONTAINER: Global<Option<usize>> = global(None);
        let container =
            CONTAINER.get().or_else(|| container::memory_limit("")).unwrap_or(usize::MAX);
        CONTAINER.set(Some(container));
        Self { memory: self.memory.min(container), ..self }
    }

    fn default_heap_limit(&self) -> usize {
        (self.memory / 4).min(self.allowance / 2)
    }

    /// The most live data that the heap may hold.
    pub fn heap_limit(&self) -> usize {
        self.chosen_heap_limit.unwrap_or(self.default_heap_limit())
    }

    pub fn stack_limit(&self) -> usize {
        let default = (2 * GIGABYTE).min(self.memory.min(self.allowance) / 2);
        self.chosen_stack_limit.unwrap_or(default)
    }

    /// The most that the nursery and one service's overrun of it may come to.
    pub fn young_limit(&self) -> usize {
        (self.scratch_limit() / 2).min(4 * GIGABYTE)
    }

    /// The most that Rust may take from `malloc`. A table of objects can be larger than they are.
    pub fn scratch_limit(&self) -> usize {
        2 * self.heap_limit().max(self.default_heap_limit())
    }

    /// `bytes`, or less if memory is scarce: for what is taken before it is known to be needed.
    pub fn modest(&self, bytes: usize) -> usize {
        bytes.min(self.memory.min(self.allowance) / 32)
    }
}

/// Reads a size such as `512M`. A bare number is in bytes.
fn size(variable: &str) -> Option<usize> {
    let text = std::env::var_os(variable).filter(|text| !text.is_empty())?;
    let text = text.to_string_lossy();
    let digits = text.trim_end_matches(char::is_alphabetic);
    let unit = match text[digits.len()..].to_ascii_uppercase().trim_end_matches('B') {
        "" => Some(1),
        "K" => Some(1 << 10),
        "M" => Some(MEGABYTE),
        "G" => Some(GIGABYTE),
        _ => None,
    };
    let size =
        digits.parse::<usize>().ok().zip(unit).and_then(|(count, unit)| count.checked_mul(unit));
    let size = size.filter(|size| (64 << 10..=4096 * GIGABYTE).contains(size));
    size.or_else(|| {
        fatal::cannot_start(&format!(
            "{variable} is `{text}`; give a size from 64K to 4096G, such as 512M"
        ))
    })
}
