//! Adds blocks one instruction at a time.

use crate::languages::blocks::*;
use crate::languages::prelude::*;

pub struct Writer {
    pub blocks: Vec<Block>,
    pub label: Label,
    cold: Option<Cold>,
    pub instructions: Vec<Instruction>,
}

impl Writer {
    pub fn new(label: Label, cold: Option<Cold>) -> Self {
        Self { blocks: Vec::new(), label, cold, instructions: Vec::new() }
    }

    pub fn set(&mut self, span: Span, target: Var, value: impl Into<Operation>) {
        self.instructions.push(Set { span, target, value: value.into() }.into());
    }

    pub fn end(&mut self, exit: Exit) {
        self.blocks.push(Block {
            span: exit.span(),
            label: self.label,
            cold: self.cold,
            instructions: std::mem::take(&mut self.instructions),
            exit,
        });
    }

    pub fn jump(&mut self, span: Span, label: Label) {
        self.end(Jump { span, label }.into());
    }

    /// Goes on in the block `next` if `test` has this `outcome`, and otherwise to `elsewhere`.
    pub fn require(&mut self, test: Test, outcome: bool, next: Label, elsewhere: Label) {
        let (then, otherwise) = if outcome { (next, elsewhere) } else { (elsewhere, next) };
        self.end(Branch { span: test.span(), test, then, otherwise }.into());
        self.label = next;
    }
}
