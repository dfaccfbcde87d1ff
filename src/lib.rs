//! Schist.

#[path = "../runtime/shared/mod.rs"]
pub mod shared;
