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

use crate::languages::located::{self as source, Block, Exit};
use crate::languages::{linear::*, prelude::*};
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
    fn on_procedure(&mut self, f: Label, arity: Arity, mut blocks: Vec<Block>) -> Procedure {
        // Coalescing has emptied some blocks.
        thread_jumps(&mut blocks);
        let mut reached: HashSet<Label> = blocks.iter().flat_map(BasicBlock::targets).collect();
        reached.extend(blocks.first().map(BasicBlock::label));
        let mut blocks = blocks.into_iter().filter(|it| reached.contains(&it.label)).peekable();
        while let Some(block) = blocks.next() {
            self.code.push(at(block.span, || instruction! { (label ,block.label) }));
            let instructions = self.instructions(block.instructions);
            self.code.extend(instructions);
            at(block.exit.span(), || self.leave(block.exit, blocks.peek().map(BasicBlock::label)));
        }
        let is_needed = |instruction: &Instruction| match instruction {
            Instruction::Mark(mark) => self.jumped_to.contains(&mark.label),
            _ => true,
        };
        procedure! { (procedure ,f ,arity ,@(self.code.drain(..).filter(is_needed))) }
    }
}

impl Flatten {
    fn leave(&mut self, exit: Exit, next: Option<Label>) {
        match exit {
            Exit::Return(_) => self.code.push(instruction! { (return) }),
            Exit::TailCall(tail) => self.code.push(instruction! { (tail ,tail.call) }),
            Exit::Jump(jump) => self.jump(jump.label, next),
            Exit::Branch(branch) => {
                let (sense, label, other) = if Some(branch.then) == next {
                    (Sense::Unless, branch.otherwise, branch.then)
                } else {
                    (Sense::If, branch.then, branch.otherwise)
                };
                self.jumped_to.insert(label);
                self.code.push(instruction! { (,sense ,branch.test ,label) });
                self.jump(other, next);
            }
        }
    }

    fn jump(&mut self, label: Label, next: Option<Label>) {
        if Some(label) != next {
            self.jumped_to.insert(label);
            self.code.push(instruction! { (jump ,label) });
        }
    }
}
