//! What a program says as it ends, and what the REPL says of a form that fails.

pub mod report;
mod trail;
