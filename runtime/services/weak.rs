//! Weak references, and the call for a collection. `heap/weak/` says how they work.

use crate::common::values::prelude::*;
use crate::heap::weak::cells::{self, EPHEMERAL_KEY, Hold, WEAK_KEY};
use crate::heap::{self, weak::guardians};

/// `(weak-cons car cdr)`
pub fn weak_cons(car: Value, cdr: Value) -> Pair {
    cells::pair(car, cdr, WEAK_KEY)
}

/// `(ephemeron-cons key value)`
pub fn ephemeron_cons(key: Value, value: Value) -> Pair {
    cells::pair(key, value, EPHEMERAL_KEY)
}

/// `(weak-pair? object)`
pub fn is_weak_pair(object: Value) -> bool {
    cells::holds_of(object) == Some(WEAK_KEY)
}

/// `(ephemeron-pair? object)`
pub fn is_ephemeron_pair(object: Value) -> bool {
    cells::holds_of(object) == Some(EPHEMERAL_KEY)
}

/// `(%weaken-entries entries keys values)`: each of the last two is `weak`, `dependent` or `strong`.
pub fn weaken_entries(entries: Vector, keys: Symbol, values: Symbol) {
    let hold = |how: Symbol| match how.name() {
        "weak" => Hold::Weak,
        "dependent" => Hold::Dependent,
        _ => Hold::Strong,
    };
    cells::weaken(entries, [keys, values].map(hold));
}

/// `(%weaken-notes entries)`: makes them ephemerons, in a table that no program can look into.
pub fn weaken_notes(entries: Vector) {
    cells::weaken(entries, EPHEMERAL_KEY);
}

/// `(%guard queue object representative)`
pub fn guard(queue: Pair, object: Value, representative: Value) {
    guardians::guard(queue, object, representative);
}

/// `(%release-guarded queue)`
pub fn release_guarded(queue: Pair) -> Value {
    guardians::release(queue)
}

/// `(%collect)`: a major collection follows, before the call returns.
pub fn collect() {
    heap::request_major_collection();
}
