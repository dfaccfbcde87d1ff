//! Facts about programs that several passes need.

pub mod components;
pub mod dependencies;
pub mod free_variables;
pub mod graph;
pub mod liveness;
pub mod tails;
