//! The primitives that are written in Rust.
//!
//! A `pub fn` in this folder whose doc comment starts with a Scheme call is a primitive of that
//! name. Its parameter types are checked for it, and trailing `Option`s are optional arguments.
//! `build/services.rs` generates the entries below, and the compiler's table, from the signatures.
//!
//! A name that starts with `%` or `generic-` is the part of a procedure that `lib/` or in-line code
//! leaves to Rust. Error messages drop the prefix.

pub mod arithmetic;
pub mod bitwise;
pub mod bytevectors;
pub mod characters;
pub mod conditions;
pub mod control;
pub mod course;
pub mod devices;
pub mod dialects;
pub mod encodings;
pub mod equality;
pub mod eval;
pub mod folders;
pub mod hashing;
pub mod input;
pub mod numbers;
pub mod output;
pub mod ports;
pub mod processes;
pub mod records;
pub mod strings;
pub mod system;
pub mod transcendental;
pub mod unicode;
pub mod vectors;

use crate::convert::{IntoOutcome, argument, serve};
use crate::value::Value;

include!(concat!(env!("OUT_DIR"), "/service_entries.rs"));

#[cfg(test)]
mod tests;
