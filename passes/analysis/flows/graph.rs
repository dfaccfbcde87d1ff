//! The nodes and edges of the flow analysis, and how values spread along them.

use crate::languages::prelude::*;

/// Testing for more than this many would cost more than an unknown call.
const MOST_TARGETS: usize = 6;

pub type Node = usize;

/// For what is stored where the analysis does not look.
pub const HEAP: Node = 0;
/// For a procedure that a primitive inspects or calls, but does not keep.
pub const LENT: Node = 1;
/// For a value that is only tested, or is not used at all.
pub const DROPPED: Node = 2;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Target {
    Lambda(Var),
    /// The `case-lambda` that is stored in this global.
    Cases(Label),
}

/// What a node may hold besides its targets.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Others {
    #[default]
    Nothing,
    /// Values that are not procedures.
    Data,
    /// Those, and procedures that have escaped.
    Anything,
    /// The same, and there are too many targets to list.
    Crowd,
}

#[derive(Clone, Default)]
pub struct Values {
    pub targets: Vec<Target>,
    pub others: Others,
}

/// The nodes of a call, or of the procedure that it enters.
#[derive(Clone)]
pub struct Ends {
    pub arguments: Vec<Node>,
    pub result: Node,
}

/// One thing that reaches a node.
#[derive(Clone, Copy)]
enum News {
    Target(Target),
    Others(Others),
}

#[derive(Clone, Default)]
struct Entry {
    values: Values,
    edges: Vec<Node>,
    /// The calls that have it as their operator.
    calls: Vec<Ends>,
    /// Whether it outlives a call, as a result or a location does.
    is_store: bool,
}

pub struct Graph {
    entries: Vec<Entry>,
    /// Each with whether it has a rest list.
    procedures: HashMap<Var, (Ends, bool)>,
    escaped: HashSet<Var>,
    work: Vec<(Node, News)>,
}

impl Graph {
    pub fn new() -> Self {
        let mut entries = vec![Entry::default(); 3];
        entries[HEAP].is_store = true;
        entries[HEAP].values.others = Others::Crowd;
        entries[LENT].values.others = Others::Crowd;
        Self {
            entries,
            procedures: HashMap::default(),
            escaped: HashSet::default(),
            work: Vec::new(),
        }
    }

    pub fn node(&mut self) -> Node {
        self.entries.push(Entry::default());
        self.entries.len() - 1
    }

    pub fn make_store(&mut self, node: Node) {
        self.entries[node].is_store = true;
    }

    pub fn add_procedure(&mut self, var: Var, ends: Ends, has_rest: bool) {
        self.make_store(ends.result);
        self.procedures.insert(var, (ends, has_rest));
    }

    pub fn add_call(&mut self, callee: Node, call: Ends) {
        self.entries[callee].calls.push(call);
    }

    pub fn add_target(&mut self, node: Node, target: Target) {
        self.work.push((node, News::Target(target)));
    }

    pub fn add_others(&mut self, node: Node, others: Others) {
        if others > self.entries[node].values.others {
            self.work.push((node, News::Others(others)));
        }
    }

    pub fn add_edge(&mut self, from: Node, to: Node) {
        self.entries[from].edges.push(to);
        let Values { targets, others } = &self.entries[from].values;
        self.work.extend(targets.iter().map(|&target| (to, News::Target(target))));
        self.add_others(to, *others);
    }

    /// Spreads values until nothing changes. Every procedure and call must have been added.
    pub fn settle(&mut self) {
        while let Some((node, news)) = self.work.pop() {
            let Values { targets, others } = &mut self.entries[node].values;
            let was_open = *others >= Others::Anything;
            match news {
                _ if node == DROPPED => continue,
                News::Target(target) if targets.contains(&target) => continue,
                News::Target(target)
                    if *others == Others::Crowd || targets.len() == MOST_TARGETS =>
                {
                    self.escape(target);
                    self.add_others(node, Others::Crowd);
                    continue;
                }
                News::Target(target) => targets.push(target),
                News::Others(more) if more <= *others => continue,
                News::Others(Others::Crowd) => {
                    *others = Others::Crowd;
                    for target in std::mem::take(targets) {
                        self.escape(target);
                    }
                }
                News::Others(more) => *others = more,
            }
            self.work.extend(self.entries[node].edges.iter().map(|&next| (next, news)));
            let calls = std::mem::take(&mut self.entries[node].calls);
            for call in &calls {
                match news {
                    News::Target(Target::Lambda(procedure)) => self.enter(call, procedure),
                    News::Others(others) if others < Others::Anything || was_open => {}
                    _ => self.call_unknown(call),
                }
            }
            self.entries[node].calls = calls;
        }
    }

    fn enter(&mut self, call: &Ends, procedure: Var) {
        let (Ends { arguments: parameters, result }, has_rest) =
            self.procedures[&procedure].clone();
        let (given, needed) = (call.arguments.len(), parameters.len());
        if given < needed || given > needed && !has_rest {
            // The call fails, and its message shows the procedure.
            return self.escape(Target::Lambda(procedure));
        }
        for (position, &argument) in call.arguments.iter().enumerate() {
            self.add_edge(argument, parameters.get(position).copied().unwrap_or(HEAP));
        }
        self.add_edge(result, call.result);
    }

    fn call_unknown(&mut self, call: &Ends) {
        for &argument in &call.arguments {
            self.add_edge(argument, HEAP);
        }
        self.add_others(call.result, Others::Anything);
    }

    fn escape(&mut self, target: Target) {
        if let Target::Lambda(procedure) = target
            && self.escaped.insert(procedure)
        {
            let Ends { arguments, result } = self.procedures[&procedure].0.clone();
            for parameter in arguments {
                self.add_others(parameter, Others::Anything);
            }
            self.add_edge(result, HEAP);
        }
    }

    pub fn values(&self, node: Node) -> &Values {
        &self.entries[node].values
    }

    pub fn has_escaped(&self, procedure: Var) -> bool {
        self.escaped.contains(&procedure)
    }

    /// For each node, whether a path leads from it to a store, with some `more` edges.
    pub fn leading_to_stores(&self, more: impl Iterator<Item = (Node, Node)>) -> Vec<bool> {
        let nodes = 0..self.entries.len();
        let edges = nodes
            .clone()
            .flat_map(|from| self.entries[from].edges.iter().map(move |&to| (from, to)));
        let mut sources = vec![Vec::new(); nodes.len()];
        for (from, to) in edges.chain(more) {
            sources[to].push(from);
        }
        let mut is_found = vec![false; nodes.len()];
        let mut work = Vec::from_iter(nodes.filter(|&node| self.entries[node].is_store));
        while let Some(node) = work.pop() {
            if !std::mem::replace(&mut is_found[node], true) {
                work.extend(&sources[node]);
            }
        }
        is_found
    }
}
