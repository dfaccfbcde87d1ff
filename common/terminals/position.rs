//! The span that new nodes inherit.
//!
//! A node takes the span of the one that it replaces, so that errors and pictures can point at the
//! source. Walks note the span of each node that they take apart, and templates read it from here.

use crate::common::syntax::source::Span;
use std::cell::Cell;

thread_local! {
    static CURRENT: Cell<Span> = const { Cell::new(Span::NONE) };
}

/// The span of the node that is being replaced.
pub fn here() -> Span {
    CURRENT.get()
}

/// Does `work` with `span` as [`here`]. Only code that takes nodes apart by hand has to call it.
#[inline(always)]
pub fn at<T>(span: Span, work: impl FnOnce() -> T) -> T {
    let outer = move_to(span);
    let result = work();
    move_to(outer);
    result
}

fn move_to(span: Span) -> Span {
    CURRENT.replace(span)
}
