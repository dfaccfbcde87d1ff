//! The root of a crate that holds only the expander and what it needs, under their usual paths.
//!
//! `build/runtime.rs` builds it into the runtime of the programs that use `eval`.

// Much of what the compiler uses these modules for is not here.
#![allow(dead_code, unused_imports, clippy::useless_conversion)]

#[path = "../datum.rs"]
pub mod datum;
#[path = "../diagnostic.rs"]
pub mod diagnostic;
#[path = "../encoding.rs"]
pub mod encoding;
#[path = "mod.rs"]
pub mod expander;
#[path = "../loader.rs"]
pub mod loader;
#[path = "../printer.rs"]
pub mod printer;
#[path = "../reader/mod.rs"]
pub mod reader;
#[path = "../../runtime/shared/mod.rs"]
pub mod shared;
#[path = "../source/mod.rs"]
pub mod source;
#[path = "../symbol.rs"]
pub mod symbol;

#[path = "../collections.rs"]
mod collections;
pub use collections::*;

#[path = "../../passes"]
pub mod passes {
    pub mod analysis {
        pub mod case_lambda;
        pub mod dependencies;
        pub mod early_uses;
    }
}

#[path = "../language"]
pub mod language {
    pub mod immediate;
    pub mod names;
    pub mod operators;
    mod parsed_builders;
    pub mod primitives;
    pub mod services;
    mod signature;
    pub mod syntax;

    pub mod parsed {
        use super::prelude::*;
        include!(concat!(env!("OUT_DIR"), "/parsed.rs"));
    }

    pub mod prelude {
        pub use super::immediate::Immediate;
        pub use super::names::{Label, Label as NewLabel, Names, Var, Var as NewVar};
        pub use super::operators::*;
        pub use super::primitives::{Primitive, Service};
        pub use super::syntax::{Items, Printed, Syntax, no_such_form};
        pub use crate::collections::*;
        pub use crate::datum::Datum;
        pub use crate::diagnostic::Diagnostic;
        pub use crate::shared::tables::Type;
        pub use crate::source::Span;
        pub use crate::symbol::Symbol;
    }
}
