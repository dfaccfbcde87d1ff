//! Weak pairs, ephemerons and the entries of weak tables.
//!
//! A *cell* is a key and a value, side by side: a pair, or the start of a table's entry.

use super::tracer::Tracer;
use crate::common::layout::{self, ENTRY_HASH, ENTRY_WORDS, PAIR_TAG, TAG_MASK};
use crate::common::values::{number::Numeric, prelude::*};
use crate::global::{Borrowed, borrowed};
use crate::heap::{compactor::Compactor, copier::Copier};

/// How a cell holds its key, or its value.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Hold {
    Strong,
    /// The cell is broken if nothing else holds it.
    Weak,
    /// Strongly, until the cell is broken.
    Dependent,
}

pub type Holds = [Hold; 2];

pub const WEAK_KEY: Holds = [Hold::Weak, Hold::Strong];
pub const EPHEMERAL_KEY: Holds = [Hold::Weak, Hold::Dependent];

/// Objects and how they hold their cells.
struct Registry {
    members: Vec<(i64, Holds)>,
    /// How many of them are old. In each generation, pairs are in order of address.
    settled: usize,
}

static PAIRS: Borrowed<Registry> = borrowed(Registry { members: Vec::new(), settled: 0 });
static TABLES: Borrowed<Registry> = borrowed(Registry { members: Vec::new(), settled: 0 });

pub fn pair(car: Value, cdr: Value, holds: Holds) -> Pair {
    super::enable();
    let pair = Pair::new(car, cdr);
    PAIRS.borrow_mut().members.push((Value::from(pair).word(), holds));
    pair
}

/// How `object` holds its parts, if it came from [`pair`].
pub fn holds_of(object: Value) -> Option<Holds> {
    let registry = PAIRS.borrow();
    let (old, young) = registry.members.split_at(registry.settled);
    [old, young].into_iter().find_map(|members| {
        let index = members.binary_search_by_key(&object.word(), |&(pair, _)| pair).ok()?;
        Some(members[index].1)
    })
}

/// Makes the `entries` of a hash table weak. It is done once for each vector.
pub fn weaken(entries: Vector, holds: Holds) {
    super::enable();
    TABLES.borrow_mut().members.push((Value::from(entries).word(), holds));
}

/// Forgets the young objects that have died, and follows the others to the old space.
///
/// # Safety
/// As for [`Copier::trace`].
pub(super) unsafe fn promote(copier: &mut Copier) {
    for registry in [&PAIRS, &TABLES] {
        let Registry { members, settled } = &mut *registry.borrow_mut();
        let start = *settled;
        for index in start..members.len() {
            // SAFETY: each member is a value, which no collection has traced since it was made.
            unsafe {
                if copier.has_reached(members[index].0) {
                    copier.trace(&raw mut members[index].0);
                    members[*settled] = members[index];
                    *settled += 1;
                }
            }
        }
        members.truncate(*settled);
        members[start..].sort_unstable_by_key(|&(object, _)| object);
    }
}

/// Sliding keeps the order.
pub(super) fn relocate(compactor: &Compactor) {
    for registry in [&PAIRS, &TABLES] {
        for (object, _) in &mut registry.borrow_mut().members {
            *object = compactor.moved(*object);
        }
    }
}

/// A cell in which only the strong slot is left, and what it held.
pub(super) struct Emptied {
    owner: i64,
    cell: *mut [i64; 2],
    contents: [i64; 2],
    holds: Holds,
}

impl Emptied {
    fn held(&self, hold: Hold) -> impl Iterator<Item = i64> {
        (0..2).filter(move |&slot| self.holds[slot] == hold).map(|slot| self.contents[slot])
    }
}

/// Empties each cell that might be broken.
///
/// # Safety
/// There must be no young objects, and [`refill`] must follow before any moves.
pub(super) unsafe fn empty() -> Vec<Emptied> {
    let mut emptied = Vec::new();
    let mut empty = |owner: i64, cell: *mut [i64; 2], holds: Holds| {
        // SAFETY: the cell is two slots of a registered object.
        unsafe {
            let whole = Emptied { owner, cell, contents: *cell, holds };
            if whole.held(Hold::Weak).any(|word| may_die(Value::from_word(word), owner)) {
                emptied.push(whole);
                for slot in (0..2).filter(|&slot| holds[slot] != Hold::Strong) {
                    (*cell)[slot] = layout::BROKEN;
                }
            }
        }
    };
    for &(pair, holds) in &PAIRS.borrow().members {
        empty(pair, (pair - PAIR_TAG) as *mut _, holds);
    }
    for &(entries, holds) in &TABLES.borrow().members {
        let words = (entries & !TAG_MASK) as *mut i64;
        // SAFETY: a vector starts with its length, as a fixnum.
        let length = unsafe { *words } >> layout::TAG_BITS;
        for entry in 0..length as usize / ENTRY_WORDS {
            empty(entries, words.wrapping_add(1 + entry * ENTRY_WORDS).cast(), holds);
        }
    }
    emptied
}

/// A number could be worked out again and looked up, so a table keeps it.
fn may_die(object: Value, owner: i64) -> bool {
    if !object.is_pointer() {
        return object.to::<Symbol>().is_some();
    }
    owner & TAG_MASK == PAIR_TAG || object.word() != owner && object.to::<Numeric>().is_none()
}

/// # Safety
/// The cells must come from this collection's [`empty`].
pub(super) unsafe fn add_edges(emptied: &[Emptied], tracer: &mut Tracer) {
    for cell in emptied {
        for (key, value) in cell.held(Hold::Weak).zip(cell.held(Hold::Dependent)) {
            // SAFETY: all three are values.
            unsafe { tracer.add_edge([cell.owner, key], value) };
        }
    }
    tracer.settle();
}

/// Puts back what has been reached, breaks the other cells, and forgets the dead objects.
///
/// # Safety
/// The cells must come from this collection's [`empty`], and their edges must have been followed.
pub(super) unsafe fn refill(emptied: Vec<Emptied>, tracer: &Tracer) {
    // SAFETY: the words are values, and nothing has moved. Only an entry has a third slot.
    unsafe {
        for it in emptied.iter().filter(|it| tracer.has_reached(it.owner)) {
            if it.held(Hold::Weak).all(|word| tracer.has_reached(word)) {
                *it.cell = it.contents;
            } else if it.owner & TAG_MASK != PAIR_TAG {
                // The entry stays in its chain, so it needs a key that no program can look up.
                *it.cell = [it.owner, layout::FALSE];
                *it.cell.cast::<i64>().add(ENTRY_HASH) = layout::FALSE;
            }
        }
        for registry in [&PAIRS, &TABLES] {
            let Registry { members, settled } = &mut *registry.borrow_mut();
            members.retain(|&(object, _)| tracer.has_reached(object));
            members.shrink_to(2 * members.len() + 1024);
            *settled = members.len();
        }
    }
}
