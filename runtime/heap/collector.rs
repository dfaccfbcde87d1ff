//! When to collect, which generation, and from which roots.
//!
//! A minor collection moves every live young object to the end of the old space. A major one
//! moves young and old objects to the spare space, which then becomes the old one.

use super::copier::Copier;
use super::large::LargeObjects;
use super::region::{HUGE_PAGE, Region};
use super::{LIMIT, NEXT, YOUNG, remembered};
use crate::global::ROOTS;
use crate::settings::Settings;
use crate::value::Value;
use crate::{program, stack};
use std::cell::Cell;

/// Small enough to stay in cache.
const SMALLEST_NURSERY: usize = 2 << 20;
const LARGEST_NURSERY: usize = 32 << 20;
/// The old generation may always grow by this much between major collections.
const LEAST_GROWTH: usize = 4 << 20;
/// Under stress, every so many collections is a major one.
const STRESS_MAJOR_PERIOD: usize = 16;

/// The state of the heap between collections.
pub struct Collector {
    old: Region,
    old_next: usize,
    spare: Region,
    pub large: LargeObjects,
    nursery_bytes: usize,
    /// The size of the old generation that calls for a major collection.
    major_threshold: usize,
    pub limit: usize,
    stress: bool,
    pub collections: usize,
    pub major_collections: usize,
}

/// The live data has outgrown the heap limit.
pub struct Exhausted;

impl Collector {
    pub fn new(settings: &Settings) -> Self {
        let space = || {
            let region = Region::reserve(settings.heap_limit + settings.young_space + HUGE_PAGE, "heap");
            region.after(HUGE_PAGE).prefer_huge_pages();
            region
        };
        let old = space();
        let collector = Self {
            old,
            old_next: old.start,
            spare: space(),
            large: LargeObjects::new(),
            nursery_bytes: SMALLEST_NURSERY,
            major_threshold: LEAST_GROWTH.min(settings.heap_limit),
            limit: settings.heap_limit,
            stress: settings.stress,
            collections: 0,
            major_collections: 0,
        };
        collector.empty_nursery();
        collector
    }

    fn old_bytes(&self) -> usize {
        self.old_next - self.old.start + self.large.bytes
    }

    pub fn major_is_due(&self) -> bool {
        self.old_bytes() > self.major_threshold
    }

    fn empty_nursery(&self) {
        NEXT.set(YOUNG.get().start);
        LIMIT.set(if self.stress { 0 } else { YOUNG.get().start + self.nursery_bytes });
    }

    /// Collects, with `extra` as further roots.
    ///
    /// # Safety
    /// Compiled code must be stopped at a site, with no service running.
    pub unsafe fn collect(&mut self, extra: &[Cell<Value>]) -> Result<(), Exhausted> {
        let allocated = NEXT.get() - YOUNG.get().start;
        self.collections += 1;
        // SAFETY: passed on from the caller. The young space is empty once its objects have moved.
        unsafe {
            if self.major_is_due() || self.stress && self.collections.is_multiple_of(STRESS_MAJOR_PERIOD) {
                self.major(extra);
            } else {
                self.minor(extra, allocated);
            }
            if self.stress {
                // Turns a pointer that the collector was not told about into a visible fault.
                (YOUNG.get().start as *mut u8).write_bytes(0xD9, allocated);
            }
            if allocated > 2 * LARGEST_NURSERY {
                YOUNG.get().after(self.nursery_bytes).release();
            }
        }
        self.empty_nursery();
        if self.old_bytes() <= self.limit {
            return Ok(());
        }
        // SAFETY: as above. Only a major collection can tell how much of the old data is live.
        unsafe { self.major(extra) };
        if self.old_bytes() <= self.limit { Ok(()) } else { Err(Exhausted) }
    }

    /// # Safety
    /// As for [`Self::collect`].
    unsafe fn minor(&mut self, extra: &[Cell<Value>], allocated: usize) {
        let mut copier = Copier::<false>::new(YOUNG.get(), Region::EMPTY, self.old, self.old_next, 0);
        let start = self.old_next;
        // SAFETY: remembered slots hold values, and the old space has room for the young one.
        unsafe {
            remembered::drain(|slots| copier.scan(slots));
            self.old_next = trace_roots(copier, extra);
        }
        // Many survivors mean that objects are not getting the time to die.
        let survived = self.old_next - start;
        if survived > allocated / 16 && !self.stress {
            self.nursery_bytes = (2 * self.nursery_bytes).min(LARGEST_NURSERY);
        } else if survived < allocated / 256 {
            self.nursery_bytes = (self.nursery_bytes / 2).max(SMALLEST_NURSERY);
        }
    }

    /// # Safety
    /// As for [`Self::collect`].
    unsafe fn major(&mut self, extra: &[Cell<Value>]) {
        let [data_start, data_end] = program::tables().data;
        let mut copier = Copier::<true>::new(YOUNG.get(), self.old, self.spare, self.spare.start, data_end);
        remembered::drain(|_| ());
        // SAFETY: the data are whole objects, and the old space is empty once its objects have moved.
        unsafe {
            copier.scan(data_start..data_end);
            self.old_next = trace_roots(copier, extra);
            self.old.after(HUGE_PAGE).release();
        }
        std::mem::swap(&mut self.old, &mut self.spare);
        self.large.sweep();
        self.major_collections += 1;
        // Growing by the work just done keeps the cost of major collections linear in allocation.
        let live = self.old_bytes();
        self.major_threshold = (live + (live + stack::bytes_in_use()).max(LEAST_GROWTH)).min(self.limit);
    }
}

/// Traces the roots that both kinds of collection share, and finishes the copying.
///
/// # Safety
/// As for [`Collector::collect`].
unsafe fn trace_roots<const MAJOR: bool>(mut copier: Copier<MAJOR>, extra: &[Cell<Value>]) -> usize {
    let [globals_start, globals_end] = program::tables().globals;
    // SAFETY: all of these hold values; the frame maps say which slots and registers do.
    unsafe {
        ROOTS.iter().chain(extra).for_each(|root| copier.trace(root.as_ptr().cast()));
        copier.scan(globals_start..globals_end);
        stack::trace(MAJOR, |slot| copier.trace(slot.cast()));
        copier.finish()
    }
}
