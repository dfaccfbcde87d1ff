//! Control that does not simply return: continuations and errors.

pub mod backtrace;
pub mod continuations;
pub mod places;
pub mod raise;
