//! Guardians, which hand an object back to the program when it would have been freed.
//!
//! A guardian has a *queue*: a pair whose car lists what is ready to be handed back. A registration
//! lasts only while its queue can be reached.

use super::tracer::Tracer;
use crate::common::layout::PAIR_TAG;
use crate::common::values::prelude::*;
use crate::global::{Borrowed, Global, borrowed, global};
use crate::heap::{compactor::Compactor, copier::Copier};

struct Ward {
    object: i64,
    /// What is handed back. Unless that is the object itself, it is held strongly.
    representative: i64,
    queue: i64,
    /// A pair for the queue's list, made beforehand because a collection cannot allocate.
    link: i64,
}

impl Ward {
    fn slots(&mut self) -> [&mut i64; 4] {
        [&mut self.object, &mut self.representative, &mut self.queue, &mut self.link]
    }
}

/// Oldest first.
static WARDS: Borrowed<Vec<Ward>> = borrowed(Vec::new());
/// How many of them point only to old objects.
static SETTLED: Global<usize> = global(0);

pub fn guard(queue: Pair, object: Value, representative: Value) {
    super::enable();
    let link = Pair::new(Value::FALSE, Value::FALSE);
    let [object, representative, queue, link] =
        [object, representative, queue.into(), link.into()].map(Value::word);
    WARDS.borrow_mut().push(Ward { object, representative, queue, link });
}

/// Cancels the registrations with `queue`, and lists their representatives.
pub fn release(queue: Pair) -> Value {
    let mut wards = WARDS.borrow_mut();
    let released = Vec::from_iter(wards.extract_if(.., |it| it.queue == Value::from(queue).word()));
    SETTLED.set(SETTLED.get().saturating_sub(released.len()));
    // SAFETY: each collection has kept the word up to date.
    Value::list(released.iter().map(|it| unsafe { Value::from_word(it.representative) }))
}

/// # Safety
/// As for [`Copier::trace`].
pub(super) unsafe fn promote(copier: &mut Copier) {
    let mut wards = WARDS.borrow_mut();
    let start = SETTLED.replace(wards.len());
    // SAFETY: passed on from the caller, and the slots hold values.
    unsafe {
        for slot in wards[start..].iter_mut().flat_map(Ward::slots) {
            copier.trace(slot);
        }
        copier.scan();
    }
}

pub(super) fn relocate(compactor: &Compactor) {
    for slot in WARDS.borrow_mut().iter_mut().flat_map(Ward::slots) {
        *slot = compactor.moved(*slot);
    }
}

/// Queues what has died in the care of a live guardian, and marks it.
///
/// # Safety
/// All that the roots lead to must have been marked, and there must be no young objects.
pub(super) unsafe fn rescue(tracer: &mut Tracer) {
    let mut wards = WARDS.borrow_mut();
    // SAFETY: the words are values, and the queues and links are pairs. All are old, so the stores
    // need no barrier.
    unsafe {
        for ward in wards.iter().filter(|it| it.representative != it.object) {
            tracer.add_edge([ward.queue; 2], ward.representative);
        }
        tracer.settle();
        let mut dead = Vec::from_iter(wards.extract_if(.., |it| !tracer.has_reached(it.object)));
        // What one guardian brings back may hold another.
        loop {
            let ready = Vec::from_iter(dead.extract_if(.., |it| tracer.has_reached(it.queue)));
            if ready.is_empty() {
                break;
            }
            for ward in ready.iter().rev() {
                let list = (ward.queue - PAIR_TAG) as *mut i64;
                *((ward.link - PAIR_TAG) as *mut [i64; 2]) = [ward.representative, *list];
                *list = ward.link;
                tracer.mark_from(ward.link);
            }
            tracer.settle();
        }
        wards.retain(|ward| tracer.has_reached(ward.queue));
        for ward in wards.iter() {
            tracer.mark_from(ward.link);
        }
    }
    let count = wards.len();
    wards.shrink_to(2 * count + 1024);
    SETTLED.set(count);
}
