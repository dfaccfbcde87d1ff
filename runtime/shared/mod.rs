//! What the compiler and the runtime must agree on. Both crates compile this folder.

pub mod layout;
pub mod lexical;
pub mod number;
pub mod tables;
