//! Runs the programs of the Indiana course, whose last language is raw words.
//!
//! No frame or object of such a program can be trusted to hold values. So it has a heap of its own,
//! which only grows, and the collector never runs. Nothing checks its loads, stores and calls, so
//! any fault of the processor is taken to be its own.

use crate::common::layout::{self, WORD};
use crate::common::values::{identity::IdentityMap, value::Value};
use crate::fatal::{self, Ending};
use crate::global::{Borrowed, Global, borrowed, global};
use crate::linux::region::{Region, Space};
use crate::linux::signals;
use crate::memory::settings::Settings;
use crate::{heap, program};

static SPACE: Borrowed<Space> = borrowed(Space::EMPTY);
/// The part of the space that has been handed out.
static USED: Global<Region> = global(Region::EMPTY);

pub fn start() {
    let settings = Settings::from_environment().in_container();
    let mut space = Space::new(settings.heap_limit(), settings.may_reserve);
    space.limit = settings.heap_limit();
    USED.set(Region { start: space.region.start, size: 0 });
    SPACE.replace(space);
    heap::never_collect();
    // `faults.rs` passes on a bad address.
    signals::catch_bad_instructions(bad_access);
}

pub fn is_running() -> bool {
    USED.get().start != 0
}

pub extern "C" fn bad_access() -> ! {
    fatal::end(Ending::Misdeed(&"it loads from, stores to or calls an address that is not its own"))
}

pub fn allocate(bytes: i64) -> Value {
    let Ok(bytes) = usize::try_from(bytes) else {
        fatal::end(Ending::Misdeed(&format_args!("it allocates {bytes} bytes")));
    };
    let (mut space, used) = (SPACE.borrow_mut(), USED.get());
    let size = used.size + bytes.next_multiple_of(WORD as usize);
    if size > space.limit {
        fatal::end(Ending::UncollectedHeapLimit { limit: space.limit });
    }
    if let Err(refused) = space.commit(size) {
        fatal::end(refused.into());
    }
    USED.set(Region { size, ..used });
    // An address that is a multiple of eight looks like a fixnum.
    Value::fixnum(used.end() as i64 >> layout::TAG_BITS)
}

/// Makes `result` fit for the printer, or ends the program if any part of it is not a value.
pub fn result(mut result: Value) -> Value {
    let (mut pending, mut seen) = (vec![&raw mut result], IdentityMap::default());
    while let Some(slot) = pending.pop() {
        // SAFETY: a slot is `result`, or a word that `field` has found in the heap.
        let value = unsafe { slot.read() };
        // SAFETY: as above.
        let first_word = || unsafe { field(value, 0).read() };
        match value.tag() {
            layout::FIXNUM_TAG => {}
            _ if [Value::FALSE, Value::TRUE, Value::NULL, Value::VOID].contains(&value) => {}
            layout::PROCEDURE_TAG if is_code(value) => {}
            // Its code is itself a closure, and one that the printer understands.
            // SAFETY: as above.
            layout::PROCEDURE_TAG if is_code(first_word()) => unsafe { slot.write(first_word()) },
            layout::PAIR_TAG | layout::VECTOR_TAG if seen.insert(value, ()).is_some() => {}
            layout::PAIR_TAG => pending.extend([field(value, 0), field(value, 1)]),
            layout::VECTOR_TAG
                if let Some(length) = first_word().as_fixnum().filter(|&it| it >= 0) =>
            {
                pending.extend((1..=length as usize).map(|position| field(value, position)));
            }
            _ => not_a_value(value),
        }
    }
    result
}

/// Whether `value` is one of the closures that stand for the addresses of code.
fn is_code(value: Value) -> bool {
    let [start, end] = program::tables().data;
    value.tag() == layout::PROCEDURE_TAG && (start..end).contains(&value.address())
}

fn field(object: Value, position: usize) -> *mut Value {
    let address = object.address().wrapping_add(position.wrapping_mul(WORD as usize));
    if USED.get().contains(address) { address as *mut Value } else { not_a_value(object) }
}

fn not_a_value(value: Value) -> ! {
    let word = value.word();
    let deed = format_args!("its result holds the word {word}, which is not a value");
    fatal::end(Ending::Misdeed(&deed))
}
