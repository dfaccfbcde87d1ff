//! Runs what a transformer needs, just before it is called.

use super::evaluator::{Evaluated, Step};
use super::replay::{Graph, Node, Nodes, Plan, Refusal, variables};
use super::{summaries::Summary, timeline::step};
use crate::common::expander::forms::building::lambda;
use crate::common::expander::{prelude::*, program::linkage::PROGRAM};

/// The library of what the expander has run, besides transformers.
pub const EARLY: &str = "schist/early";

/// What a piece of code needs to have been run before it.
pub struct Needs {
    vars: Vec<Var>,
    /// Whether the code itself mutates anything.
    mutates: bool,
}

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
        Ok(Needs { vars: vars.into_iter().collect(), mutates: summary.mutates })
    }

    pub(super) fn note_needs(&mut self, value: Evaluated, needs: Needs) {
        self.phases.timeline.caught_up.remove(&value.number);
        match needs.vars.is_empty() {
            true => self.phases.needs.remove(&value.number),
            false => self.phases.needs.insert(value.number, needs.into()),
        };
    }

    /// Brings up to date all that `value` may use, for the form at `span`.
    pub(crate) fn prepare(&mut self, value: Evaluated, span: Span) -> Expansion<()> {
        let Some(needs) = self.phases.needs.get(&value.number).cloned() else { return Ok(()) };
        let earlier = self.phases.timeline.earlier();
        if self.phases.timeline.caught_up.get(&value.number) != Some(&earlier) {
            self.catch_up(span, &needs)?;
            self.phases.timeline.caught_up.insert(value.number, earlier);
        }
        Ok(())
    }

    pub(super) fn catch_up(&mut self, span: Span, needs: &Needs) -> Expansion<()> {
        let (needed, is_watched) = self.survey(span, needs)?;
        let plan = self.with_graph(|graph| match is_watched {
            true => graph.plan(&needed, needs.mutates),
            false => Ok(Plan::default()),
        });
        let Plan { forms, missed } = plan.map_err(|refusal| self.refusal(span, refusal))?;
        for (number, var) in missed {
            self.phases.timeline.forms[number].missed.get_or_insert(var);
        }
        if self.is_compiling() {
            self.phases.roots.extend(&needs.vars);
        }
        self.run_libraries(span, variables(&needed).collect())?;
        forms.into_iter().try_for_each(|(number, cause)| self.run_form(span, number, cause))
    }

    fn with_graph<T>(&self, work: impl FnOnce(&Graph) -> T) -> T {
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

    /// Summarises all that matters to `needs`. Gives what they lead to, and whether earlier forms
    /// could change any of it.
    fn survey(&mut self, span: Span, needs: &Needs) -> Expansion<(Nodes, bool)> {
        let (mut count, mut tried) = (0, Nodes::default());
        loop {
            let (needed, all, is_watched) = self.with_graph(|graph| {
                let needed = graph.reach(needs.vars.iter().copied().map(Node::Variable));
                let is_watched = variables(&needed).any(|var| graph.is_watched(var));
                let is_own = variables(&needed).any(|var| graph.timeline.defines(var));
                if is_watched {
                    count = if is_own { graph.earlier } else { graph.timeline.settled() };
                }
                let all = graph.reach((0..count).map(Node::Form).chain(needed.iter().copied()));
                (needed, all, is_watched)
            });
            self.expand_first(count);
            let mut has_more = false;
            for node in all {
                has_more |= tried.insert(node) && self.summarise(node);
            }
            if self.is_compiling() {
                self.run_libraries(span, Vec::new())?;
                let new = &self.libraries.standard.early[self.phases.summarised..];
                self.phases.summaries.extend(new.iter().map(summary_of));
                self.phases.summarised += new.len();
                has_more |= !new.is_empty();
            }
            if !has_more {
                return Ok((needed, is_watched));
            }
        }
    }

    /// Says whether `node` has got a summary that it lacked.
    fn summarise(&mut self, node: Node) -> bool {
        match node {
            Node::Form(number) if self.phases.timeline.forms[number].summary.is_none() => {
                let Some(code) = self.code_of(number) else { return false };
                let form = &mut self.phases.timeline.forms[number];
                form.summary = Some(Summary::of(form.item.role.variable(), &code));
                true
            }
            Node::Variable(var)
                if self.is_compiling() && !self.phases.summaries.contains_key(&var) =>
            {
                let bindings = self.libraries.instances.bindings_beside(var);
                self.phases.summaries.extend(bindings.iter().map(summary_of));
                !bindings.is_empty()
            }
            _ => false,
        }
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
        if cause.is_some() && summary.runs_code {
            let thunk = lambda(code.span(), Vec::new(), code).into();
            code = self.library_call(Span::BUILT_IN, (EARLY, "quietly"), vec![thunk]);
        }
        steps.push(step(role, code));
        self.run_libraries(span, summary.vars().collect())?;
        let outcome = self.evaluator(span)?.run(self, &steps, span).map(drop);
        outcome.map_err(|raised| {
            let what = match cause {
                Some(var) => format!("this needs `{}`, and an earlier form that uses it", var.name),
                None => "a definition that this needs".to_owned(),
            };
            self.fault_for(raised, span, &what)
        })
    }

    fn refusal(&self, span: Span, Refusal(number, var): Refusal) -> Diagnostic {
        let place = self.phases.timeline.forms[number].item.span;
        let name = plain_name(var.name);
        fault!(span, "this needs `{name}`, whose value here is not known until the program runs")
            .related(place, format!("this uses `{name}`, and cannot be run while expanding"))
            .hint("keep what transformers use apart from input, files, the clock and `eval`")
    }
}

fn summary_of(binding: &Binding) -> (Var, Summary) {
    (binding.var, Summary::of(Some(binding.var), &binding.init))
}
