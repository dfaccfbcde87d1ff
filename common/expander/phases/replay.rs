//! Chooses the earlier forms that must be run for a transformer to see true values.
//!
//! Variables and forms are the nodes of a graph. A form leads to the variables that it mentions,
//! and a variable to its definitions. The *state* of a transformer is the variables that it leads
//! to, and that are assigned or hold data. A form must be run if it leads both to state and to
//! something that mutates. What it leads to then counts as the transformer's too, since it may have
//! stored one object in another. That is repeated until no more forms are found.
//!
//! The body of a library that the program would have run by then is treated as such a form is. So is
//! a form that gives a value to a built-in *setting*, such as `print-length`, that the transformer heeds.
//!
//! A definition that only reads the state is run as well if it can be, since a later transformer
//! may want it when the state has moved on.

use super::{reach::reached, summaries::Summary, survey::Survey, timeline::Timeline};
use crate::common::expander::{libraries::Body, prelude::*};

/// The state of the built-in libraries that programs use as their own: that of `putprop`.
const PROPERTY_LISTS: &str = "properties";
/// What `write` and `display` read the printer's settings through, and what each of those calls.
const PRINTER: &str = "printer";
const SETS_PRINTER: &str = "take-over-printing!";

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

/// The place of code that may change a variable, and that cannot be run.
pub struct Refusal(pub Span, pub Var);

impl Graph<'_> {
    pub fn summary(&self, node: Node) -> Option<&Summary> {
        match node {
            Node::Variable(var) => self.summaries.get(&var),
            Node::Form(number) => self.timeline.forms[number].summary.as_ref(),
        }
    }

    pub fn is(&self, node: Node, test: impl Fn(&Summary) -> bool) -> bool {
        self.summary(node).is_some_and(test)
    }

    pub fn is_built_in(&self, node: Node) -> bool {
        matches!(node, Node::Variable(var) if (self.is_built_in)(var))
    }

    pub fn definitions(&self, var: Var) -> impl Iterator<Item = Node> {
        self.timeline.definitions(var, self.earlier).iter().copied().map(Node::Form)
    }

    pub fn next(&self, node: Node) -> Vec<Node> {
        let mentioned = self.summary(node).into_iter().flat_map(Summary::vars).map(Node::Variable);
        match node {
            Node::Variable(var) => mentioned.chain(self.definitions(var)).collect(),
            Node::Form(_) => mentioned.collect(),
        }
    }

    pub fn reach(&self, roots: impl IntoIterator<Item = Node>) -> Nodes {
        reached(roots.into_iter().collect(), |node| self.next(node))
    }

    /// Whether an earlier form could matter to the variable `var`.
    pub fn is_watched(&self, var: Var) -> bool {
        match (self.is_built_in)(var) {
            true => self.watches_libraries && var.name.as_str() == PROPERTY_LISTS,
            false => self.watches_libraries || self.timeline.defines(var),
        }
    }

    fn is_printers(&self, var: Var) -> bool {
        self.is(Node::Variable(var), |it| it.vars().any(|it| it.name.as_str() == SETS_PRINTER))
    }

    fn is_setting(&self, var: Var) -> bool {
        self.watches_libraries
            && (self.is_built_in)(var)
            && (self.is(Node::Variable(var), |it| it.is_parameter) || self.is_printers(var))
    }

    /// The settings that `node` gives values to, if it is the user's code.
    pub fn settings(&self, node: Node) -> impl Iterator<Item = Var> {
        let summary = self.summary(node).filter(|_| !self.is_built_in(node));
        summary.into_iter().flat_map(|it| &it.called).copied().filter(|&it| self.is_setting(it))
    }

    /// Whether `nodes` may do otherwise for the sake of a `setting`.
    pub fn heeds(&self, nodes: &Nodes, setting: Var) -> bool {
        nodes.contains(&Node::Variable(setting))
            || self.is_printers(setting) && variables(nodes).any(|var| self.is_printer(var))
    }

    fn is_printer(&self, var: Var) -> bool {
        self.watches_libraries && var.name.as_str() == PRINTER && (self.is_built_in)(var)
    }

    fn may_be_changed(&self, var: Var) -> bool {
        self.is_watched(var) || self.is_setting(var) || self.is_printer(var)
    }

    pub fn refusal(&self, number: usize, var: Var) -> Refusal {
        Refusal(self.timeline.forms[number].item.span, var)
    }

    /// How many forms must be looked at for the sake of `vars`.
    pub fn forms_that_matter(&self, vars: impl Iterator<Item = Var>) -> usize {
        let each = vars.map(|var| match self.may_be_changed(var) {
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
            || nodes.iter().any(|&it| self.is(it, assigns) || self.settings(it).next().is_some())
    }

    /// `needed` is all that the transformer leads to.
    pub fn plan(&self, needed: &Nodes, mutates: bool, bodies: &[Body]) -> Result<Plan, Refusal> {
        if !variables(needed).any(|var| self.may_be_changed(var)) {
            return Ok(Plan { chosen: needed.clone(), ..Plan::default() });
        }
        let survey = Survey::new(self, needed, bodies);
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
            let with_cause = |number| Some((number, survey.cause(Node::Form(number), &state)?));
            missed.extend(others.into_iter().filter_map(with_cause));
        }
        let state = survey.state(&chosen);
        let mut forms = Vec::new();
        for number in (0..self.timeline.forms.len()).filter(|&it| chosen.contains(&Node::Form(it)))
        {
            let form = &self.timeline.forms[number];
            match form.missed {
                _ if form.has_run => {}
                Some(var) => return Err(self.refusal(number, var)),
                None if let Some(var) = form.item.role.variable()
                    && survey.takes_arguments.contains(&Node::Form(number))
                    && self.is(Node::Form(number), |it| it.runs_code) =>
                {
                    return Err(self.refusal(number, var));
                }
                None if needed.contains(&Node::Form(number)) => forms.push((number, None)),
                None => forms.push((number, survey.cause(Node::Form(number), &state))),
            }
        }
        Ok(Plan { forms, missed, chosen, state })
    }
}

pub fn variables(nodes: &Nodes) -> impl Iterator<Item = Var> {
    nodes.iter().filter_map(|node| if let Node::Variable(var) = node { Some(*var) } else { None })
}
