//! Stands in for the runtime's statics, since the compiler has threads.

use std::sync::{Mutex, MutexGuard, PoisonError};

pub struct Borrowed<T>(Mutex<T>);

pub const fn borrowed<T>(value: T) -> Borrowed<T> {
    Borrowed(Mutex::new(value))
}

impl<T: Default> Borrowed<T> {
    pub fn borrow_mut(&self) -> MutexGuard<'_, T> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn replace(&self, value: T) -> T {
        std::mem::replace(&mut self.borrow_mut(), value)
    }

    pub fn take(&self) -> T {
        self.replace(T::default())
    }
}
