//! Scheme's data at run time, and the primitives on them that are written in Rust.
//!
//! Executables and the interpreter both run this code. It reaches memory and the outside world only
//! through [`host`], which each of them implements.
//!
//! One rule keeps it simple: **a service never collects.** Allocation succeeds or ends the program,
//! and any collection that is due runs after the service has returned. So a service may hold a
//! [`value::Value`] for as long as it runs, and must keep none afterwards.
//!
//! A module imports only from its own layer and those beneath it.
//!
//! | Layer | Modules |
//! |---|---|
//! | Primitives | `services`, `complaints`, `result` |
//! | Data in and out | `number`, `ports`, `printer`, `reader` |
//! | Objects | `failure`, `convert`, `objects`, `symbols`, `sequences`, `error_object` |
//! | Words | `value`, `identity`, `gensyms`, `host` |

pub mod complaints;
pub mod convert;
pub mod error_object;
pub mod failure;
pub mod gensyms;
pub mod host;
pub mod identity;
pub mod number;
pub mod objects;
pub mod ports;
pub mod printer;
mod reader;
pub mod result;
pub mod sequences;
pub mod services;
pub mod symbols;
pub mod value;

/// What most code above the objects needs.
pub mod prelude {
    pub use super::convert::{FromValue, argument};
    pub use super::failure::{Class, Failure, Fallible};
    pub use super::objects::*;
    pub use super::symbols::Symbol;
    pub use super::value::Value;
}
