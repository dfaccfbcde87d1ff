//! The numeric tower, on values in the heap.

mod owned;
