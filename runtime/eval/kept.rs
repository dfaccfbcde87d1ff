//! The objects that the expander knows by number, since they may move while it waits.
//!
//! The table is a pair of a vector and a count. The library holds it, and passes it to each service
//! that runs the expander.

use crate::common::values::objects::{Pair, Slots, Vector};
use crate::common::values::value::Value;
use crate::global::{Global, global};

/// It is good only until the service returns.
static TABLE: Global<Value> = global(Value::FALSE);

pub fn find_in(table: Pair) {
    TABLE.set(table.into());
}

fn table() -> Pair {
    TABLE.get().to().expect("the service has found it")
}

fn slots() -> Slots {
    table().car().to().map(Vector::slots).expect("the library makes it")
}

pub fn count() -> usize {
    table().cdr().to().unwrap_or_default()
}

pub fn get(number: usize) -> Option<Value> {
    (number < count()).then(|| slots().get(number))
}

/// Gives the number of `object`.
pub fn add(object: Value) -> usize {
    let number = count();
    if number == slots().len() {
        let larger = Vector::new(2 * number + 16, Value::FALSE);
        larger.slots().range(0..number).copy_from(slots());
        table().slots().set(0, larger.into());
    }
    slots().set(number, object);
    table().slots().set(1, (number + 1).into());
    number
}

/// Lets go of all but the first `rest`.
pub fn truncate(rest: usize) {
    slots().range(rest..count()).fill(Value::FALSE);
    table().slots().set(1, rest.into());
}
