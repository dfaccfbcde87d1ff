//! Schist, a nanopass compiler from Scheme to x86-64. Start reading at `passes/pipeline.rs`.

#[path = "../common/mod.rs"]
pub mod common;
pub mod driver;
pub mod interpreter;
pub mod languages;
#[path = "../passes/mod.rs"]
pub mod passes;
pub mod teaching;
