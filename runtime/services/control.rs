//! The pieces that procedures and tables are built from.

use crate::common::values::objects::{Procedure, Vector};
use crate::heap;

/// `(make-case-lambda clauses)`: joins a vector of procedures into one.
pub fn make_case_lambda(clauses: Vector) -> Procedure {
    Procedure::case_lambda(clauses)
}

/// `(parameter-count procedure)`: how many arguments it needs. For a `case-lambda` it is zero.
pub fn parameter_count(procedure: Procedure) -> usize {
    procedure.header().least_arguments.saturating_sub(1) as usize
}

/// `(%accepts? procedure count)`: whether it takes that many arguments.
pub fn accepts(procedure: Procedure, count: usize) -> bool {
    // A header counts the closure too.
    let takes = |it: &Procedure| {
        (it.header().least_arguments..=it.header().most_arguments).contains(&(count as u32 + 1))
    };
    procedure.clauses().map_or(takes(&procedure), |clauses| clauses.iter().any(takes))
}

/// `(major-collection-count)`: while this stays the same, only young objects move. A hash table
/// asks this just after making its witness, which any collection must then move.
pub fn major_collection_count() -> usize {
    heap::watch_addresses();
    heap::collection_counts().1
}
