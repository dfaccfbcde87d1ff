//! `Parsed`, the language that the expander makes, and the analyses of it that `eval` also needs.
#![allow(clippy::useless_conversion)]

pub mod builders;
pub mod case_lambda;
pub mod dependencies;
pub mod early_uses;

use super::prelude::*;

include!(concat!(env!("OUT_DIR"), "/parsed.rs"));
