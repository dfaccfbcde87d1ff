//! Chooses the earlier forms that must be run for a transformer to see true values.
//!
//! Variables and forms are the nodes of a graph. A form leads to the variables that it mentions,
//! and a variable to its definitions. The *state* of a transformer is the variables that it leads
//! to, and that are assigned or hold data. A form must be run if it leads both to state and to
//! something that mutates. What it leads to then counts as the transformer's too, since it may have
//! stored one object in another. That is repeated until no more forms are found.
//!
//! A definition that only reads the state is run as well if it can be, since a later transformer
//! may want it when the state has moved on.

use super::summaries::{Summary, is_mutator};
use super::{reach::reached, timeline::Timeline};
use crate::common::expander::prelude::*;

/// The state of the built-in libraries that programs use as their own: that of `putprop`.
const PROPERTY_LISTS: &str = "properties";
/// Its numbers depend on every earlier use, and not only on those that are run.
const RANDOM_SOURCE: &str = "default-random-source";

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Node {
    Variable(Var),
    Form(usize),
}

pub type Nodes = HashSet<Node>;

pub struct Graph<'a> {
    pub timeline: &'a Timeline,
    /// Of the variables of libraries, and of `meta`.
    pub summaries: &'a HashMap<Var, Summary>,
    pub is_built_in: &'a dyn Fn(Var) -> bool,
    /// How many forms come before the transformer's use.
    pub earlier: usize,
    /// Whether the variables of libraries can be state, and not only the unit's own.
    pub watches_libraries: bool,
    /// Whether a form may be run just for what it changes.
    pub may_replay: bool,
}

#[derive(Default)]
pub struct Plan {
    /// The forms to run, in order. One that the transformer does not itself need has the variable
    /// that it is run for.
    pub forms: Vec<(usize, Option<Var>)>,
    /// The definitions that read a variable which is to change, and that cannot be run.
    pub missed: Vec<(usize, Var)>,
    /// All that the transformer and those forms lead to, and the state among that.
    pub chosen: Nodes,
    pub state: Vec<Var>,
}

/// A form that may change a variable, and that cannot be run.
pub struct Refusal(pub usize, pub Var);

impl Graph<'_> {
    fn summary(&self, node: Node) -> Option<&Summary> {
        match node {
            Node::Variable(var) => self.summaries.get(&var),
            Node::Form(number) => self.timeline.forms[number].summary.as_ref(),
        }
    }

    fn is(&self, node: Node, test: impl Fn(&Summary) -> bool) -> bool {
        self.summary(node).is_some_and(test)
    }

    fn is_built_in(&self, node: Node) -> bool {
        matches!(node, Node::Variable(var) if (self.is_built_in)(var))
    }

    fn definitions(&self, var: Var) -> impl Iterator<Item = Node> {
        self.timeline.definitions(var, self.earlier).iter().copied().map(Node::Form)
    }

    pub fn next(&self, node: Node) -> Vec<Node> {
        let mentioned = self.summary(node).into_iter().flat_map(Summary::vars).map(Node::Variable);
        match node {
            Node::Variable(var) => mentioned.chain(self.definitions(var)).collect(),
            Node::Form(_) => mentioned.collect(),
        }
    }

    fn reach(&self, roots: impl IntoIterator<Item = Node>) -> Nodes {
        reached(roots.into_iter().collect(), |node| self.next(node))
    }

    /// Whether an earlier form could matter to the variable `var`.
    fn is_watched(&self, var: Var) -> bool {
        match (self.is_built_in)(var) {
            true => self.watches_libraries && var.name.as_str() == PROPERTY_LISTS,
            false => self.watches_libraries || self.timeline.defines(var),
        }
    }

    /// How many forms must be looked at for the sake of `vars`.
    pub fn forms_that_matter(&self, vars: impl Iterator<Item = Var>) -> usize {
        let each = vars.map(|var| match self.is_watched(var) {
            true if self.timeline.defines(var) => self.earlier,
            true => self.timeline.settled(),
            false => 0,
        });
        each.max().unwrap_or(0)
    }

    /// Whether any of `nodes` is among the `state`, or could add one of `vars` to it.
    pub fn may_change(&self, nodes: &Nodes, vars: &HashSet<Var>, state: &[Var]) -> bool {
        let assigns =
            |it: &Summary| it.evaluates || it.assigned.iter().any(|var| vars.contains(var));
        state.iter().any(|&var| nodes.contains(&Node::Variable(var)))
            || nodes.iter().any(|&node| self.is(node, assigns))
    }

    /// `needed` is all that the transformer leads to.
    pub fn plan(&self, needed: &Nodes, mutates: bool) -> Result<Plan, Refusal> {
        if !variables(needed).any(|var| self.is_watched(var)) {
            return Ok(Plan { chosen: needed.clone(), ..Plan::default() });
        }
        let survey = Survey::new(self, needed);
        let mut chosen = survey.closure(Vec::new())?;
        let (state, mut missed) = (survey.state(&chosen), Vec::new());
        if mutates || chosen.iter().any(|&node| survey.changes(node)) {
            let readers = survey.forms_leading_to(&state).filter(|&number| {
                self.timeline.forms[number].item.role.variable().is_some()
                    && !chosen.contains(&Node::Form(number))
            });
            let (runnable, mut others): (Vec<_>, Vec<_>) =
                readers.partition(|&number| survey.can_run(number));
            match survey.closure(runnable.clone()) {
                Ok(more) => chosen = more,
                Err(_) => others.extend(runnable),
            }
            missed
                .extend(others.into_iter().filter_map(|it| Some((it, survey.cause(it, &state)?))));
        }
        let state = survey.state(&chosen);
        let mut forms = Vec::new();
        for number in (0..self.timeline.forms.len()).filter(|&it| chosen.contains(&Node::Form(it)))
        {
            let form = &self.timeline.forms[number];
            match form.missed {
                _ if form.has_run => {}
                Some(var) => return Err(Refusal(number, var)),
                None if let Some(var) = form.item.role.variable()
                    && survey.takes_arguments.contains(&Node::Form(number))
                    && self.is(Node::Form(number), |it| it.runs_code) =>
                {
                    return Err(Refusal(number, var));
                }
                None if needed.contains(&Node::Form(number)) => forms.push((number, None)),
                None => forms.push((number, survey.cause(number, &state))),
            }
        }
        Ok(Plan { forms, missed, chosen, state })
    }
}

/// What is known of the transformer and of all the earlier forms.
struct Survey<'a> {
    graph: &'a Graph<'a>,
    needed: &'a Nodes,
    /// The edges, backwards.
    users: HashMap<Node, Vec<Node>>,
    assigned: HashSet<Var>,
    /// Each of these holds the nodes that lead to such code.
    mutating: Nodes,
    outside: Nodes,
    evaluating: Nodes,
    takes_arguments: Nodes,
    /// To built-in code with an effect. What that makes, such as a port or a parameter, can change
    /// with no mutator.
    acting: Nodes,
}

impl<'a> Survey<'a> {
    fn new(graph: &'a Graph<'a>, needed: &'a Nodes) -> Self {
        let all = graph.reach((0..graph.earlier).map(Node::Form).chain(needed.iter().copied()));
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
    fn changes(&self, node: Node) -> bool {
        self.mutates(node)
            || matches!(node, Node::Variable(var) if self.graph.definitions(var).count() > 1)
    }

    fn holds_data(&self, var: Var) -> bool {
        let mut nodes = self.graph.definitions(var).chain([Node::Variable(var)]);
        nodes.any(|node| self.graph.is(node, |it| it.is_data))
    }

    fn state(&self, nodes: &Nodes) -> Vec<Var> {
        let is_state = |&var: &Var| {
            let is_assigned =
                self.assigned.contains(&var) || self.graph.definitions(var).count() > 1;
            self.graph.is_watched(var) && (is_assigned || self.holds_data(var))
        };
        variables(nodes).filter(is_state).collect()
    }

    /// The earlier forms that run code, and lead to one of `vars`.
    fn forms_leading_to(&self, vars: &[Var]) -> impl Iterator<Item = usize> + use<'_, 'a> {
        let leading = self.leading_to(vars.iter().copied().map(Node::Variable).collect());
        (0..self.graph.earlier).filter(move |&number| {
            let node = Node::Form(number);
            leading.contains(&node) && self.graph.is(node, |it| it.runs_code)
        })
    }

    fn can_run(&self, number: usize) -> bool {
        self.graph.timeline.forms[number].has_run
            || self.graph.may_replay && !self.outside.contains(&Node::Form(number))
    }

    /// The variable of `state` that a form is best blamed for.
    fn cause(&self, number: usize, state: &[Var]) -> Option<Var> {
        let reach = self.graph.reach([Node::Form(number)]);
        let all = state.iter().copied().filter(|&var| reach.contains(&Node::Variable(var)));
        all.min_by_key(|&var| (!self.needed.contains(&Node::Variable(var)), var))
    }

    /// All that the transformer and `forms` lead to, with every form that may change any of it.
    fn closure(&self, forms: Vec<usize>) -> Result<Nodes, Refusal> {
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
            let mut more = Vec::new();
            for number in mutators.chain(self.forms_leading_to(&opaque)) {
                if chosen.contains(&Node::Form(number)) {
                    continue;
                }
                if !self.can_run(number)
                    && let Some(var) = self.cause(number, &state)
                {
                    return Err(Refusal(number, var));
                }
                more.push(Node::Form(number));
            }
            if more.is_empty() {
                return Ok(chosen);
            }
            chosen.extend(self.graph.reach(more));
        }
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
                return Err(Refusal(number, var));
            }
        }
        Ok(())
    }
}

pub fn variables(nodes: &Nodes) -> impl Iterator<Item = Var> {
    nodes.iter().filter_map(|node| if let Node::Variable(var) = node { Some(*var) } else { None })
}
