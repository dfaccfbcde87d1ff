//! Lists what is live across each instruction that can call, for the collector's frame maps.
//!
//! Those are the calls themselves, and the instructions with a slow path into the runtime: heap
//! checks, generic arithmetic and the write barrier. The collector sees exactly these locations, so
//! a dead variable keeps nothing alive.
//!
//!     (procedure f$1 (exactly 1) (locate [x.3 rdi])
//!       (entry$2 (set! x.3 rdi) (check-heap) (set! rdi x.3) (return)))
//!  => (procedure f$1 (exactly 1)
//!       (locate [x.3 rdi])
//!       (entry$2
//!         (set! x.3 rdi)
//!         (live x.3)
//!         (check-heap)
//!         (set! rdi x.3)
//!         (return)))

use crate::languages::{frame_assigned::*, prelude::*};
use crate::passes::analysis::graph::Graph;
use crate::passes::analysis::liveness::{Access, Liveness, step_back};

pub fn uncover_live(mut program: Program) -> Program {
    for procedure in &mut program.procedures {
        let graph = Graph::of(&procedure.blocks);
        let liveness = Liveness::of(&procedure.blocks, &graph);
        for (at, block) in procedure.blocks.iter_mut().enumerate() {
            let (mut live, mut reversed) = (liveness.at_end(&graph, at), Vec::new());
            if let Exit::Branch(branch) = &block.exit
                && let Test::CompareNumbers(_) = branch.test
            {
                reversed.push(listing(block.exit.span(), &live, None));
            }
            step_back(&mut live, &block.exit);
            for instruction in std::mem::take(&mut block.instructions).into_iter().rev() {
                let note = can_call(&instruction)
                    .then(|| listing(instruction.span(), &live, instruction.written()));
                step_back(&mut live, &instruction);
                reversed.push(instruction);
                if let Some(note) = note {
                    reversed.push(note);
                }
            }
            block.instructions.extend(reversed.into_iter().rev());
        }
    }
    program
}

fn can_call(instruction: &Instruction) -> bool {
    match instruction {
        Instruction::Call(_) | Instruction::CheckHeap(_) | Instruction::Poll(_) => true,
        Instruction::Action(action) => matches!(action, Action::Mutate(_)),
        Instruction::Set(set) => matches!(set.value, Operation::Arithmetic(_)),
        Instruction::Live(_) => false,
    }
}

/// What is live afterwards, less the `result`, which has no value yet.
fn listing(span: Span, live: &OrderedSet<Location>, result: Option<Location>) -> Instruction {
    let others = live.iter().copied().filter(|&location| Some(location) != result);
    at(span, || instruction! { (live ,@others) })
}
