//! Runs what a transformer needs, just before it is called.

use super::evaluator::{Evaluated, Step};
use super::replay::{Graph, Node, Nodes, Plan, Refusal, variables};
use super::summaries::Summary;
use super::timeline::{CaughtUp, Needs, step};
use crate::common::expander::forms::building::lambda;
use crate::common::expander::{libraries::Body, prelude::*, program::linkage::PROGRAM};
use std::ops::Range;

/// The library of what the expander has run, besides transformers.
pub const EARLY: &str = "schist/early";

impl Expander<'_> {
    pub(super) fn needs_of(&mut self, summary: &Summary) -> Expansion<Needs> {
        let mut vars = OrderedSet::default();
        for &Ref { span, var } in &summary.mentions {
            let is_pending = self.phases.timeline.defines(var)
                || self.libraries.instances.has(var)
                || self.phases.summaries.contains_key(&var);
            if !is_pending && !self.is_global(var) {
                let cause = "has no value until the program runs, so a transformer cannot use it";
                return Err(fault!(span, "`{}` {cause}", var.name)
                    .hint("define it at the top level, or inside the transformer"));
            }
            if is_pending || self.is_unbound(var) || self.is_compiling() {
                vars.insert(var);
            }
        }
        let (mutates, changed) = (summary.mutates, summary.changed().collect());
        Ok(Needs { vars: vars.into_iter().collect(), mutates, changed })
    }

    pub(super) fn note_needs(&mut self, value: Evaluated, needs: Needs) {
        match needs.vars.is_empty() {
            true => self.phases.needs.remove(&value.number),
            false => self.phases.needs.insert(value.number, needs.into()),
        };
    }

    /// Brings up to date all that `value` may use, for the form at `span`.
    pub(crate) fn prepare(&mut self, value: Evaluated, span: Span) -> Expansion<()> {
        let needs = self.phases.needs.get(&value.number).cloned();
        needs.map_or(Ok(()), |needs| self.catch_up(span, &needs))
    }

    pub(super) fn catch_up(&mut self, span: Span, needs: &Needs) -> Expansion<()> {
        if let Some((key, mut last)) = self.phases.timeline.caught_up.remove_entry(needs)
            && self.still_holds(span, &mut last)?
        {
            self.phases.timeline.caught_up.insert(key, last);
            return Ok(());
        }
        let roots = Vec::from_iter(needs.vars.iter().copied().map(Node::Variable));
        let needed = self.survey(span, &roots)?;
        let count = self.with_graph(|graph| graph.forms_that_matter(variables(&needed)));
        self.expand_first(count);
        let (_, bodies) = self.survey_forms(span, 0..count)?;
        let plan = self.with_graph(|graph| graph.plan(&needed, needs.mutates, &bodies));
        let Plan { forms, missed, chosen, state } = plan.map_err(|it| self.refusal(span, it))?;
        for (number, var) in missed {
            self.phases.timeline.forms[number].missed.get_or_insert(var);
        }
        if self.is_compiling() {
            self.phases.roots.extend(&needs.vars);
            self.note_changes(span, needs);
        }
        self.run_libraries(span, variables(&chosen).collect())?;
        for (number, cause) in forms {
            self.run_form(span, number, cause)?;
        }
        let caught_up = CaughtUp { count, variables: variables(&chosen).collect(), state };
        self.phases.timeline.caught_up.insert(needs.clone(), caught_up);
        Ok(())
    }

    /// Whether the forms since the `last` time are sure to have changed nothing. It notes them.
    fn still_holds(&mut self, span: Span, last: &mut CaughtUp) -> Expansion<bool> {
        let (timeline, variables) = (&self.phases.timeline, &last.variables);
        let definitions =
            variables.iter().flat_map(|&it| timeline.definitions(it, timeline.earlier()));
        if !definitions.into_iter().all(|&number| timeline.forms[number].has_run) {
            return Ok(false);
        }
        let count = self.with_graph(|graph| graph.forms_that_matter(variables.iter().copied()));
        if count <= last.count {
            return Ok(true);
        }
        self.expand_first(count);
        let (new, _) = self.survey_forms(span, last.count..count)?;
        last.count = count;
        Ok(!self.with_graph(|graph| graph.may_change(&new, &last.variables, &last.state)))
    }

    pub(super) fn with_graph<T>(&self, work: impl FnOnce(&Graph) -> T) -> T {
        let (timeline, unit) =
            (&self.phases.timeline, &self.environment.units[self.environment.unit]);
        // A running program scans its own text again, and must find what the compiler did.
        let was_compiled = self.session.links.has_unit(unit.path.map_or(PROGRAM, Symbol::as_str));
        work(&Graph {
            timeline,
            summaries: &self.phases.summaries,
            is_built_in: &|var| {
                self.libraries.standard.has(var)
                    || self.top_level.wrappers.operator_of(var).is_some()
            },
            earlier: timeline.earlier(),
            watches_libraries: timeline.is_in_order && self.is_compiling(),
            may_replay: !unit.is_open && (self.is_compiling() || was_compiled),
        })
    }

    /// Summarises all that `roots` lead to, and gives that.
    pub(super) fn survey(&mut self, span: Span, roots: &[Node]) -> Expansion<Nodes> {
        let (mut met, mut pending) = (Nodes::default(), roots.to_vec());
        while let Some(node) = pending.pop() {
            if met.insert(node) {
                self.summarise(span, node)?;
                pending.extend(self.with_graph(|graph| graph.next(node)));
            }
        }
        Ok(met)
    }

    /// The same for the forms with these `numbers`, and for the bodies of the libraries that the
    /// program would run before them. It gives those bodies too.
    fn survey_forms(&mut self, span: Span, numbers: Range<usize>) -> Expansion<(Nodes, Vec<Body>)> {
        let is_first = numbers.start == 0;
        let mut met = self.survey(span, &Vec::from_iter(numbers.map(Node::Form)))?;
        let bodies = match self.with_graph(|graph| graph.watches_libraries) {
            true => self.libraries.instances.bodies_due(variables(&met).collect(), is_first),
            false => Vec::new(),
        };
        let parts = Vec::from_iter(bodies.iter().flatten().map(|it| Node::Variable(it.1)));
        met.extend(self.survey(span, &parts)?);
        Ok((met, bodies))
    }

    fn summarise(&mut self, span: Span, node: Node) -> Expansion<()> {
        match node {
            Node::Form(number) if self.phases.timeline.forms[number].summary.is_none() => {
                let code = self.code_of(number);
                let form = &mut self.phases.timeline.forms[number];
                form.summary = code.map(|code| Summary::of(form.item.role.variable(), &code));
            }
            // A running program has not kept the code of its libraries.
            Node::Variable(var)
                if self.is_compiling() && !self.phases.summaries.contains_key(&var) =>
            {
                self.run_libraries(span, Vec::new())?;
                let built_in = &self.libraries.standard.early[self.phases.summarised..];
                self.phases.summarised += built_in.len();
                let bindings = built_in.iter().chain(self.libraries.instances.bindings_beside(var));
                self.phases.summaries.extend(bindings.map(summary_of));
            }
            _ => {}
        }
        Ok(())
    }

    /// Runs the built-in definitions that are wanted, and the libraries that have any of `vars`.
    fn run_libraries(&mut self, span: Span, vars: Vec<Var>) -> Expansion<()> {
        let steps = self.library_steps(vars, false);
        if steps.is_empty() {
            return Ok(());
        }
        let outcome = self.evaluator(span)?.run(self, &steps, span).map(drop);
        outcome.map_err(|raised| self.fault_for(raised, span, "a library that this needs"))
    }

    /// With a `cause`, the form is run only for the sake of that variable, and prints nothing.
    fn run_form(&mut self, span: Span, number: usize, cause: Option<Var>) -> Expansion<()> {
        let Some(mut code) = self.code_of(number) else { return Ok(()) };
        let form = &mut self.phases.timeline.forms[number];
        if replace(&mut form.has_run, true) {
            return Ok(());
        }
        let (role, summary) = (form.item.role, Summary::of(None, &code));
        let mut steps = Vec::new();
        // The definition of an imported name may use the value that it replaces.
        if let Some(var) = role.variable()
            && self.phases.timeline.definitions(var, 0) == [number]
            && let Some(&imported) = self.top_level.scan.shadowed.get(&var)
        {
            steps.extend(self.value_of(Span::BUILT_IN, imported).map(|it| Step::Define(var, it)));
        }
        if summary.runs_code && (self.is_compiling() || cause.is_some()) {
            let thunk = lambda(code.span(), Vec::new(), code).into();
            let manner = if cause.is_some() { "quietly" } else { "without-input" };
            code = self.library_call(Span::BUILT_IN, (EARLY, manner), vec![thunk]);
        }
        steps.push(step(role, code));
        self.run_libraries(span, summary.vars().collect())?;
        let outcome = self.evaluator(span)?.run(self, &steps, span).map(drop);
        outcome.map_err(|raised| {
            let what = match (cause, role.variable()) {
                (Some(var), _) => {
                    format!("this needs `{}`, and an earlier form that uses it", var.name)
                }
                (_, Some(var)) => format!("this needs `{}`, whose definition", var.name),
                _ => "a form that this needs".to_owned(),
            };
            self.fault_for(raised, span, &what)
        })
    }

    fn refusal(&self, span: Span, Refusal(place, var): Refusal) -> Diagnostic {
        let name = plain_name(var.name);
        fault!(span, "this needs `{name}`, whose value here is not known until the program runs")
            .related(place, "it may depend on this, which cannot be run while expanding")
            .hint("keep what transformers use apart from input, arguments, files, the clock and `eval`")
    }
}

fn summary_of(binding: &Binding) -> (Var, Summary) {
    (binding.var, Summary::of(Some(binding.var), &binding.init))
}
