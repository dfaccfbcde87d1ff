//! The objects that the expander knows by number, since they may move while it waits.
//!
//! Such a number is a weak handle; `common/expander/hygiene/regions.rs` says what keeps an object
//! alive. It leads to an *entry*: a pair whose car is the object. A variable's cell is its own entry.
//! A *holder* is a vector of its entry, a list of entries, and a vector of them.
//!
//! The library has the table, and passes it to each service that runs the expander.

use crate::common::collections::HashSet;
use crate::common::expander::{Expander, Handle, Keeper};
use crate::common::syntax::{datum::Datum, symbol::Symbol};
use crate::common::values::objects::{Pair, Slots, Vector};
use crate::common::values::value::Value;
use crate::global::{Borrowed, Global, borrowed, global};
use crate::heap;
use crate::heap::weak::cells::{self, WEAK_KEY};

// The fields of the table.
/// A vector with a weak pair for each handle that is in use.
const ENTRIES: usize = 0;
/// A list of the open holders, which ends with the root.
const OPEN: usize = 1;
/// A vector of the parts of the forms that are being expanded.
const PARTS: usize = 2;
/// What a cell holds until it has a value.
const NO_VALUE: usize = 3;
/// The table of that name in `lib/schist/syntax.sld`.
const COMPILED_BINDINGS: usize = 4;

// The fields of a holder.
const OWN_ENTRY: usize = 0;
const HELD: usize = 1;
const SLOTS: usize = 2;

/// The collector does not see what the expander has, and so is asked to run when that may have
/// doubled. A handle is reckoned as this many bytes of it,
const BYTES_FOR_A_HANDLE: usize = 1024;
/// a name as this many,
const BYTES_FOR_A_NAME: usize = 64;
/// and a byte of text, with the data that are read from it, as this many.
const BYTES_FOR_TEXT: usize = 4;
/// It may always grow by this much, and by a part of what the collector would have to trace.
const LEAST_GROWTH: usize = 2 << 20;

/// It is good only until the service returns.
static TABLE: Global<Value> = global(Value::FALSE);
static COUNT: Global<usize> = global(0);
static FREE: Borrowed<Vec<Handle>> = borrowed(Vec::new());
static PART_COUNT: Global<usize> = global(0);
/// What the expander was reckoned to have after the last sweep, and how many major collections there had been.
static SWEPT: Global<(usize, usize)> = global((0, 0));

pub fn find_in(table: Vector) {
    TABLE.set(table.into());
    if COUNT.get() == 0 {
        open();
    }
}

pub fn whole() -> Value {
    TABLE.get()
}

pub fn compiled_bindings() -> Value {
    table().get(COMPILED_BINDINGS)
}

fn fields(vector: Value) -> Slots {
    vector.to().map(Vector::slots).expect("the table and its holders are made of vectors")
}

fn table() -> Slots {
    fields(TABLE.get())
}

/// Stores `value` at `index` in the vector that is `field` of `owner`, which grows if it must.
fn store(owner: Slots, field: usize, index: usize, value: Value) {
    let old = fields(owner.get(field));
    if index >= old.len() {
        let larger = Vector::new(2 * index + 2, Value::FALSE);
        larger.slots().range(0..old.len()).copy_from(old);
        owner.set(field, larger.into());
    }
    fields(owner.get(field)).set(index, value);
}

fn push(owner: Slots, field: usize, item: Value) {
    owner.set(field, Pair::new(item, owner.get(field)).into());
}

pub fn entry(handle: Handle) -> Option<Pair> {
    fields(table().get(ENTRIES)).get(handle).to::<Pair>()?.car().to()
}

pub fn get(handle: Handle) -> Option<Value> {
    entry(handle).map(Pair::car)
}

fn register(entry: Pair) -> Handle {
    let handle = FREE.borrow_mut().pop().unwrap_or_else(|| COUNT.replace(COUNT.get() + 1));
    store(table(), ENTRIES, handle, cells::pair(entry.into(), Value::NULL, WEAK_KEY).into());
    handle
}

/// The innermost open holder.
pub fn holder() -> Value {
    table().get(OPEN).items().next().expect("the root is open")
}

/// Gives a handle for `object`, which the innermost holder holds.
pub fn add(object: Value) -> Handle {
    let entry = Pair::new(object, Value::NULL);
    push(fields(holder()), HELD, entry.into());
    register(entry)
}

/// Has the innermost holder hold `other`. One that is needed again and again is held about once.
pub fn need(other: Value) {
    const MOST_SEARCHED: usize = 8;
    let (own, entry) = (fields(holder()), fields(other).get(OWN_ENTRY));
    if other != holder() && !own.get(HELD).items().take(MOST_SEARCHED).any(|it| it == entry) {
        push(own, HELD, entry);
    }
}

fn release(handle: Handle) {
    fields(table().get(ENTRIES)).set(handle, Value::FALSE);
    FREE.borrow_mut().push(handle);
}

/// Lets the expander forget whatever has died, if it can now.
pub fn sweep(expander: &mut Expander) {
    if !expander.may_sweep() {
        return;
    }
    let size = |expander: &Expander| {
        BYTES_FOR_A_HANDLE * (COUNT.get() - FREE.borrow().len())
            + BYTES_FOR_A_NAME * Symbol::count()
            + BYTES_FOR_TEXT * expander.context.sources.user_bytes()
    };
    // Only a major collection breaks weak pairs.
    let ((swept_size, swept_at), majors) = (SWEPT.get(), heap::collection_counts().1);
    if majors == swept_at {
        if size(expander) > 2 * swept_size + LEAST_GROWTH + heap::bytes_in_use() / 4 {
            heap::request_major_collection();
        }
        return;
    }
    let entries = fields(table().get(ENTRIES));
    let is_broken = |&it: &Handle| entries.get(it) != Value::FALSE && entry(it).is_none();
    let broken = HashSet::from_iter((0..COUNT.get()).filter(is_broken));
    expander.sweep(&broken);
    broken.into_iter().for_each(release);
    SWEPT.set((size(expander), majors));
}

/// Gives the number of a part of a form. It is good until the end of [`with_parts`].
pub fn add_part(part: Value) -> usize {
    store(table(), PARTS, PART_COUNT.get(), part);
    PART_COUNT.replace(PART_COUNT.get() + 1)
}

pub fn part(number: usize) -> Option<Value> {
    (number < PART_COUNT.get()).then(|| fields(table().get(PARTS)).get(number))
}

pub fn with_parts<T>(work: impl FnOnce() -> T) -> T {
    let (first, result) = (PART_COUNT.get(), work());
    fields(table().get(PARTS)).range(first..PART_COUNT.replace(first)).fill(Value::FALSE);
    result
}

fn open() -> Handle {
    let entry = Pair::new(Value::FALSE, Value::NULL);
    entry.slots().set(0, Value::vector(&[entry.into(), Value::NULL, Value::vector(&[])]));
    push(table(), OPEN, entry.car());
    register(entry)
}

pub struct Heap {
    pub unfold: fn(&Datum) -> Option<Datum>,
}

impl Keeper for Heap {
    fn open(&self) -> Handle {
        open()
    }

    fn close(&self) {
        table().set(OPEN, table().get(OPEN).to().map_or(Value::NULL, Pair::cdr));
    }

    fn release(&self, handle: Handle) {
        release(handle);
    }

    fn cell(&self) -> Handle {
        add(table().get(NO_VALUE))
    }

    fn hold(&self, holder: Handle, held: Handle) {
        if let (Some(holder), Some(held)) = (get(holder), entry(held)) {
            push(fields(holder), HELD, held.into());
        }
    }

    fn put(&self, holder: Handle, slot: usize, held: Handle) {
        if let Some(holder) = get(holder) {
            store(fields(holder), SLOTS, slot, entry(held).map_or(Value::FALSE, Value::from));
        }
    }

    fn is_alive(&self, handle: Handle) -> bool {
        entry(handle).is_some()
    }

    fn unfold(&self, datum: &Datum) -> Option<Datum> {
        (self.unfold)(datum)
    }
}
