//! Tarjan's algorithm for strongly connected components.

/// The components of the graph in which `edges[n]` are the nodes that `n` depends on.
///
/// Each comes after those that it depends on, and otherwise as early as its first node.
pub fn components(edges: &[Vec<usize>]) -> Vec<Vec<usize>> {
    let mut search =
        Search { edges, rank: vec![UNSEEN; edges.len()], stack: Vec::new(), found: Vec::new() };
    for node in 0..edges.len() {
        search.lowest_reachable(node);
    }
    search.found
}

const UNSEEN: usize = 0;
const FINISHED: usize = usize::MAX;

struct Search<'a> {
    edges: &'a [Vec<usize>],
    /// For a node on the stack, its height there.
    rank: Vec<usize>,
    stack: Vec<usize>,
    found: Vec<Vec<usize>>,
}

impl Search<'_> {
    fn lowest_reachable(&mut self, node: usize) -> usize {
        if self.rank[node] != UNSEEN {
            return self.rank[node];
        }
        self.stack.push(node);
        let rank = self.stack.len();
        self.rank[node] = rank;
        let edges = self.edges[node].iter();
        let lowest = edges.fold(rank, |lowest, &next| lowest.min(self.lowest_reachable(next)));
        if lowest == rank {
            let mut component = self.stack.split_off(rank - 1);
            for &member in &component {
                self.rank[member] = FINISHED;
            }
            component.sort_unstable();
            self.found.push(component);
        }
        lowest
    }
}
