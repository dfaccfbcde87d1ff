//! Copies a short block in place of a jump to it, if it ends the procedure or tests for a loop's
//! end.
//!
//! A loop then has its test at the bottom, and takes one jump each time round instead of two.
//!
//!     (procedure f$1 (n.2)
//!       (entry$3 (jump loop$4))
//!       (loop$4 (branch (word= n.2 0) done$5 body$6))
//!       (body$6 (set! n.2 (fx- n.2 8)) (jump loop$4))
//!       (done$5 (return n.2)))
//!  => (procedure f$1 (n.2)
//!       (entry$3
//!         (branch (word= n.2 0) done$5 body$6))
//!       (body$6
//!         (set! n.2 (fx- n.2 8))
//!         (branch (word= n.2 0) done$5 body$6))
//!       (done$5
//!         (return n.2)))

use crate::language::blocks::{Exit, Program};
use crate::passes::analysis::graph::Graph;
use crate::passes::analysis::liveness::Access;
use crate::passes::back::optimize_jumps::tidy;

const MOST_INSTRUCTIONS: usize = 3;

pub fn duplicate_tails(mut program: Program) -> Program {
    for procedure in &mut program.procedures {
        let (graph, blocks) = (Graph::of(&procedure.blocks), &mut procedure.blocks);
        let copies: Vec<_> = (0..blocks.len())
            .filter(|&at| matches!(blocks[at].exit, Exit::Jump(_)) && blocks[at].cold.is_none())
            .map(|at| (at, graph.successors[at][0]))
            .filter(|&(at, next)| {
                let block = &blocks[next];
                let is_short = block.instructions.len() <= MOST_INSTRUCTIONS
                    && !block.instructions.iter().any(Access::is_call);
                is_short
                    && block.cold.is_none()
                    && (graph.successors[next].is_empty()
                        || next < at && matches!(block.exit, Exit::Branch(_)))
            })
            .map(|(at, next)| (at, blocks[next].clone()))
            .collect();
        for (at, copy) in copies {
            blocks[at].instructions.extend(copy.instructions);
            blocks[at].exit = copy.exit;
        }
        *blocks = tidy(std::mem::take(blocks));
    }
    program
}
