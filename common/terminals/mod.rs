//! The *terminals*, or leaves, of the intermediate languages, such as variables and primitives, and
//! what the code that is generated for each language calls.

pub mod immediate;
pub mod names;
pub mod notation;
pub mod operators;
pub mod position;
pub mod primitives;
pub mod printing;
pub mod reading;
pub mod services;
mod signature;
