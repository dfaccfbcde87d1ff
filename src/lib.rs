//! Schist, a nanopass compiler from Scheme to x86-64. Start reading at `passes/pipeline.rs`.

pub mod datum;
pub mod diagnostic;
pub mod difference;
pub mod driver;
pub mod dump;
pub mod encoding;
pub mod exercise;
pub mod expander;
pub mod explain;
pub mod explore;
pub mod grade;
pub mod interpreter;
pub mod language;
pub mod loader;
pub mod macro_process;
#[path = "../passes/mod.rs"]
pub mod passes;
pub mod playground;
pub mod printer;
pub mod reader;
pub mod replace;
#[path = "../runtime/shared/mod.rs"]
pub mod shared;
pub mod source;
mod subprocess;
pub mod symbol;
pub mod toolchain;
pub mod verify;

// Where the runtime's code looks for the rest of itself.
use interpreter::lent::{convert, failure, global, libm, number, objects, services, value};

mod collections;
pub use collections::*;
