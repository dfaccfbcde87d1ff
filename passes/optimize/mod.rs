//! The optimisations of `-O2`. Each maps a language to itself.

pub mod allocate_globals;
