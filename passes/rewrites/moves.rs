//! Builds the moves that the calling convention and the register allocator add.

use crate::languages::conventional::{Atom, Instruction, Leaf, Location, Set};
use crate::languages::prelude::*;

pub fn copy(span: Span, target: impl Into<Location>, source: impl Into<Atom>) -> Instruction {
    Set { span, target: target.into(), value: Leaf { span, atom: source.into() }.into() }.into()
}
