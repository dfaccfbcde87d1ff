//! Weak references: weak pairs, ephemerons, weak tables, guardians and the symbol table.
//!
//! **Idea.** A pair has no header in which to say that it is weak, and a test in the marker would
//! slow every program. So weak objects are ordinary ones that are listed in a registry. A major
//! collection *empties* their weak slots before it marks. Afterwards it puts back each object that
//! was reached some other way, and breaks the references to the rest (`cells.rs`).
//!
//! An ephemeron's value is reached if the ephemeron and its key both are. That is an edge with
//! conditions, which the marking follows once they hold (`tracer.rs`). A guardian then brings back
//! what has died in its care (`guardians.rs`), and what is still unmarked after that is dead.
//!
//! A minor collection takes every reference as strong, and only keeps the registries up to date.
//!
//! **Cost.** A major collection is still linear, in the live words and the weak slots. The collector
//! reaches this code through pointers that its first use sets, so other programs are linked without
//! it.
//!
//! Guardians are from Dybvig, Bruggeman and Eby, "Guardians in a Generation-Based Garbage
//! Collector", and ephemerons from Hayes, "Ephemerons: A New Finalization Mechanism".

pub mod cells;
pub mod guardians;
pub mod symbols;
mod tracer;

use super::{compactor::Compactor, copier::Copier, finalizers, marker::Marker};
use crate::global::{Global, global};
use tracer::{Conditions, Tracer};

/// Calls its argument on the place of each root.
type Roots<'a> = &'a dyn Fn(&mut dyn FnMut(*mut i64));
/// Takes the place of a major collection's plain marking. There must be no young objects.
type Marking = unsafe fn(&mut Marker, Roots);

/// What the collector must do once there are weak references.
#[derive(Clone, Copy)]
pub(super) struct References {
    /// In a minor collection, when all that the roots lead to has been copied.
    pub promote: unsafe fn(&mut Copier),
    mark: Marking,
    pub relocate: fn(&Compactor),
}

static REFERENCES: Global<Option<References>> = global(None);

pub(super) fn references() -> Option<References> {
    REFERENCES.get()
}

/// How the next major collection must mark, unless the plain way will do.
pub(super) fn marking(is_stressed: bool) -> Option<Marking> {
    references().map(|references| references.mark).or_else(|| symbols::marking(is_stressed))
}

/// Comes before each addition to a registry.
#[inline]
fn enable() {
    if references().is_none() {
        // The registry of pairs is in order of address only if new objects are born in one place.
        super::watch_addresses();
        // If the optimiser saw that there is only one value, it would call these directly.
        REFERENCES.set(Some(std::hint::black_box(References { promote, mark, relocate })));
    }
}

/// # Safety
/// As for [`Copier::trace`].
unsafe fn promote(copier: &mut Copier) {
    // SAFETY: passed on from the caller.
    unsafe {
        guardians::promote(copier);
        cells::promote(copier);
    }
}

/// # Safety
/// `roots` must give every root, and there must be no young objects.
unsafe fn mark(marker: &mut Marker, roots: Roots) {
    let mut tracer = Tracer::new(marker, Conditions::default());
    // SAFETY: passed on from the caller. Each emptied slot is filled again before anything moves.
    unsafe {
        let emptied = cells::empty();
        roots(&mut |root| tracer.mark_from(*root));
        cells::add_edges(&emptied, &mut tracer);
        guardians::rescue(&mut tracer);
        cells::refill(emptied, &tracer);
        tracer.finish();
    }
}

fn relocate(compactor: &Compactor) {
    cells::relocate(compactor);
    guardians::relocate(compactor);
}

impl<Watcher: tracer::Watch> Tracer<'_, Watcher> {
    /// Keeps what finalizers need, and frees the symbols that nothing has.
    ///
    /// # Safety
    /// Everything else that survives must have been marked.
    unsafe fn finish(mut self) {
        // SAFETY: the finalizers' objects are values.
        unsafe {
            finalizers::condemn(|object| !self.has_reached(object));
            finalizers::each_slot(|slot| self.mark_from(*slot));
        }
        symbols::sweep(self.symbols());
    }
}
