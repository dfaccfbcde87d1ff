//! Finds which of the symbols made at run time are still in use.
//!
//! A symbol is an immediate, which the marker would pass over. So when enough have been made to be
//! worth it, a major collection keeps a bit for each one that it meets.

use super::tracer::{Marks, Tracer};
use super::{Marking, Roots};
use crate::global::{Global, global};
use crate::heap::{marker::Marker, young};

/// Fewer bytes of symbols than this are not looked for. It is also how often the collector is told.
const FEW_BYTES: usize = 256 << 10;

/// Frees the symbols whose positions fail the test, and says how many bytes the others take.
type Sweep = fn(&dyn Fn(usize) -> bool) -> usize;

static TABLE: Global<Option<(Sweep, Marking)>> = global(None);
static BYTES: Global<usize> = global(0);

/// Counts `bytes` of the symbol table as part of the old generation.
#[inline]
pub fn count(bytes: usize, sweep: Sweep) {
    TABLE.set(Some((sweep, mark)));
    let before = BYTES.replace(BYTES.get() + bytes);
    if before / FEW_BYTES != BYTES.get() / FEW_BYTES {
        young::request_collection();
    }
}

pub(in crate::heap) fn bytes() -> usize {
    BYTES.get()
}

pub(super) fn marking(is_stressed: bool) -> Option<Marking> {
    TABLE.get().filter(|_| is_stressed || bytes() >= FEW_BYTES).map(|(_, mark)| mark)
}

/// The marking of a program that has no other weak references.
///
/// # Safety
/// `roots` must give every root, and there must be no young objects.
unsafe fn mark(marker: &mut Marker, roots: Roots) {
    let mut tracer = Tracer::new(marker, ());
    // SAFETY: passed on from the caller.
    unsafe {
        roots(&mut |root| tracer.mark_from(*root));
        tracer.finish();
    }
}

pub(super) fn sweep(marks: &Marks) {
    if let Some((sweep, _)) = TABLE.get() {
        BYTES.set(sweep(&|position| marks.has(position)));
    }
}
