//! L5 to L4, and L4 to the common back end.

mod check_l4;
pub mod convert_to_l4;
pub mod eliminate_letrec;
pub mod lower_l4;
pub mod pack_arguments;
pub mod parse_l4;
pub mod parse_l5;
mod primitives;
mod rename;
pub mod wrap_primitives;

/// How many parameters a function of L4 may have.
const MOST_PARAMETERS: usize = 3;
/// How many arguments of L5 are passed directly. A closure's variables take the other parameter.
const MOST_DIRECT_ARGUMENTS: usize = MOST_PARAMETERS - 1;
