//! When to collect, which generation, and from which roots.
//!
//! **Idea.** Most objects die young. So every collection starts with a *minor* one, which copies
//! the live young objects to the old space (`copier.rs`) and does not look at the dead ones or the
//! old ones. When the old generation has grown enough, a *major* one compacts it too
//! (`compactor.rs`). The roots are the runtime's own, the top-level variables and the stack; a
//! minor collection adds the old slots that point to young objects (`remembered.rs`).
//!
//! **Invariants.** After a collection there are no young objects, so the remembered set is empty
//! and every frame points only to old ones. Each phase gets all the memory that it needs before it
//! moves anything. So if memory runs out here, the heap is still whole, and the ports in it can be
//! flushed.
//!
//! **Cost.** A minor collection takes time in proportion to the survivors, and the nursery grows
//! while there are many. A major one takes time in proportion to the live data and the stack, and
//! the next waits until about as much again has been promoted. So until the heap limit is near, the
//! work is constant for each byte allocated.
//!
//! Generations are from Ungar, "Generation Scavenging", and promoting every survivor at once is
//! from Appel, "Simple Generational Garbage Collection and Fast Allocation".

use super::compactor::{self, Marker};
use super::copier::Copier;
use super::large::LargeObjects;
use super::young::{self, LIMIT, NEXT, YOUNG};
use super::{remembered, weak};
use crate::fatal::Ending;
use crate::global::{Global, ROOTS, global};
use crate::region::{HUGE_PAGE, Region, Space};
use crate::settings::Settings;
use crate::value::Value;
use crate::{program, stack};
use std::cell::Cell;

/// Small enough to stay in the second-level cache.
const SMALLEST_NURSERY: usize = 512 << 10;
const LARGEST_NURSERY: usize = 16 << 20;
/// The old generation may always grow by this much between major collections.
const LEAST_GROWTH: usize = 8 << 20;
/// Under stress (`SCHIST_GC_STRESS`), every so many collections is a major one.
const STRESS_MAJOR_PERIOD: usize = 16;
/// Under stress, freed memory is filled with this, so that a stale pointer is a visible fault.
const POISON: u8 = 0xD9;
/// A heap smaller than this fits in any container.
const SMALL_HEAP: usize = 2 << 20;
/// The copier may write this far past the last copy.
const COPY_SLACK: usize = 64;

pub static COLLECTIONS: Global<usize> = global(0);
pub static MAJOR_COLLECTIONS: Global<usize> = global(0);

/// The program must end if this is an error.
type Outcome<T> = Result<T, Ending<'static>>;

/// The state of the heap between collections.
pub struct Collector {
    settings: Settings,
    heeds_container: bool,
    old: Space,
    old_next: usize,
    large: LargeObjects,
    nursery_bytes: usize,
    /// The size of the old generation that calls for a major collection.
    major_threshold: usize,
    pub is_major_requested: bool,
}

impl Collector {
    pub fn new(settings: &Settings) -> Outcome<Self> {
        let size = settings.heap_limit() + YOUNG.get().size + HUGE_PAGE;
        let mut old = Space::new(size, settings.may_reserve);
        old.small_page_bytes = HUGE_PAGE;
        let collector = Self {
            settings: *settings,
            heeds_container: false,
            old_next: old.region.start,
            old,
            large: LargeObjects::new(),
            nursery_bytes: SMALLEST_NURSERY,
            major_threshold: LEAST_GROWTH.min(settings.heap_limit()),
            is_major_requested: false,
        };
        young::commit(SMALLEST_NURSERY)?;
        collector.empty_nursery();
        Ok(collector)
    }

    /// Lowers the limits to suit the container, if `bytes` more would make the heap large enough
    /// for that to matter.
    fn expect(&mut self, bytes: usize) {
        if !self.heeds_container && self.old_bytes().saturating_add(bytes) > SMALL_HEAP {
            self.heeds_container = true;
            self.settings = self.settings.in_container();
            self.major_threshold = self.major_threshold.min(self.settings.heap_limit());
        }
    }

    fn over_limit(&self, request: Option<usize>) -> Ending<'static> {
        Ending::HeapLimit {
            request,
            limit: self.settings.heap_limit(),
        }
    }

    /// Makes room for a service to allocate `bytes` more in the young space.
    pub fn overrun_nursery(&mut self, bytes: usize) -> Outcome<()> {
        let needed = NEXT.get() - YOUNG.get().start + bytes;
        self.expect(needed);
        if needed > self.settings.young_limit() {
            return Err(self.over_limit(Some(needed)));
        }
        Ok(young::commit(needed)?)
    }

    pub fn allocate_large(&mut self, bytes: usize) -> Outcome<usize> {
        self.expect(bytes);
        // No collection can come before the service returns, and it may ask again and again.
        let most_uncollected = self.settings.heap_limit() + self.settings.scratch_limit();
        if bytes > self.settings.heap_limit() || self.old_bytes() + bytes > most_uncollected {
            return Err(self.over_limit(Some(bytes)));
        }
        let address = self
            .large
            .allocate(bytes)
            .ok_or(Ending::Refused { bytes })?;
        if self.major_is_due() {
            young::request_collection();
        }
        Ok(address)
    }

    fn old_bytes(&self) -> usize {
        self.old_next - self.old.region.start + self.large.bytes
    }

    fn major_is_due(&self) -> bool {
        self.is_major_requested || self.old_bytes() > self.major_threshold
    }

    fn largest_nursery(&self) -> usize {
        self.settings.modest(LARGEST_NURSERY).max(SMALLEST_NURSERY)
    }

    fn empty_nursery(&self) {
        NEXT.set(YOUNG.get().start);
        LIMIT.set(if self.settings.stress {
            0
        } else {
            YOUNG.get().start + self.nursery_bytes
        });
    }

    /// Collects, with `extra` as further roots.
    ///
    /// # Safety
    /// Compiled code must be stopped at a site, with no service running.
    pub unsafe fn collect(&mut self, extra: &[Cell<Value>]) -> Outcome<()> {
        COLLECTIONS.set(COLLECTIONS.get() + 1);
        let allocated = NEXT.get() - YOUNG.get().start;
        self.expect(allocated);
        self.old
            .commit(self.old_next - self.old.region.start + allocated + COPY_SLACK)?;
        stack::make_room_for_barriers()?;
        // SAFETY: passed on from the caller, and there is room for every copy and barrier.
        unsafe {
            self.minor(extra);
            if self.major_is_due()
                || self.settings.stress && COLLECTIONS.get().is_multiple_of(STRESS_MAJOR_PERIOD)
            {
                self.major(extra);
            }
        }
        self.empty_nursery();
        if self.old_bytes() <= self.settings.heap_limit() {
            Ok(())
        } else {
            Err(self.over_limit(None))
        }
    }

    /// # Safety
    /// As for [`Self::collect`], with room committed for the copies and the barriers.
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
            if self.settings.stress {
                (young.start as *mut u8).write_bytes(POISON, allocated);
            }
            if allocated > 2 * self.largest_nursery() {
                young::shrink(self.nursery_bytes);
            }
        }
        remembered::trim();
        // Many survivors mean that objects are not getting the time to die.
        let survived = self.old_next - start;
        if survived > allocated / 32 {
            let larger = (2 * self.nursery_bytes).min(self.largest_nursery());
            if young::commit(larger).is_ok() {
                self.nursery_bytes = larger;
            }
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
                start: self.old.region.start,
                size: old_end - self.old.region.start,
            },
            data_end,
        );
        // SAFETY: these are all the roots, and each is updated once. The program may have stored
        // pointers in its static data.
        unsafe {
            each_root(extra, true, |root| marker.mark_from(*root));
            for slot in compactor::slots(data_start..data_end) {
                marker.mark_from(*slot);
            }
            weak::condemn(|object| !marker.has_reached(object));
            weak::each_slot(|slot| marker.mark_from(*slot));
            let compactor = marker.finish();
            weak::each_slot(|slot| *slot = compactor.moved(*slot));
            each_root(extra, true, |root| *root = compactor.moved(*root));
            for slot in compactor::slots(data_start..data_end) {
                *slot = compactor.moved(*slot);
            }
            self.old_next = compactor.slide();
            if self.settings.stress {
                (self.old_next as *mut u8).write_bytes(POISON, old_end - self.old_next);
            }
        }
        self.large.sweep();
        MAJOR_COLLECTIONS.set(MAJOR_COLLECTIONS.get() + 1);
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
        self.major_threshold = (live + growth.max(LEAST_GROWTH)).min(self.settings.heap_limit());
        let kept = self.major_threshold.max(live) - self.large.bytes + self.largest_nursery();
        // SAFETY: nothing is live past the end of the old objects.
        unsafe { self.old.shrink(kept) };
    }
}

/// Visits each root: in every frame of the stack, or only in those new since the last collection.
///
/// # Safety
/// As for [`Collector::collect`].
#[inline(always)]
unsafe fn each_root(extra: &[Cell<Value>], every_frame: bool, mut visit: impl FnMut(*mut i64)) {
    let [globals_start, globals_end] = program::tables().globals;
    for root in ROOTS.iter() {
        visit(root.as_ptr().cast());
    }
    for root in extra {
        visit(root.as_ptr().cast());
    }
    for variable in (globals_start..globals_end).step_by(size_of::<Value>()) {
        visit(variable as *mut i64);
    }
    // SAFETY: passed on from the caller.
    unsafe { stack::trace(every_frame, |slot| visit(slot.cast())) };
}
