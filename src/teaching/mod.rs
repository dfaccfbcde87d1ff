//! The tools for learning from the compiler, and for teaching with it.

pub mod exercise;
pub mod explain;
pub mod explore;
pub mod grade;
pub mod playground;
pub mod verify;
