//! Removes jumps to jumps, joins blocks that always run together, and puts the rest in order.
//!
//! Every block then comes after one that leads to it, and a loop's blocks come before its exits.
//! Cold blocks go last. Later passes count on that order, and it is the order of the assembly.
//!
//!     (procedure main$1 ()
//!       (entry$2 (jump a$3))
//!       (b$4 (return x.5))
//!       (a$3 (set! x.5 8) (jump b$4)))
//!  => (procedure main$1 ()
//!       (entry$2
//!         (set! x.5 8)
//!         (return x.5)))

use crate::language::blocks::{Block, Exit, Jump, Program};
use crate::language::prelude::*;
use crate::passes::analysis::graph::{Graph, reorder, thread_jumps};

pub fn optimize_jumps(mut program: Program) -> Program {
    for procedure in &mut program.procedures {
        procedure.blocks = tidy(std::mem::take(&mut procedure.blocks));
    }
    program
}

/// This pass on one procedure. Each optimisation that changes the graph ends with it.
pub fn tidy(mut blocks: Vec<Block>) -> Vec<Block> {
    thread_jumps(&mut blocks);
    for block in &mut blocks {
        // A comparison of numbers stays even if it decides nothing, since it may raise an error.
        if let Exit::Branch(branch) = &block.exit
            && branch.then == branch.otherwise
            && !matches!(
                branch.test,
                crate::language::blocks::Test::CompareNumbers(_)
            )
        {
            block.exit = Jump {
                span: branch.span,
                label: branch.then,
            }
            .into();
        }
    }
    let reachable = Graph::of(&blocks).reverse_postorder(|_| 0);
    let mut blocks = join_chains(reorder(blocks, &reachable));
    let mut graph = Graph::of(&blocks);
    // A block that leads only to cold ones is cold too.
    for at in (1..blocks.len()).rev() {
        if !graph.successors[at].is_empty()
            && graph.successors[at].iter().all(|&next| graph.is_cold[next])
        {
            (blocks[at].cold, graph.is_cold[at]) = (Some(Cold::Cold), true);
        }
    }
    let depths = graph.loop_depths();
    reorder(blocks, &graph.reverse_postorder(|block| depths[block]))
}

/// Appends each block that has one way in, by a jump, to the block that jumps.
fn join_chains(blocks: Vec<Block>) -> Vec<Block> {
    let graph = Graph::of(&blocks);
    let mut joined: Vec<Block> = Vec::new();
    // For the label of each block still to come, the block that will absorb it.
    let mut absorbers: HashMap<Label, usize> = HashMap::default();
    for (at, mut block) in blocks.into_iter().enumerate() {
        let host = match absorbers.remove(&block.label) {
            Some(host) => {
                joined[host].instructions.append(&mut block.instructions);
                joined[host].exit = block.exit;
                host
            }
            None => {
                joined.push(block);
                joined.len() - 1
            }
        };
        if let Exit::Jump(jump) = &joined[host].exit
            && graph.predecessors[graph.successors[at][0]].len() == 1
        {
            absorbers.insert(jump.label, host);
        }
    }
    joined
}
