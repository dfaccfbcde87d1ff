//! Facts about programs that several passes need.

mod callers;
pub mod captures;
pub mod census;
pub mod components;
pub mod flows;
pub mod free_variables;
pub mod graph;
pub mod library_calls;
pub mod liveness;
pub mod names;
pub mod returns;
pub mod tails;
