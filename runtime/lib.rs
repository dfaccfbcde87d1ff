//! The runtime that is linked into every executable.
//!
//! Compiled code enters Rust only through the assembly in `routines/`, which switches to the C
//! stack. One rule keeps the Rust simple: **a service never collects.** Allocation always
//! succeeds, and any collection that is due runs after the service has returned. So a service may
//! hold a [`value::Value`] for as long as it runs, and must keep none afterwards.

pub mod convert;
pub mod failure;
pub mod global;
pub mod heap;
pub mod identity;
pub mod number;
pub mod objects;
pub mod ports;
pub mod printer;
pub mod program;
pub mod reader;
pub mod report;
pub mod routines;
pub mod sequences;
pub mod services;
pub mod settings;
pub mod shared;
mod shortcuts;
pub mod stack;
pub mod start;
pub mod symbols;
pub mod value;
