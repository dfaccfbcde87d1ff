//! How much memory each part may take, and the memory that is neither heap nor stack.

pub mod allocator;
pub mod arguments;
pub mod loans;
pub mod settings;
