//! When to collect, which generation, and from which roots.
//!
//! Every collection starts with a *minor* one, which copies the live young objects to the old
//! space. When that has grown enough, a *major* one compacts it too.

use super::compactor::{self, Marker};
use super::copier::Copier;
use super::large::LargeObjects;
use super::young::{LIMIT, NEXT, YOUNG};
use super::{remembered, weak};
use crate::global::ROOTS;
use crate::region::{HUGE_PAGE, Region};
use crate::settings::Settings;
use crate::value::Value;
use crate::{program, stack};
use std::cell::Cell;

/// Small enough to stay in the second-level cache.
const SMALLEST_NURSERY: usize = 512 << 10;
pub const LARGEST_NURSERY: usize = 16 << 20;
/// The old generation may always grow by this much between major collections.
const LEAST_GROWTH: usize = 8 << 20;
/// Under stress (`SCHIST_GC_STRESS`), every so many collections is a major one.
const STRESS_MAJOR_PERIOD: usize = 16;
/// Under stress, freed memory is filled with this, so that a stale pointer is a visible fault.
const POISON: u8 = 0xD9;

/// The state of the heap between collections.
pub struct Collector {
    old: Region,
    old_next: usize,
    pub large: LargeObjects,
    nursery_bytes: usize,
    /// The size of the old generation that calls for a major collection.
    major_threshold: usize,
    pub is_major_requested: bool,
    pub limit: usize,
    stress: bool,
    pub collections: usize,
    pub major_collections: usize,
}

/// The live data has outgrown the heap limit.
pub struct Exhausted;

impl Collector {
    pub fn new(settings: &Settings) -> Self {
        let old = Region::reserve(settings.heap_limit + YOUNG.get().size + HUGE_PAGE, "heap");
        old.after(HUGE_PAGE).prefer_huge_pages();
        let collector = Self {
            old,
            old_next: old.start,
            large: LargeObjects::new(),
            nursery_bytes: SMALLEST_NURSERY,
            major_threshold: LEAST_GROWTH.min(settings.heap_limit),
            is_major_requested: false,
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
        self.is_major_requested || self.old_bytes() > self.major_threshold
    }

    fn empty_nursery(&self) {
        NEXT.set(YOUNG.get().start);
        LIMIT.set(if self.stress {
            0
        } else {
            YOUNG.get().start + self.nursery_bytes
        });
    }

    /// Collects, with `extra` as further roots.
    ///
    /// # Safety
    /// Compiled code must be stopped at a site, with no service running.
    pub unsafe fn collect(&mut self, extra: &[Cell<Value>]) -> Result<(), Exhausted> {
        self.collections += 1;
        // SAFETY: passed on from the caller.
        unsafe {
            self.minor(extra);
            if self.major_is_due()
                || self.stress && self.collections.is_multiple_of(STRESS_MAJOR_PERIOD)
            {
                self.major(extra);
            }
        }
        self.empty_nursery();
        if self.old_bytes() <= self.limit {
            Ok(())
        } else {
            Err(Exhausted)
        }
    }

    /// # Safety
    /// As for [`Self::collect`].
    unsafe fn minor(&mut self, extra: &[Cell<Value>]) {
        let (young, start) = (YOUNG.get(), self.old_next);
        let allocated = NEXT.get() - young.start;
        let mut copier = Copier::new(young, start);
        // SAFETY: roots and remembered slots hold values. The old space has room for all of the
        // young one, in which nothing is in use once its objects have moved.
        unsafe {
            remembered::drain(|slots| copier.trace_all(slots));
            each_root(extra, false, |root| copier.trace(root));
            copier.scan();
            weak::condemn(|object| !copier.has_reached(object));
            weak::each_slot(|slot| copier.trace(slot));
            copier.scan();
            self.old_next = copier.end();
            if self.stress {
                (young.start as *mut u8).write_bytes(POISON, allocated);
            }
            if allocated > 2 * LARGEST_NURSERY {
                young.after(self.nursery_bytes).release();
            }
        }
        // Many survivors mean that objects are not getting the time to die.
        let survived = self.old_next - start;
        if survived > allocated / 32 {
            self.nursery_bytes = (2 * self.nursery_bytes).min(LARGEST_NURSERY);
        } else if survived < allocated / 512 {
            self.nursery_bytes = (self.nursery_bytes / 2).max(SMALLEST_NURSERY);
        }
    }

    /// # Safety
    /// As for [`Self::collect`], and just after a minor collection.
    unsafe fn major(&mut self, extra: &[Cell<Value>]) {
        let [data_start, data_end] = program::tables().data;
        let (before, old_end) = (self.old_bytes(), self.old_next);
        let mut marker = Marker::new(
            Region {
                start: self.old.start,
                size: old_end - self.old.start,
            },
            data_end,
        );
        // SAFETY: these are all the roots, and each is updated once. The program may have stored
        // pointers in its static data.
        unsafe {
            each_root(extra, true, |root| marker.mark_from(*root));
            compactor::slots(data_start..data_end).for_each(|slot| marker.mark_from(*slot));
            weak::condemn(|object| !marker.has_reached(object));
            weak::each_slot(|slot| marker.mark_from(*slot));
            let compactor = marker.finish();
            weak::each_slot(|slot| *slot = compactor.moved(*slot));
            each_root(extra, true, |root| *root = compactor.moved(*root));
            compactor::slots(data_start..data_end).for_each(|slot| *slot = compactor.moved(*slot));
            self.old_next = compactor.slide();
            if self.stress {
                (self.old_next as *mut u8).write_bytes(POISON, old_end - self.old_next);
            }
        }
        self.large.sweep();
        self.major_collections += 1;
        self.is_major_requested = false;
        // Growing in step with the work just done keeps the cost of major collections linear in
        // allocation. If that work freed little, the heap is being built up, so wait longer.
        let live = self.old_bytes();
        let work = live + stack::bytes_in_use();
        let growth = if before - live < before / 8 {
            work
        } else {
            work * 3 / 4
        };
        self.major_threshold = (live + growth.max(LEAST_GROWTH)).min(self.limit);
        let kept = self.major_threshold.max(live) + LARGEST_NURSERY;
        // SAFETY: nothing is live past the end of the old objects.
        unsafe { self.old.after(kept.next_multiple_of(HUGE_PAGE)).release() };
    }
}

/// Visits each root: in every frame of the stack, or only in those new since the last collection.
///
/// # Safety
/// As for [`Collector::collect`].
#[inline(always)]
unsafe fn each_root(extra: &[Cell<Value>], every_frame: bool, mut visit: impl FnMut(*mut i64)) {
    let [globals_start, globals_end] = program::tables().globals;
    ROOTS
        .iter()
        .chain(extra)
        .for_each(|root| visit(root.as_ptr().cast()));
    (globals_start..globals_end)
        .step_by(size_of::<Value>())
        .for_each(|global| visit(global as *mut i64));
    // SAFETY: passed on from the caller.
    unsafe { stack::trace(every_frame, |slot| visit(slot.cast())) };
}
