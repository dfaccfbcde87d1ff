//! `Parsed`, the language that the expander makes, and the analyses of it that `eval` also needs.
#![allow(clippy::useless_conversion)]

mod builders;
pub mod case_lambda;
pub mod dependencies;
pub mod early_uses;

use super::prelude::*;
use super::terminals::position::{at, here};
use super::terminals::printing::{Page, Show, print};
use super::terminals::reading::{no_such_form, read_form};

include!(concat!(env!("OUT_DIR"), "/parsed.rs"));
