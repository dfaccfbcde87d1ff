//! Facts about programs that several passes need.

pub mod captures;
pub mod case_lambda;
pub mod census;
pub mod components;
pub mod dependencies;
pub mod early_uses;
pub mod free_variables;
pub mod graph;
pub mod library_calls;
pub mod liveness;
pub mod red_zone;
pub mod tails;
