//! Follows the edges of [the graph](super::replay) backwards, from a transformer's state to the
//! earlier code that may change it.

use super::reach::reached;
use super::replay::{Graph, Node, Nodes, Refusal, variables};
use super::summaries::is_mutator;
use crate::common::expander::libraries::Body;
use crate::common::expander::prelude::*;

/// Its numbers depend on every earlier use, and not only on those that are run.
const RANDOM_SOURCE: &str = "default-random-source";

/// What is known of the transformer and of all the earlier forms.
pub struct Survey<'a> {
    graph: &'a Graph<'a>,
    needed: &'a Nodes,
    /// Of the libraries that the program would have run by now, and the evaluator has not.
    bodies: &'a [Body],
    /// The edges, backwards.
    users: HashMap<Node, Vec<Node>>,
    assigned: HashSet<Var>,
    /// Each of these holds the nodes that lead to such code.
    mutating: Nodes,
    outside: Nodes,
    evaluating: Nodes,
    pub takes_arguments: Nodes,
    /// To built-in code with an effect. What that makes, such as a port or a parameter, can change
    /// with no mutator.
    acting: Nodes,
    /// Each call of a built-in setting, and the user's code that makes it.
    settings: Vec<(Var, Node)>,
}

impl<'a> Survey<'a> {
    pub fn new(graph: &'a Graph<'a>, needed: &'a Nodes, bodies: &'a [Body]) -> Self {
        let earlier = (0..graph.earlier).map(Node::Form).chain(bodies.iter().flat_map(parts));
        let all = graph.reach(earlier.chain(needed.iter().copied()));
        let settings = all.iter().flat_map(|&node| graph.settings(node).map(move |it| (it, node)));
        let settings = settings.collect();
        let (mut users, mut assigned) = (HashMap::<Node, Vec<Node>>::default(), HashSet::default());
        for &node in &all {
            for next in graph.next(node) {
                users.entry(next).or_default().push(node);
            }
            assigned.extend(graph.summary(node).into_iter().flat_map(|it| &it.assigned));
        }
        let [mutating, outside, evaluating, takes_arguments, acting] = Default::default();
        let mut this = Self {
            graph,
            needed,
            bodies,
            settings,
            users,
            assigned,
            mutating,
            outside,
            evaluating,
            takes_arguments,
            acting,
        };
        let those = |test: &dyn Fn(Node) -> bool| {
            Vec::from_iter(all.iter().copied().filter(|&it| test(it)))
        };
        this.mutating = this.leading_to(those(&|node| this.mutates(node)));
        this.evaluating = this.leading_to(those(&|node| graph.is(node, |it| it.evaluates)));
        this.takes_arguments =
            this.leading_to(those(&|node| graph.is(node, |it| it.uses_command_line)));
        this.acting = this.leading_to(those(&|node| {
            let is_built_in = graph.is_built_in(node);
            graph.is(node, |it| {
                it.has_service_effect || is_built_in && (it.has_effect || it.mutates)
            })
        }));
        let outside = those(&|node| match node {
            Node::Variable(var) if var.name.as_str() == RANDOM_SOURCE => true,
            _ => graph.is(node, |it| it.is_outside),
        });
        // A definition that the transformer needs is run in any case, whatever it reads.
        let is_run_anyway = |node| needed.contains(&node) && graph.is(node, |it| it.runs_code);
        this.outside = reached(outside, |node| match is_run_anyway(node) {
            true => Vec::new(),
            false => this.users.get(&node).cloned().unwrap_or_default(),
        });
        this
    }

    fn leading_to(&self, nodes: Vec<Node>) -> Nodes {
        reached(nodes, |node| self.users.get(&node).cloned().unwrap_or_default())
    }

    fn mutates(&self, node: Node) -> bool {
        match node {
            // The procedure for an operator has no summary.
            Node::Variable(var) if self.graph.is_built_in(node) => is_mutator(var.name.as_str()),
            _ => self.graph.is(node, |it| it.mutates),
        }
    }

    /// Whether `node` mutates, or is a variable that has been defined again.
    pub fn changes(&self, node: Node) -> bool {
        self.mutates(node)
            || matches!(node, Node::Variable(var) if self.graph.definitions(var).count() > 1)
    }

    fn holds_data(&self, var: Var) -> bool {
        let mut nodes = self.graph.definitions(var).chain([Node::Variable(var)]);
        nodes.any(|node| self.graph.is(node, |it| it.is_data))
    }

    pub fn state(&self, nodes: &Nodes) -> Vec<Var> {
        let is_state = |&var: &Var| {
            let is_assigned =
                self.assigned.contains(&var) || self.graph.definitions(var).count() > 1;
            self.graph.is_watched(var) && (is_assigned || self.holds_data(var))
        };
        variables(nodes).filter(is_state).collect()
    }

    /// The earlier forms that run code, and lead to one of `vars`.
    pub fn forms_leading_to(&self, vars: &[Var]) -> impl Iterator<Item = usize> + use<'_, 'a> {
        self.forms_that_run(vars.iter().copied().map(Node::Variable).collect())
    }

    fn forms_that_run(&self, nodes: Vec<Node>) -> impl Iterator<Item = usize> + use<'_, 'a> {
        let leading = self.leading_to(nodes);
        (0..self.graph.earlier).filter(move |&number| {
            let node = Node::Form(number);
            leading.contains(&node) && self.graph.is(node, |it| it.runs_code)
        })
    }

    pub fn can_run(&self, number: usize) -> bool {
        self.graph.timeline.forms[number].has_run
            || self.graph.may_replay && !self.outside.contains(&Node::Form(number))
    }

    /// The variable of `state` that `node` is best blamed for.
    pub fn cause(&self, node: Node, state: &[Var]) -> Option<Var> {
        let reach = self.graph.reach([node]);
        let is_read = |&var: &Var| reach.contains(&Node::Variable(var));
        let settings = self.settings.iter().filter(|it| reach.contains(&it.1)).map(|it| it.0);
        let all = state.iter().copied().filter(is_read);
        let best = all.min_by_key(|&var| (!self.needed.contains(&Node::Variable(var)), var));
        best.or_else(|| settings.min())
    }

    /// All that the transformer and `forms` lead to, with every form that may change any of it.
    pub fn closure(&self, forms: Vec<usize>) -> Result<Nodes, Refusal> {
        let mut chosen = self.needed.clone();
        chosen.extend(self.graph.reach(forms.into_iter().map(Node::Form)));
        loop {
            self.check_evaluation(&chosen)?;
            let state = self.state(&chosen);
            let is_opaque =
                |&var: &Var| self.holds_data(var) && self.acting.contains(&Node::Variable(var));
            let opaque = Vec::from_iter(state.iter().copied().filter(is_opaque));
            let mutators = self.forms_leading_to(&state);
            let mutators = mutators.filter(|&number| self.mutating.contains(&Node::Form(number)));
            let setters = self.settings.iter().filter(|it| self.graph.heeds(&chosen, it.0));
            let setters = self.forms_that_run(setters.map(|it| it.1).collect());
            let mut more = self.bodies_that_change(&chosen, &state)?;
            for number in mutators.chain(self.forms_leading_to(&opaque)).chain(setters) {
                if chosen.contains(&Node::Form(number)) {
                    continue;
                }
                if !self.can_run(number)
                    && let Some(var) = self.cause(Node::Form(number), &state)
                {
                    return Err(self.graph.refusal(number, var));
                }
                more.push(Node::Form(number));
            }
            if more.is_empty() {
                return Ok(chosen);
            }
            chosen.extend(self.graph.reach(more));
        }
    }

    /// The parts, not yet `chosen`, of each library that may change the `state` as it starts.
    fn bodies_that_change(&self, chosen: &Nodes, state: &[Var]) -> Result<Vec<Node>, Refusal> {
        let leading = self.leading_to(state.iter().copied().map(Node::Variable).collect());
        let changes = |part: &Node| {
            !chosen.contains(part) && leading.contains(part) && self.mutating.contains(part)
        };
        let mut more = Vec::new();
        for body in self.bodies {
            let Some(part) = parts(body).find(changes) else { continue };
            // A library that the transformer mentions is run in any case.
            if !body.iter().any(|&(_, var)| self.needed.contains(&Node::Variable(var)))
                && let Some(&(place, _)) =
                    body.iter().find(|it| self.outside.contains(&Node::Variable(it.1)))
                && let Some(var) = self.cause(part, state)
            {
                return Err(Refusal(place, var));
            }
            more.extend(parts(body));
        }
        Ok(more)
    }

    /// A form that uses `eval` may change any variable whose name it quotes, but for a procedure.
    fn check_evaluation(&self, chosen: &Nodes) -> Result<(), Refusal> {
        let graph = self.graph;
        let is_procedure = |node| graph.is(node, |it| it.is_procedure);
        for number in 0..graph.earlier {
            let form = Node::Form(number);
            if !self.evaluating.contains(&form) || !graph.is(form, |it| it.runs_code) {
                continue;
            }
            let own = graph.reach([form]).into_iter().filter(|it| matches!(it, Node::Form(_)));
            let quoted: HashSet<Symbol> =
                own.filter_map(|it| graph.summary(it)).flat_map(|it| it.symbols.clone()).collect();
            let is_at_risk = |&var: &Var| {
                quoted.contains(&var.name) && !graph.definitions(var).all(is_procedure)
            };
            if let Some(var) = variables(chosen).filter(is_at_risk).min() {
                return Err(graph.refusal(number, var));
            }
        }
        Ok(())
    }
}

fn parts(body: &Body) -> impl Iterator<Item = Node> {
    body.iter().map(|&(_, var)| Node::Variable(var))
}
