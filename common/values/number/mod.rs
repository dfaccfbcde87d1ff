//! The numeric tower, on values in the heap.
//!
//! Each level is built from the one below: words, [`Integer`], [`Rational`], [`Real`], which adds
//! the flonums, [`Complex`], and [`Numeric`], which is any of them. All are small `Copy` views of
//! values. An intermediate bignum is simply garbage, which costs less than a `malloc` and a `free`.
//! Roots, logarithms and powers stand on the whole tower.
//!
//! Every number has one representation: an integer that can be a fixnum is one, a ratio is in
//! lowest terms, and an exact complex number has an imaginary part.

mod bits;
pub mod complex;
mod integer;
mod integral;
pub mod libm;
pub mod logarithm;
pub mod mixed;
mod numeric;
mod operands;
mod owned;
pub mod power;
mod rational;
mod real;
pub mod root;
pub mod short;
mod words;

pub use complex::Complex;
pub use integer::{Integer, check_size, division_by_zero};
pub use integral::Integral;
pub use numeric::Numeric;
pub use operands::{Operands, both, lossless_flonum};
pub use rational::{Rational, halves};
pub use real::Real;
