//! The typed language, from its source to the common back end.

mod carrying;
pub mod checker;
pub mod convert_assignments;
pub mod convert_to_closures;
pub mod lower_typed;
pub mod optimize_known_call;
pub mod parse_typed;
pub mod reader;
pub mod reveal_functions;
pub mod source_types;
pub mod type_check;
pub mod type_check_closures;
