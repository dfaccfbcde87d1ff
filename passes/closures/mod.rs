//! Flat closure conversion, and the optimisations that make closures smaller or needless.
//!
//! A closure is *flat* if it holds a copy of each free variable. It is *well known* if its only use
//! is to be passed to its own code by direct calls. `cp`, the closure pointer, is the parameter
//! that gets it.

pub mod allocate_static_closures;
pub mod convert_closures;
pub mod count_closures;
pub mod eliminate_closures;
pub mod introduce_procedure_primitives;
pub mod lift_lambdas;
pub mod optimize_aliases;
pub mod optimize_known_call;
pub mod optimize_self_reference;
pub mod optimize_single_free;
pub mod share_closures;
mod substitution;
pub mod uncover_free;
