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

use crate::languages::blocks::{Block, Exit, Program};
use crate::passes::analysis::{graph::Graph, liveness::Access};
use crate::passes::rewrites::tidy::tidy;

const MOST_INSTRUCTIONS: usize = 3;

/// # Method
///
/// The blocks are in reverse postorder, so a jump to an earlier block closes a loop. Copying the
/// branch that it leads to is *loop inversion*. Blocks are not in SSA form, so a copy may set the
/// same variables as its original, and needs no renaming.
///
/// All copies are chosen before any is made, so none is copied again. Each jump gains at most
/// `MOST_INSTRUCTIONS` and an exit, and the cost in time and in code is linear.
pub fn duplicate_tails(mut program: Program) -> Program {
    for procedure in &mut program.procedures {
        let (graph, blocks) = (Graph::of(&procedure.blocks), &mut procedure.blocks);
        let is_worth_copying = |&(at, next): &(usize, usize)| {
            let Block { cold, instructions, exit, .. } = &blocks[next];
            let is_short = instructions.len() <= MOST_INSTRUCTIONS
                && !instructions.iter().any(Access::is_call);
            let closes_loop = next < at && matches!(exit, Exit::Branch(_));
            is_short && cold.is_none() && (graph.successors[next].is_empty() || closes_loop)
        };
        let copies: Vec<_> = (0..blocks.len())
            .filter(|&at| matches!(blocks[at].exit, Exit::Jump(_)) && blocks[at].cold.is_none())
            .map(|at| (at, graph.successors[at][0]))
            .filter(is_worth_copying)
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
