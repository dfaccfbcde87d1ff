//! The optimisations of `-O2`. Each maps a language to itself.

pub mod allocate_globals;
pub mod inline_procedures;
pub mod recognize_loops;
pub mod remove_dead_code;
pub mod duplicate_tails;
pub mod eliminate_redundancy;
pub mod propagate_types;
pub mod remove_allocations;
pub mod speculate_types;
