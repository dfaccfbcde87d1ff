//! The *terminals*, or leaves, of the intermediate languages, such as variables and primitives.

pub mod immediate;
pub mod names;
pub mod notation;
pub mod operators;
pub mod primitives;
pub mod services;
mod signature;
