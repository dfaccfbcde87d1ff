//! The expander in a running program, where forms come one at a time.
//!
//! `program/linkage.rs` says how it comes to know what was compiled. Each form becomes steps for
//! the evaluator: first the definitions of the libraries that it needs and the program lacks, then
//! its own. Whatever is made only for the sake of one form is forgotten after it. A form may come
//! while another is being expanded, since a transformer can call `eval`.

mod interaction;
mod links;
mod manifest;
#[cfg(unix)]
pub mod wire;

use super::Surroundings;
use super::phases::evaluator::{Evaluator, Step};
use super::phases::reach::free_variables;
use super::program::linkage::PROGRAM;
use super::{faults::Budget, phases::Phase, prelude::*};
use crate::common::syntax::reader;
use std::path::PathBuf;

/// The runtime's stack may be far smaller than the compiler's.
pub const DEEPEST_EVALUATED: usize = 10_000;

/// In the compiler itself, which has no evaluator, this stays empty.
#[derive(Default)]
pub struct Session {
    purpose: Purpose,
    pub links: links::Links,
    /// The variables of the units that are open.
    open_vars: HashSet<Var>,
    /// The unit of the interaction environment, once that has been asked for.
    pub interaction: Option<usize>,
    /// The forms of the running program, if `eval` can need them.
    program: Vec<Datum>,
    /// The other files that it was compiled from.
    files: Vec<(String, Rc<str>)>,
    /// The units that hold what `environment` has been asked to import, by the text of the request.
    bases: HashMap<String, usize>,
    /// The forms of each file that has been read, by where it starts.
    read: HashMap<u32, Vec<Datum>>,
    /// See [`Expander::own_copy`].
    copies: Vec<Step>,
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Purpose {
    #[default]
    Compiler,
    Eval,
    Repl,
}

/// What a program holds as an environment. Many can share a base, and one gets a unit of its own
/// only when something is defined in it.
#[derive(Clone, Copy)]
pub struct Specifier {
    pub base: usize,
    pub own: Option<usize>,
}

/// The steps must be run even if there is a fault, since later forms will rely on them.
#[derive(Default)]
pub struct Expanded {
    pub steps: Vec<Step>,
    pub fault: Option<Diagnostic>,
    /// The number of the object that a transformer has raised, if that is the fault.
    pub raised: Option<usize>,
}

impl Expander<'static> {
    /// It lasts as long as the program. Only with `folders` are libraries looked for on the disk.
    pub fn for_eval(
        manifest: &[u8], folders: Option<Vec<PathBuf>>, evaluator: &'static dyn Evaluator,
    ) -> Self {
        let purpose = if folders.is_some() { Purpose::Repl } else { Purpose::Eval };
        let (manifest, files) = manifest::read(manifest, folders).expect("the compiler wrote it");
        let files = &*Box::leak(Box::new(files));
        let mut this = Self::new(Surroundings {
            names: Box::leak(Box::default()),
            sources: Box::leak(Box::default()),
            loader: files,
            warnings: Box::leak(Box::default()),
            settings: Default::default(),
        });
        this.phases.evaluator = Some(evaluator);
        this.budget.deepest = DEEPEST_EVALUATED;
        (this.session.purpose, this.session.links.manifest) = (purpose, manifest);
        let mut kept =
            files.kept.iter().map(|(name, text)| (name.display().to_string(), text.clone()));
        if let Some((name, text)) = kept.next()
            && let Ok(file) = this.read(&name, text.as_bytes(), reader::DEEPEST_PROGRAM)
        {
            let forms = this.forms_of(file).to_vec();
            _ = this.offer_libraries(&forms);
            this.session.program = forms;
        }
        this.session.files = kept.collect();
        this
    }

    /// For the process that runs the compiler's transformers, whose own `manifest` this is.
    pub fn for_compiler(
        manifest: &[u8], context: Surroundings<'static>, evaluator: &'static dyn Evaluator,
    ) -> Self {
        let mut this = Self::new(context);
        this.phases.evaluator = Some(evaluator);
        this.session.links.manifest =
            manifest::read(manifest, None).expect("the compiler wrote it").0;
        this.session.links.unlink(PROGRAM);
        this
    }
}

impl Expander<'_> {
    /// Whether what is expanded will be compiled, and not just evaluated.
    pub fn is_compiling(&self) -> bool {
        self.session.purpose == Purpose::Compiler
    }

    /// While this stays the same, nothing that is expanded is remembered.
    pub fn lasting(&self) -> usize {
        self.environment.lasting
    }

    /// How deeply what is expanded may nest.
    pub fn deepest(&self) -> usize {
        self.budget.deepest
    }

    /// The base that imports `sets`, unless there is a fault.
    pub fn base(&mut self, sets: &[Datum]) -> (Option<usize>, Expanded) {
        let import = Datum::proper(Span::NONE, [&[Datum::word("import")], sets].concat());
        let key = import.to_string();
        if let Some(&unit) = self.session.bases.get(&key) {
            return (Some(unit), Expanded::default());
        }
        let unit = self.environment.new_unit();
        let expanded = self.one_form(unit, |this| this.import(&import).map(|()| Vec::new()));
        if expanded.fault.is_some() {
            return (None, expanded);
        }
        self.environment.lasting += 1;
        self.session.bases.insert(key, unit);
        (Some(unit), expanded)
    }

    pub fn expand(&mut self, form: &Datum, specifier: &mut Specifier) -> Expanded {
        let (checkpoint, macros) = (self.environment.checkpoint(), self.macros.counts());
        let own = specifier.own.unwrap_or_else(|| self.environment.new_unit());
        if specifier.own.is_none() {
            self.environment.units[own].open_over(specifier.base);
        }
        let expanded = self.one_form(own, |this| {
            let items = this.scan(std::slice::from_ref(form));
            let (bindings, body) = this.expand_items(form.span, items);
            let mut steps = Vec::new();
            for binding in bindings {
                if this.phases.timeline.defines(binding.var) {
                    this.session.open_vars.insert(binding.var);
                }
                steps.push(this.top_level.step(binding, this.is_compiling()));
            }
            steps.push(Step::Evaluate(body));
            Ok(steps)
        });

        self.environment.settle(&checkpoint, expanded.fault.is_none());
        let is_forgotten = self.environment.forget(&checkpoint);
        if is_forgotten {
            self.macros.truncate(macros);
        }
        let units = &mut self.environment.units;
        let is_unused = own + 1 == units.len() && units[own].keys().next().is_none();
        if specifier.own.is_none() && is_forgotten && is_unused {
            units.pop();
        } else {
            specifier.own = Some(own);
        }
        expanded
    }

    /// Does `work` at the top level of `unit`, with all else put aside, and gathers the steps.
    fn one_form(
        &mut self, unit: usize, work: impl FnOnce(&mut Self) -> Expansion<Vec<Step>>,
    ) -> Expanded {
        let budget = Budget::new(self.budget.deepest, self.context.sources);
        let outer = (take(&mut self.faults), replace(&mut self.budget, budget));
        let warnings = self.context.warnings.len();
        let counts = (self.libraries.registry.all().len(), self.libraries.instances.count());
        // For the compiler, whatever is evaluated is evaluated early.
        let phase = if self.is_compiling() { Phase::Early } else { Phase::Program };
        let expanded = self.in_unit(unit, phase, |this| {
            this.environment.position = usize::MAX;
            let own = work(this);
            let own = this.faults.recover(own).unwrap_or_default();
            this.gather(counts, own)
        });
        (self.faults, self.budget) = outer;
        self.context.warnings.truncate(warnings);
        expanded
    }

    /// Puts what the form's `own` steps need before them. The counts are from before the form.
    fn gather(&mut self, (libraries, instances): (usize, usize), mut own: Vec<Step>) -> Expanded {
        let mut first = take(&mut self.session.copies);
        // Until its definition has run, a name keeps the value that it had.
        for (var, meaning) in take(&mut self.top_level.scan.shadowed) {
            first.extend(self.value_of(Span::NONE, meaning).map(|value| Step::Define(var, value)));
        }
        let fault = take(&mut self.faults).take_first_since(0);
        if fault.is_some() {
            own.clear();
            self.libraries.instances.make_optional(instances);
            // A library of the user's that is wrong can be mended, and imported again.
            self.libraries.registry.forget_since(libraries, |path, unit| {
                !self.environment.units[unit].is_built_in && !self.session.links.has_unit(path)
            });
        }
        first.append(&mut own);
        let mut mentions = Vec::new();
        if self.libraries.instances.has_optional() || self.is_compiling() {
            for Step::Define(_, expr) | Step::Evaluate(expr) in &first {
                mentions.extend(free_variables(expr).into_iter().map(|it| it.var));
            }
        }
        let mut steps = self.library_steps(mentions, !self.is_compiling());
        steps.append(&mut first);
        Expanded { steps, raised: self.phases.take_raised(fault.as_ref()), fault }
    }
}
