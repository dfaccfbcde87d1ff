//! Notes what is live after each instruction: the locations whose values may yet be read.
//!
//! Going up through a block, an instruction ends the life of what it writes, and starts that of what
//! it reads. At the foot, what is live is all that is live at the top of any block that can come
//! next. Loops make that circular, and `analysis/liveness.rs` finds the least solution.
//!
//!     (procedure main$1 (locals [x.3 : Integer] [y.4 : Integer])
//!       (start$2 (movq 5 x.3) (movq 30 y.4) (addq x.3 y.4) (movq y.4 rax) (jmp conclusion)))
//!  => (procedure main$1 (locals [x.3 : Integer] [y.4 : Integer])
//!       (start$2
//!         [(movq 5 x.3) (live-after x.3)]
//!         [(movq 30 y.4) (live-after x.3 y.4)]
//!         [(addq x.3 y.4) (live-after y.4)]
//!         [(movq y.4 rax) (live-after rax)]
//!         [(jmp conclusion) (live-after)]))

use super::accesses::control_flow;
use crate::languages::{prelude::*, x86_live::*, x86_variables as source};
use crate::passes::analysis::liveness::{Liveness, step_back};

pub fn uncover_live(program: source::Program) -> Program {
    let procedures = program.procedures.into_iter().map(procedure).collect();
    Program { span: program.span, procedures }
}

fn procedure(source::Procedure { span, name, locals, blocks }: source::Procedure) -> Procedure {
    let graph = control_flow(&blocks);
    let liveness = Liveness::of(&blocks, &graph);
    let each = blocks.into_iter().enumerate();
    let blocks = each.map(|(position, it)| block(it, liveness.at_end(&graph, position))).collect();
    Procedure { span, name, locals, blocks }
}

fn block(block: source::Block, mut live: OrderedSet<Location>) -> Block {
    let mut steps = Vec::new();
    for instruction in block.instructions.into_iter().rev() {
        let after = live.iter().copied().collect();
        step_back(&mut live, &instruction);
        steps.push(Step { span: instruction.span(), instruction, live: after });
    }
    steps.reverse();
    Block { span: block.span, label: block.label, steps }
}
