//! One compilation, with what each pass made, and the questions that the page asks about it.

use super::listing::{self, Listing, Locate, Offsets};
use super::runs::{self, Allowance, Run};
use super::{Route, assembly, closures, eoc_procedures, procedures};
use crate::common::loader::Loader;
use crate::common::syntax::datum::{Kind, List};
use crate::common::syntax::{encoding::Decoded, source::Sources};
use crate::driver::{self, dump};
use crate::languages::Program;
use crate::languages::prelude::*;
use crate::passes::Context;
use crate::passes::options::Dialect;
use crate::passes::pass::{Artifact, Pass};
use crate::teaching::explain;
use crate::teaching::verify::Finding;
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};
use std::cell::OnceCell;

#[derive(Clone, Copy, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Question {
    Source,
    /// Which passes changed nothing that is shown.
    Idle,
    Objects,
    Procedures,
    About,
    Listing,
    Trace,
    /// What the program does, when it is run to its end.
    Output,
}

/// Every pipeline has made its variables unique after so many passes.
const PASSES_TO_RENAME: usize = 3;

pub struct Compilation {
    pub sources: Sources,
    pub warnings: Vec<Diagnostic>,
    /// The input, and then what each pass made.
    artifacts: Vec<Artifact>,
    offsets: Offsets,
    idle: OnceCell<Vec<bool>>,
}

impl Compilation {
    /// Runs the first `passes` of those that `route` shows. Questions must be about those alone.
    pub fn of(
        name: &str, text: Decoded, loader: &dyn Loader, route: &Route, passes: usize,
    ) -> Result<Self, Finding> {
        let mut sources = Sources::default();
        sources.add(name, text).map_err(|cause| Diagnostic::error(Span::NONE, cause))?;
        let mut context = driver::context(route.options, &mut sources, loader);
        context.expansion.macro_limits = route.macro_limits;
        let (outcome, mut warnings) = (artifacts(route, passes, &mut context), context.warnings);
        match outcome {
            Ok(artifacts) => {
                let offsets = Offsets::of(&listing::source_text(&sources));
                Ok(Self { sources, warnings, artifacts, offsets, idle: OnceCell::new() })
            }
            Err(mut faults) => {
                faults.append(&mut warnings);
                Err(Finding { faults, sources })
            }
        }
    }

    pub fn passes_run(&self) -> usize {
        self.artifacts.len() - 1
    }

    /// If the question is about a pass, `index` is its position among those that run.
    pub fn answer(
        &self, route: &Route, question: Question, index: usize, allowance: Allowance,
    ) -> Value {
        let (sources, offsets) = (&self.sources, &self.offsets);
        let locate = &|span| offsets.range(&listing::origin(span, sources));
        let programs = Vec::from_iter(self.artifacts.iter().filter_map(as_program));
        match question {
            Question::Source => {
                // The book's first passes leave the names as they were written.
                let is_renamed = |it: &&&Program| !it.mentions().bound_vars.is_empty();
                let renamed = programs.iter().take(PASSES_TO_RENAME).find(is_renamed);
                Listing::of_source(sources, renamed.unwrap_or(&programs[0])).to_json(offsets)
            }
            Question::Idle => (0..route.shown().len()).map(|at| self.is_idle(at)).collect(),
            Question::Objects => closures::objects(&programs, sources, locate),
            Question::Procedures if route.options.dialect == Dialect::Eoc => {
                eoc_procedures::procedures(&programs, locate)
            }
            Question::Procedures => procedures::procedures(&programs, locate),
            Question::About => about(&route.shown()[index]),
            Question::Listing => self.listing(index).to_json(offsets),
            Question::Trace => self.trace(route, index, allowance, locate),
            Question::Output => {
                self.run(route, allowance).outcome(route.options.dialect, sources, locate)
            }
        }
    }

    /// Scheme is run after its first stage, which keeps the frames that an error's report needs.
    pub fn run(&self, route: &Route, allowance: Allowance) -> Run {
        let is_scheme = route.options.dialect == Dialect::Scheme && route.from.is_none();
        let index = if is_scheme { route.first_stage().len() - 1 } else { 0 };
        let program = self.after(index).or(as_program(&self.artifacts[0]));
        Run::of(program.expect("only the last pass makes assembly"), &self.sources, allowance)
    }

    /// What the pass at `index` is given and what it makes, library code included, unless that is
    /// assembly.
    pub fn before_and_after(&self, index: usize) -> Option<[String; 2]> {
        let text = |program: &Program| dump::lay_out(&program.print());
        let source = || listing::source_text(&self.sources);
        let before = as_program(&self.artifacts[index]).map_or_else(source, text);
        Some([before, text(self.after(index)?)])
    }

    pub fn after(&self, index: usize) -> Option<&Program> {
        as_program(&self.artifacts[index + 1])
    }

    pub fn assembly(&self) -> Option<&str> {
        if let Artifact::Assembly(text) = self.artifacts.last()? { Some(text) } else { None }
    }

    pub fn is_idle(&self, index: usize) -> bool {
        let idle = self.idle.get_or_init(|| {
            let shown = |program: &Program| {
                dump::without_library(&program.print(), &mut OrderedSet::default())
            };
            let (mut idle, mut before) = (Vec::new(), None);
            for artifact in &self.artifacts[1..] {
                let after = as_program(artifact).map(shown);
                let both = before.zip(after.as_ref());
                idle.push(both.is_some_and(|(old, new)| are_alike(&old, new)));
                before = after;
            }
            idle
        });
        idle[index]
    }

    fn listing(&self, index: usize) -> Listing {
        match &self.artifacts[index + 1] {
            Artifact::Program(program) => Listing::of_forms(&program.print(), &self.sources).0,
            Artifact::Assembly(text) => {
                let forms = as_program(&self.artifacts[index]).map(Program::print);
                assembly::listing(text, forms.as_ref(), &self.sources).0
            }
            Artifact::Source(_) => unreachable!("no pass makes source"),
        }
    }

    /// Assembly is followed line by line, while the instructions that it was written from are run.
    fn trace(&self, route: &Route, index: usize, allowance: Allowance, locate: Locate) -> Value {
        let at = if self.after(index).is_some() { index + 1 } else { index };
        let program = as_program(&self.artifacts[at]).expect("only the last pass makes assembly");
        let forms = program.print();
        let (mut listing, mut places) = Listing::of_forms(&forms, &self.sources);
        if let Artifact::Assembly(text) = &self.artifacts[index + 1] {
            let lines;
            (listing, lines) = assembly::listing(text, Some(&forms), &self.sources);
            for (form, place) in &mut places {
                *place = lines.get(form).cloned().unwrap_or_default();
            }
        }
        let facts = route.passes[at + route.from.map_or(0, |from| from + 1) - 1].facts;
        let (text, dialect) = (&listing.text, route.options.dialect);
        let subject =
            runs::Subject { program, forms: &forms, facts, places: &places, text, dialect };
        runs::trace(&subject, allowance, &self.sources, locate, || self.run(route, allowance))
    }
}

fn artifacts(
    route: &Route, passes: usize, context: &mut Context,
) -> Result<Vec<Artifact>, Vec<Diagnostic>> {
    let mut artifacts = vec![driver::read(route.from.map(|at| &route.passes[at]), context)?];
    for (index, pass) in route.shown().iter().take(passes).enumerate() {
        let outcome = driver::step(pass, artifacts[index].clone(), context);
        artifacts.push(outcome.map_err(|stop| stop.diagnostics(route.from.is_some()))?);
    }
    Ok(artifacts)
}

/// Whether two forms print the same. It does not recurse, since a browser's stack is small.
fn are_alike(first: &Datum, second: &Datum) -> bool {
    let mut work = vec![(first, second)];
    while let Some((first, second)) = work.pop() {
        let agree = match (&first.kind, &second.kind) {
            (Kind::List(one), Kind::List(other)) => {
                work.extend(first.children().zip(second.children()));
                let shape = |list: &List| (list.items.len(), list.tail.is_some(), list.square);
                shape(one) == shape(other)
            }
            (Kind::Identifier(one), Kind::Identifier(other)) => one.name == other.name,
            (Kind::List(_), _) | (_, Kind::List(_)) => false,
            _ => first.to_string() == second.to_string(),
        };
        if !agree {
            return false;
        }
    }
    true
}

fn as_program(artifact: &Artifact) -> Option<&Program> {
    if let Artifact::Program(program) = artifact { Some(program) } else { None }
}

fn about(pass: &Pass) -> Value {
    let (header, code) = (pass.header(), explain::code(pass));
    json!({
        "prose": header.prose,
        "example": [header.before, header.after],
        "path": pass.path,
        "code": explain::highlighted(&code),
        "languages": explain::languages(pass),
        "grammar": explain::marked_grammar(pass),
    })
}
