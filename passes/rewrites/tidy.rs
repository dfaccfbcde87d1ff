//! Puts a procedure's blocks back in order. Each optimisation that changes the graph ends with it.
//!
//! It threads jumps, drops the blocks that nothing reaches, joins each block to its only
//! predecessor if that just jumps to it, and spreads coldness back from the exits. The result is in
//! reverse postorder, with a loop's blocks before its exits and cold blocks last.
//!
//! Each step is one sweep, and none is repeated until nothing changes, so the cost is about linear.

use crate::languages::blocks::{Block, Exit, Jump, Test};
use crate::languages::prelude::*;
use crate::passes::analysis::graph::{Graph, reorder, thread_jumps};

pub fn tidy(mut blocks: Vec<Block>) -> Vec<Block> {
    thread_jumps(&mut blocks);
    for block in &mut blocks {
        // A comparison of numbers stays even if it decides nothing, since it may raise an error.
        if let Exit::Branch(branch) = &block.exit
            && branch.then == branch.otherwise
            && !matches!(branch.test, Test::CompareNumbers(_))
        {
            block.exit = Jump { span: branch.span, label: branch.then }.into();
        }
    }
    let reachable = Graph::of(&blocks).reverse_postorder(|_| 0);
    let mut blocks = join_chains(reorder(blocks, &reachable));
    let mut graph = Graph::of(&blocks);
    // A block that leads only to cold ones is cold too.
    for at in (1..blocks.len()).rev() {
        let successors = &graph.successors[at];
        if !successors.is_empty() && successors.iter().all(|&next| graph.is_cold[next]) {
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
