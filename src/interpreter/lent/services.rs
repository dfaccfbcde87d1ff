//! The services that are lent, and the way to each, which `build/services.rs` writes.

#[path = "../../../runtime/services/arithmetic.rs"]
pub mod arithmetic;
#[path = "../../../runtime/services/bitwise.rs"]
pub mod bitwise;
#[path = "../../../runtime/services/characters.rs"]
pub mod characters;
#[path = "../../../runtime/services/numbers.rs"]
pub mod numbers;
#[path = "../../../runtime/services/transcendental.rs"]
pub mod transcendental;

use super::convert::{IntoOutcome, argument};
use super::failure::Fallible;
use super::value::Value;
use crate::languages::prelude::Service;

/// It takes all of the service's parameters, the optional ones included.
pub type Code = fn(&[Value]) -> Fallible<Value>;

include!(concat!(env!("OUT_DIR"), "/lent_services.rs"));
