//! The shape of a procedure's control flow. Blocks are known by their positions.

use crate::languages::prelude::*;

pub struct Graph {
    pub successors: Vec<Vec<usize>>,
    pub predecessors: Vec<Vec<usize>>,
    pub is_cold: Vec<bool>,
}

/// What the blocks of every language have in common.
pub trait BasicBlock {
    fn label(&self) -> Label;

    fn is_cold(&self) -> bool;

    /// Where it can go next.
    fn targets(&self) -> impl Iterator<Item = Label>;

    fn targets_mut(&mut self) -> impl Iterator<Item = &mut Label>;

    /// Where it goes, if it does nothing else.
    fn forwards_to(&self) -> Option<Label>;
}

macro_rules! basic_blocks {
    ($($language:ident),*) => {$(
        impl BasicBlock for crate::languages::$language::Block {
            fn label(&self) -> Label {
                self.label
            }

            fn is_cold(&self) -> bool {
                self.cold.is_some()
            }

            fn targets(&self) -> impl Iterator<Item = Label> {
                use crate::languages::$language::Exit;
                let targets = match &self.exit {
                    Exit::Jump(jump) => [Some(jump.label), None],
                    Exit::Branch(branch) => [Some(branch.then), Some(branch.otherwise)],
                    Exit::Return(_) | Exit::TailCall(_) => [None, None],
                };
                targets.into_iter().flatten()
            }

            fn targets_mut(&mut self) -> impl Iterator<Item = &mut Label> {
                use crate::languages::$language::Exit;
                let targets = match &mut self.exit {
                    Exit::Jump(jump) => [Some(&mut jump.label), None],
                    Exit::Branch(branch) => [Some(&mut branch.then), Some(&mut branch.otherwise)],
                    Exit::Return(_) | Exit::TailCall(_) => [None, None],
                };
                targets.into_iter().flatten()
            }

            fn forwards_to(&self) -> Option<Label> {
                use crate::languages::$language::Exit;
                match &self.exit {
                    Exit::Jump(jump) if self.instructions.is_empty() => Some(jump.label),
                    _ => None,
                }
            }
        }
    )*};
}

basic_blocks!(blocks, conventional, located);

/// Makes each jump to a block that only jumps go straight to where that leads.
pub fn thread_jumps(blocks: &mut [impl BasicBlock]) {
    let mut forwards: HashMap<Label, Label> =
        blocks.iter().filter_map(|block| Some((block.label(), block.forwards_to()?))).collect();
    for target in blocks.iter_mut().flat_map(BasicBlock::targets_mut) {
        // Taking each step out of the map also ends the search in an empty infinite loop.
        let mut path = Vec::new();
        while let Some(next) = forwards.remove(target) {
            path.push(std::mem::replace(target, next));
        }
        forwards.extend(path.into_iter().filter(|step| step != target).map(|step| (step, *target)));
    }
}

impl Graph {
    pub fn of(blocks: &[impl BasicBlock]) -> Self {
        let edges = blocks.iter().map(|block| (block.label(), block.targets().collect()));
        let is_cold = blocks.iter().map(BasicBlock::is_cold).collect();
        Self { is_cold, ..Self::with_edges(edges.collect()) }
    }

    /// Given the label of each block, and those that it can go to. None is cold.
    pub fn with_edges(blocks: Vec<(Label, Vec<Label>)>) -> Self {
        let positions: HashMap<Label, usize> =
            blocks.iter().enumerate().map(|(at, &(label, _))| (label, at)).collect();
        let position = |label: &Label| match positions.get(label) {
            Some(&position) => position,
            None => panic!("{label} is not a block of this procedure"),
        };
        let successors: Vec<Vec<usize>> =
            blocks.iter().map(|(_, targets)| targets.iter().map(position).collect()).collect();
        let mut predecessors = vec![Vec::new(); blocks.len()];
        for (from, targets) in successors.iter().enumerate() {
            for &to in targets {
                predecessors[to].push(from);
            }
        }
        Self { successors, predecessors, is_cold: vec![false; blocks.len()] }
    }

    /// The reachable blocks, cold ones last. Otherwise each is before those that it leads to, but
    /// for jumps back round a loop. Of a block's successors, one with a higher `rank` comes first;
    /// so does `then`, in a tie.
    pub fn reverse_postorder(&self, rank: impl Fn(usize) -> usize) -> Vec<usize> {
        let (mut order, mut seen) = (Vec::new(), vec![false; self.successors.len()]);
        let mut stack = vec![(0, false)];
        while let Some((block, is_finished)) = stack.pop() {
            if is_finished {
                order.push(block);
            } else if !std::mem::replace(&mut seen[block], true) {
                stack.push((block, true));
                let mut next = self.successors[block].clone();
                // Cold code is searched last, so that where it rejoins does not upset the order.
                next.sort_by_key(|&next| (!self.is_cold[next], std::cmp::Reverse(rank(next))));
                stack.extend(next.into_iter().map(|next| (next, false)));
            }
        }
        order.reverse();
        order[1..].sort_by_key(|&block| self.is_cold[block]);
        order
    }

    /// The blocks that lead to `block`, less cold code that rejoins the usual path there.
    fn usual_predecessors(&self, block: usize) -> impl Iterator<Item = usize> {
        let counts = move |&from: &usize| self.is_cold[block] || !self.is_cold[from];
        self.predecessors[block].iter().copied().filter(counts)
    }

    /// The last block that jumps back to `header`, if the blocks are in reverse postorder.
    pub fn loop_end(&self, header: usize) -> Option<usize> {
        self.usual_predecessors(header).filter(|&from| from >= header).max()
    }

    /// How many loops each block is in, if the blocks are in reverse postorder.
    pub fn loop_depths(&self) -> Vec<usize> {
        /// Counting stops here, since a large state machine has about as many loops as blocks.
        const DEEPEST: usize = 16;
        let count = self.successors.len();
        let (mut depths, mut counted_for) = (vec![0; count], vec![usize::MAX; count]);
        for header in (0..count).filter(|&header| !self.is_cold[header]) {
            let mut work: Vec<usize> =
                self.usual_predecessors(header).filter(|&from| from >= header).collect();
            while let Some(block) = work.pop() {
                if block >= header
                    && depths[block] < DEEPEST
                    && std::mem::replace(&mut counted_for[block], header) != header
                {
                    depths[block] += 1;
                    work.extend(self.usual_predecessors(block));
                }
            }
        }
        depths
    }
}

/// The blocks at the positions in `order`, in that order.
pub fn reorder<B>(blocks: Vec<B>, order: &[usize]) -> Vec<B> {
    let mut blocks: Vec<Option<B>> = blocks.into_iter().map(Some).collect();
    order.iter().filter_map(|&position| blocks[position].take()).collect()
}
