//! The conflict graph, and coalescing.
//!
//! # Method
//!
//! Each block is walked backwards with the set of live locations. An assignment's target conflicts
//! with all that is live after it, except the source of a copy, which has the same value. Machine
//! registers are not nodes: a conflict with one *forbids* it, and a move to or from one is a
//! *hint*. Floats and values have separate registers, and never conflict. An instruction is guessed
//! to run eight times as often for each loop that it is in.
//!
//! `save-call-live` has left about as many variables live at once as there are registers, so the
//! number of edges is linear in the size of the code.
//!
//! Merging the two ends of a move removes it, but the merged node has the conflicts of both. So the
//! merging is *conservative*: it is done only if a graph that could be simplified before still can.
//! Either of two tests is enough. Briggs's is that the merged node has fewer hard neighbours than
//! there are registers. George's is that every hard neighbour of one end is already the other's.
//!
//! Both are in George and Appel, "Iterated Register Coalescing", which tries moves again as the
//! graph is simplified. Here each is tried once, busiest first, and the smaller node joins the
//! larger. A move that is left still pulls its ends towards one register when colours are chosen.

use crate::languages::conventional::{Atom, Block, Instruction, Location, Operation};
use crate::languages::prelude::*;
use crate::passes::analysis::graph::Graph;
use crate::passes::analysis::liveness::{Access, Liveness, step_back};

pub const REGISTER_COUNT: usize = Register::ALLOCATABLE.len();
/// A real move is worth this many of those that x86's two-operand arithmetic might need.
const MOVE_WEIGHT: i64 = 2;

/// The weight of cold code, whose moves are not worth merging nodes for.
const COLD: i64 = 1;

#[derive(Default)]
pub struct Node {
    pub neighbours: OrderedSet<usize>,
    /// The registers that it conflicts with, a bit each.
    pub forbidden: u32,
    /// For each register, the weight of the moves between it and this node.
    pub hints: [i64; Register::ALL.len()],
    /// The nodes that it would like to share a register with, and how much.
    pub partners: Vec<(usize, i64)>,
    pub uses: i64,
    merged_into: Option<usize>,
}

#[derive(Default)]
pub struct Conflicts {
    pub vars: OrderedSet<Var>,
    pub nodes: Vec<Node>,
    moves: Vec<(i64, usize, usize)>,
}

impl Conflicts {
    pub fn of(blocks: &[Block]) -> Self {
        let graph = Graph::of(blocks);
        let (liveness, depths) = (Liveness::of(blocks, &graph), graph.loop_depths());
        let mut conflicts = Self::default();
        let may_be_register =
            |location: &Location| matches!(location, Location::Var(_) | Location::Register(_));
        for (at, block) in blocks.iter().enumerate() {
            let mut live = liveness.at_end(&graph, at);
            live.retain(may_be_register);
            step_back(&mut live, &block.exit);
            for instruction in block.instructions.iter().rev() {
                let heat = 8_i64.pow(1 + depths[at].min(6) as u32);
                conflicts.add(instruction, &live, if graph.is_cold[at] { COLD } else { heat });
                step_back(&mut live, instruction);
                live.retain(may_be_register);
            }
        }
        conflicts
    }

    fn node(&mut self, var: Var) -> usize {
        let index = self.vars.insert_full(var).0;
        self.nodes.resize_with(self.vars.len(), Node::default);
        index
    }

    /// Notes an instruction, after which `live` is live, and which runs about `weight` times.
    fn add(&mut self, instruction: &Instruction, live: &OrderedSet<Location>, weight: i64) {
        let Instruction::Set(set) = instruction else { return };
        let location = |atom| if let Atom::Location(place) = atom { Some(place) } else { None };
        let (copied, left) = match &set.value {
            Operation::Leaf(leaf) => (location(leaf.atom), None),
            Operation::Binary(binary) => (None, location(binary.left)),
            Operation::Arithmetic(arithmetic) => (None, location(arithmetic.left)),
            _ => (None, None),
        };
        if let Some(source) = copied {
            self.attract(set.target, source, MOVE_WEIGHT * weight, weight > COLD);
        }
        if let Some(left) = left {
            self.attract(set.target, left, weight, false);
        }
        // A copy has its source's value, so the two can share a register even while both are live.
        for &other in live.iter().filter(|&&other| other != set.target && Some(other) != copied) {
            self.separate(set.target, other);
        }
        let mut used = |location: Location| {
            if let Location::Var(var) = location {
                let node = self.node(var);
                self.nodes[node].uses += weight;
            }
        };
        used(set.target);
        instruction.reads(&mut used);
    }

    fn separate(&mut self, first: Location, second: Location) {
        let is_float = |location| matches!(location, Location::Var(var) if var.is_float());
        match (first, second) {
            _ if is_float(first) != is_float(second) => {}
            (Location::Var(first), Location::Var(second)) => {
                let (first, second) = (self.node(first), self.node(second));
                self.nodes[first].neighbours.insert(second);
                self.nodes[second].neighbours.insert(first);
            }
            (Location::Var(var), Location::Register(register))
            | (Location::Register(register), Location::Var(var)) => {
                let node = self.node(var);
                self.nodes[node].forbidden |= 1 << register as u32;
            }
            _ => {}
        }
    }

    fn attract(&mut self, first: Location, second: Location, weight: i64, is_move: bool) {
        match (first, second) {
            (Location::Var(first), Location::Var(second)) => {
                let (first, second) = (self.node(first), self.node(second));
                self.nodes[first].partners.push((second, weight));
                self.nodes[second].partners.push((first, weight));
                if is_move {
                    self.moves.push((weight, first, second));
                }
            }
            (Location::Var(var), Location::Register(register))
            | (Location::Register(register), Location::Var(var)) => {
                let node = self.node(var);
                self.nodes[node].hints[register as usize] += weight;
            }
            _ => {}
        }
    }

    /// The two ends of each move that may be coalesced.
    pub fn moves(&self) -> impl Iterator<Item = [usize; 2]> {
        self.moves.iter().map(|&(_, first, second)| [first, second])
    }

    /// The node that `node` has been coalesced into.
    pub fn leader(&self, node: usize) -> usize {
        self.nodes[node].merged_into.map_or(node, |next| self.leader(next))
    }

    pub fn degree(&self, node: usize) -> usize {
        self.nodes[node].neighbours.len() + self.nodes[node].forbidden.count_ones() as usize
    }

    /// Merges the two ends of each move, busiest first, if that cannot make colouring fail.
    pub fn coalesce(&mut self) {
        let mut moves = std::mem::take(&mut self.moves);
        moves.sort_by_key(|&(weight, ..)| -weight);
        let size = |node: &Node| node.neighbours.len() + node.partners.len();
        for (_, first, second) in moves {
            let mut pair = [self.leader(first), self.leader(second)];
            pair.sort_by_key(|&node| size(&self.nodes[node]));
            let [small, large] = pair;
            let are_neighbours = self.nodes[large].neighbours.contains(&small);
            if small != large && !are_neighbours && self.is_safe(small, large) {
                self.merge(small, large);
            }
        }
    }

    /// A node is *hard* if it has as many conflicts as there are registers, and otherwise *easy*.
    fn is_safe(&self, small: usize, large: usize) -> bool {
        let (from, into) = (&self.nodes[small], &self.nodes[large]);
        let is_hard = |node: &&usize| self.degree(**node) >= REGISTER_COUNT;
        let new_neighbours = from.neighbours.iter().filter(|node| !into.neighbours.contains(*node));
        let new_hard = new_neighbours.filter(is_hard).count();
        let old_hard = || into.neighbours.iter().filter(is_hard).take(REGISTER_COUNT).count();
        let forbidden = from.forbidden | into.forbidden;
        // George: the larger node gains no difficulty. Briggs: the merged node will be easy.
        new_hard == 0 && forbidden == into.forbidden
            || old_hard() + new_hard + (forbidden.count_ones() as usize) < REGISTER_COUNT
    }

    fn merge(&mut self, small: usize, large: usize) {
        let merged = Node { merged_into: Some(large), ..Node::default() };
        let from = std::mem::replace(&mut self.nodes[small], merged);
        for &neighbour in &from.neighbours {
            self.nodes[neighbour].neighbours.swap_remove(&small);
            self.nodes[neighbour].neighbours.insert(large);
        }
        let into = &mut self.nodes[large];
        into.neighbours.extend(from.neighbours);
        into.forbidden |= from.forbidden;
        for (hint, more) in into.hints.iter_mut().zip(from.hints) {
            *hint += more;
        }
        into.partners.extend(from.partners);
        into.uses += from.uses;
    }
}
