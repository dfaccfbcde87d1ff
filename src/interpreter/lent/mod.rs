//! The runtime's own code for numbers and characters, compiled a second time for the interpreter.
//!
//! That code reaches the rest of the runtime only through the modules here, which `lib.rs` puts at
//! the paths that it expects. Three are stand-ins. The chief one is `objects`: a scratch heap, into
//! which a service's arguments are copied, and from which its result is.

#![allow(dead_code, reason = "the runtime uses the rest")]

#[path = "../../../runtime/convert.rs"]
pub mod convert;
#[path = "../../../runtime/failure.rs"]
pub mod failure;
#[path = "../../../runtime/number/mod.rs"]
pub mod number;
#[path = "../../../runtime/value.rs"]
pub mod value;

pub mod global;
pub mod libm;
pub mod objects;
pub mod services;
