//! Changes to programs that several passes make. No pass imports from another.

pub mod copies;
pub mod dead_code;
pub mod inlining;
pub mod loops;
pub mod redundancy;
pub mod tidy;
pub mod unread;
pub mod writer;
