//! What remains to be done, in a run of a tree.

use super::environment::Environment;
use super::{Application, Node};

/// What waits for a value.
#[derive(Clone, Copy)]
pub(super) enum Frame<'t> {
    If(&'t [Node<'t>; 3]),
    Sequence(&'t [Node<'t>]),
    /// With where its operands start among the values.
    Operands(&'t Application<'t>, usize),
}

pub(super) type Frames<'t> = Vec<(Frame<'t>, Environment)>;
