//! Facts about programs that several passes need.

pub mod components;
pub mod dependencies;
pub mod graph;
pub mod liveness;
