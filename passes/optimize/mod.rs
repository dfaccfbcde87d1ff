//! The optimisations of `-O2`. Each maps a language to itself.

pub mod allocate_globals;
pub mod build_lists_in_place;
pub mod defunctionalize;
pub mod duplicate_tails;
pub mod eliminate_redundancy;
pub mod inline_procedures;
pub mod inline_targets;
pub mod open_code_ports;
pub mod outline_deep_loops;
pub mod propagate_types;
pub mod recognize_escapes;
pub mod recognize_loops;
pub mod remove_allocations;
pub mod remove_dead_code;
pub mod search_cases;
pub mod specialize_procedures;
pub mod speculate_types;
