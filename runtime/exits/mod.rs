//! What a program says as it ends.

mod report;
mod trail;
