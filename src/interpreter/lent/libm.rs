//! Stands in for the C library's functions on complex numbers, which not every host has.
//!
//! Each only notes that it was wanted, so that the interpreter can say what it lacks.

use super::number::Complex;
use std::cell::Cell;

thread_local! {
    pub static WAS_WANTED: Cell<bool> = const { Cell::new(false) };
}

pub extern "C" fn lacking(number: Complex<f64>) -> Complex<f64> {
    WAS_WANTED.set(true);
    number
}

pub use {
    lacking as cacos, lacking as casin, lacking as catan, lacking as ccos, lacking as cexp,
    lacking as clog, lacking as csin, lacking as csqrt, lacking as ctan,
};
