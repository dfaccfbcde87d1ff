//! What a primitive takes, does and gives.

use crate::common::tables::Type;

/// Where a primitive belongs; see `normalize-context`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Context {
    Value,
    Predicate,
    Effect,
}

/// What a primitive may do once its operands have passed their checks, from least to most.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Effects {
    Pure,
    Allocates,
    Reads,
    /// It may raise an error, and does nothing else that can be seen.
    Fails,
    Anything,
}

/// One row of the table.
pub struct Signature {
    pub name: &'static str,
    /// The type that each required operand is checked to have. A service checks its own.
    pub operands: &'static [Option<Type>],
    pub least: usize,
    pub most: usize,
    pub result: Option<Type>,
    pub context: Context,
    pub effects: Effects,
}
