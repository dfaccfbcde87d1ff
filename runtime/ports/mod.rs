//! Ports: a buffer of bytes in the Scheme heap, and perhaps a file behind it.
//!
//! Text is UTF-8 in every port, so a string port is a file port that has no file. Nothing lies
//! outside the heap but the descriptor, so only a file port needs a finalizer.

mod descriptor;
pub mod driven;
mod errors;
mod files;
mod input;
pub mod names;
mod output;
mod port;
pub mod positions;
pub mod processes;
pub mod standard;

pub use errors::file_failure;
pub use files::{
    adopt, close, flush_all, flush_for_now, open_file, take_over, try_open_file,
    waits_for_collection,
};
pub use input::Input;
pub use output::Output;
pub use port::{Field, Flags, Port};
pub use standard::initialize;
