//! The runtime that is linked into every executable.
//!
//! A *service* is a primitive written in Rust, in `services/`. Compiled code reaches one only
//! through the assembly in `routines/`, which switches from the Scheme stack to Rust's own, the *C
//! stack*. Each call in compiled code has a *site*: a table entry that describes its frame and
//! source position.
//!
//! One rule keeps the Rust simple: **a service never collects.** Allocation succeeds or ends the
//! program, and any collection that is due runs after the service has returned. So a service may
//! hold a [`value::Value`] for as long as it runs, and must keep none afterwards.
//!
//! A module imports only from its own layer and those beneath it, and never in a circle. The one
//! call upwards is [`fatal::end`].
//!
//! | Layer | Modules |
//! |---|---|
//! | Entries | `start`, `routines`, `shortcuts`, `raise`, `faults` |
//! | Exits | `report`, `trail`, `result` |
//! | Primitives | `services` |
//! | The expander | `eval`, which only programs that use it have |
//! | Data in and out | `number`, `libm`, `ports`, `printer`, `reader` |
//! | Control | `continuations`, `backtrace`, `error_object`, `unchecked` |
//! | Objects | `failure`, `convert`, `objects`, `symbols`, `sequences` |
//! | The heap | `heap` |
//! | The stack | `stack` |
//! | Memory | `container`, `settings`, `page_sizes`, `region`, `allocator`, `arguments` |
//! | Words and tables | `common`, `value`, `identity`, `global`, `program`, `fatal` |

pub mod allocator;
mod arguments;
pub mod backtrace;
#[path = "../common/mod.rs"]
pub mod common;
mod container;
pub mod continuations;
pub mod convert;
pub mod error_object;
mod eval;
pub mod failure;
pub mod fatal;
mod faults;
pub mod global;
pub mod heap;
pub mod identity;
pub mod libm;
mod number;
pub mod objects;
mod page_sizes;
pub mod ports;
pub mod printer;
pub mod program;
mod raise;
pub mod reader;
pub mod region;
mod report;
mod result;
pub mod routines;
pub mod sequences;
pub mod services;
pub mod settings;
mod shortcuts;
pub mod stack;
pub mod start;
pub mod symbols;
mod trail;
pub mod unchecked;
pub mod value;
