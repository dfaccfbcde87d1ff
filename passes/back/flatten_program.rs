//! Lays each procedure's blocks end to end, so that most jumps become falling through.
//!
//!     (procedure f$1 (exactly 1)
//!       (entry$2 (branch (is pair rdi) then$3 else$4))
//!       (then$3 (set! rdi 14) (return))
//!       (else$4 (set! rdi 6) (return)))
//!  => (procedure f$1 (exactly 1)
//!       (jump-unless (is pair rdi) else$4)
//!       (set! rdi 14)
//!       (return)
//!       (label else$4)
//!       (set! rdi 6)
//!       (return))

use crate::languages::linear::{
    FromLocated, Instruction, Jump, JumpIf, Mark, Procedure, Program, Return, TailCall,
};
use crate::languages::located::{self as source, Exit};
use crate::languages::prelude::*;
use crate::passes::analysis::graph::{BasicBlock, thread_jumps};

pub fn flatten_program(program: source::Program) -> Program {
    Flatten::default().program(program)
}

#[derive(Default)]
struct Flatten {
    code: Vec<Instruction>,
    jumped_to: HashSet<Label>,
}

impl FromLocated for Flatten {
    fn procedure(
        &mut self,
        source::Procedure { span, label, arity, mut blocks }: source::Procedure,
    ) -> Procedure {
        // Coalescing has emptied some blocks.
        thread_jumps(&mut blocks);
        let reached: HashSet<Label> = blocks
            .iter()
            .flat_map(BasicBlock::targets)
            .chain(blocks.first().map(BasicBlock::label))
            .collect();
        let mut blocks =
            blocks.into_iter().filter(|block| reached.contains(&block.label)).peekable();
        while let Some(block) = blocks.next() {
            self.code.push(Mark { span: block.span, label: block.label }.into());
            for instruction in block.instructions {
                let instruction = self.instruction(instruction);
                self.code.push(instruction);
            }
            self.leave(block.exit, blocks.peek().map(BasicBlock::label));
        }
        let is_needed = |instruction: &Instruction| match instruction {
            Instruction::Mark(mark) => self.jumped_to.contains(&mark.label),
            _ => true,
        };
        Procedure {
            span,
            label,
            arity,
            instructions: std::mem::take(&mut self.code).into_iter().filter(is_needed).collect(),
        }
    }
}

impl Flatten {
    fn leave(&mut self, exit: Exit, next: Option<Label>) {
        let span = exit.span();
        match exit {
            Exit::Return(_) => self.code.push(Return { span }.into()),
            Exit::TailCall(tail) => self.code.push(TailCall { span, call: tail.call }.into()),
            Exit::Jump(jump) => self.jump(span, jump.label, next),
            Exit::Branch(branch) => {
                let (sense, label, other) = if Some(branch.then) == next {
                    (Sense::Unless, branch.otherwise, branch.then)
                } else {
                    (Sense::If, branch.then, branch.otherwise)
                };
                self.jumped_to.insert(label);
                self.code.push(JumpIf { span, sense, test: branch.test, label }.into());
                self.jump(span, other, next);
            }
        }
    }

    fn jump(&mut self, span: Span, label: Label, next: Option<Label>) {
        if Some(label) != next {
            self.jumped_to.insert(label);
            self.code.push(Jump { span, label }.into());
        }
    }
}
