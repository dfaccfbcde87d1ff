//! Gives each variable a register, by colouring the graph of their conflicts.
//!
//! Two variables conflict if one is set while the other is live. A move between two that do not is
//! *coalesced*: they become one node, and the move disappears. Nodes are then removed from the
//! graph, easiest first, and coloured in the opposite order (Chaitin; Briggs). A variable that is
//! left with no register lives in its home.
//!
//!     (procedure f$1 (exactly 2)
//!       (entry$2 (set! x.3 rdi) (set! y.4 rsi) (set! z.5 (fx+ x.3 y.4)) (set! rdi z.5) (return)))
//!  => (procedure f$1 (exactly 2)
//!       (locate [z.5 rdi] [x.3 rdi] [y.4 rsi])
//!       (entry$2
//!         (set! x.3 rdi)
//!         (set! y.4 rsi)
//!         (set! z.5 (fx+ x.3 y.4))
//!         (set! rdi z.5)
//!         (return)))

pub(crate) mod conflicts;

use crate::languages::{conventional as source, prelude::*, registers_assigned::*};
use conflicts::{Conflicts, REGISTER_COUNT};

/// # Method
///
/// 1. **Build** the graph, and **coalesce** its moves; see `conflicts.rs`.
/// 2. **Simplify.** A node with fewer conflicts than there are registers can be coloured whatever
///    its neighbours get. Removing it lowers their degrees, which may make them easy too. When no
///    node is easy, the least used is removed all the same.
/// 3. **Select.** Put the nodes back in the opposite order. Each takes a register that no neighbour
///    has, preferring one that makes its remaining moves vanish.
///
/// An easy node always finds a register, since it meets only the neighbours that it had when it was
/// removed. A hard one often does, because its neighbours share colours. That is the optimism of
/// Briggs, Cooper and Torczon, "Improvements to Graph Coloring Register Allocation"; the rest is
/// from Chaitin, "Register Allocation and Spilling via Graph Coloring".
///
/// Those allocators rewrite the code for a spilled node and start again. Here any operand may be a
/// slot, thanks to the scratch registers, so one round is enough. Each node is removed once and
/// coloured once, and the cost is the number of edges plus that of sorting the nodes.
pub fn assign_registers(program: source::Program) -> Program {
    Assign.program(program)
}

struct Assign;

impl FromConventional for Assign {
    fn on_procedure(&mut self, label: Label, arity: Arity, blocks: Vec<Block>) -> Procedure {
        let mut conflicts = Conflicts::of(&blocks);
        conflicts.coalesce();
        let colours = colour(&conflicts, removal_order(&conflicts));
        let locate = |(node, &x)| Some(in_register! { [,x ,(colours[conflicts.leader(node)]?)] });
        let registers = conflicts.vars.iter().enumerate().filter_map(locate);
        procedure! { (procedure ,label ,arity (locate ,@registers) ,@blocks) }
    }
}

/// A node with fewer neighbours than registers can be coloured whatever they get, so it goes first.
/// If there is none, the least used goes, in the hope that its neighbours will share colours.
fn removal_order(conflicts: &Conflicts) -> Vec<usize> {
    let mut degrees = Vec::from_iter((0..conflicts.nodes.len()).map(|node| conflicts.degree(node)));
    let leaders = (0..degrees.len()).filter(|&node| conflicts.leader(node) == node);
    // Those with the most to gain from a particular register are removed last, and so choose first.
    let priority =
        |node: usize| std::cmp::Reverse((conflicts.nodes[node].hints.iter().max().copied(), node));
    let (easy, mut hard): (Vec<usize>, Vec<usize>) =
        leaders.partition(|&node| degrees[node] < REGISTER_COUNT);
    let mut easy: std::collections::BinaryHeap<_> = easy.into_iter().map(priority).collect();
    hard.sort_by_key(|&node| std::cmp::Reverse(conflicts.nodes[node].uses));
    let mut order = OrderedSet::default();
    while let Some(node) = easy.pop().map(|entry| entry.0.1).or_else(|| hard.pop()) {
        if order.insert(node) {
            for &neighbour in &conflicts.nodes[node].neighbours {
                degrees[neighbour] -= 1;
                if degrees[neighbour] == REGISTER_COUNT - 1 {
                    easy.push(priority(neighbour));
                }
            }
        }
    }
    order.into_iter().collect()
}

/// Gives each node the free register that saves the most moves, and that its neighbours want least.
fn colour(conflicts: &Conflicts, order: Vec<usize>) -> Vec<Option<Register>> {
    let mut colours: Vec<Option<Register>> = vec![None; conflicts.nodes.len()];
    for index in order.into_iter().rev() {
        let node = &conflicts.nodes[index];
        let (mut taken, mut gains) = (node.forbidden, node.hints.map(|hint| 4 * hint));
        for &neighbour in &node.neighbours {
            if let Some(register) = colours[neighbour] {
                taken |= 1 << register as u32;
            } else {
                for (gain, hint) in gains.iter_mut().zip(conflicts.nodes[neighbour].hints) {
                    *gain -= hint;
                }
            }
        }
        for &(partner, weight) in &node.partners {
            if let Some(register) = colours[conflicts.leader(partner)] {
                gains[register as usize] += 4 * weight;
            }
        }
        let allocatable = Register::allocatable(conflicts.vars[index]).iter().copied();
        let free = allocatable.filter(|&register| taken >> register as u32 & 1 == 0);
        colours[index] = free.min_by_key(|&register| -gains[register as usize]);
    }
    colours
}
