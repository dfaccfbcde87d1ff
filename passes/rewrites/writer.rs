//! Adds blocks one instruction at a time.

use crate::languages::{blocks::*, prelude::*};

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

    pub fn set(&mut self, x: Var, value: Operation) {
        self.instructions.push(instruction! { (set! ,x ,value) });
    }

    pub fn end(&mut self, exit: Exit) {
        let instructions = self.instructions.drain(..);
        let block = at(exit.span(), || block! { (,self.label ,self.cold ,@instructions ,exit) });
        self.blocks.push(block);
    }

    pub fn jump(&mut self, label: Label) {
        self.end(exit! { (jump ,label) });
    }

    /// Goes on in the block `next` if `test` has this `outcome`, and otherwise to `elsewhere`.
    pub fn require(&mut self, test: Test, outcome: bool, next: Label, elsewhere: Label) {
        let (then, otherwise) = if outcome { (next, elsewhere) } else { (elsewhere, next) };
        self.end(exit! { (branch ,test ,then ,otherwise) });
        self.label = next;
    }
}
