//! Mutable statics for a program with one thread.

use crate::common::layout::{ROOT_COUNT, Root};
use crate::common::values::value::Value;
use std::cell::{Cell, RefCell};
use std::ops::Deref;

/// Lets a `Cell` or `RefCell` be a static. It has the layout of its contents, which assembly uses.
#[repr(transparent)]
pub struct Unshared<T>(T);

// SAFETY: a Scheme program has one thread, and the runtime starts no other.
unsafe impl<T> Sync for Unshared<T> {}

impl<T> Deref for Unshared<T> {
    type Target = T;

    fn deref(&self) -> &T {
        &self.0
    }
}

/// A static that is read and written whole.
pub type Global<T> = Unshared<Cell<T>>;
/// A static that is borrowed.
pub type Borrowed<T> = Unshared<RefCell<T>>;
/// A static array, each of whose elements is read and written whole.
pub type Globals<T, const N: usize> = Unshared<[Cell<T>; N]>;

pub const fn unshared<T>(value: T) -> Unshared<T> {
    Unshared(value)
}

pub const fn global<T>(value: T) -> Global<T> {
    Unshared(Cell::new(value))
}

pub const fn borrowed<T>(value: T) -> Borrowed<T> {
    Unshared(RefCell::new(value))
}

/// An array of fixnum zeros, which takes no room in the executable.
pub const fn zeros<const N: usize>() -> Globals<Value, N> {
    Unshared([const { Cell::new(Value::fixnum(0)) }; N])
}

/// The only values that outlive a service. Each starts as the empty list.
#[unsafe(export_name = "schist_roots")]
pub static ROOTS: Globals<Value, ROOT_COUNT> =
    Unshared([const { Cell::new(Value::NULL) }; ROOT_COUNT]);

pub fn root(which: Root) -> &'static Cell<Value> {
    &ROOTS[which as usize]
}
