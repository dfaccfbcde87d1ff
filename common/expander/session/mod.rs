//! The expander in a running program, where forms come one at a time.
//!
//! `program/linkage.rs` says how it comes to know what was compiled. Each form becomes steps for
//! the evaluator: first the definitions of the libraries that it needs and the program lacks, then
//! its own. What is made for a form lasts only while something needs it; see `hygiene/regions.rs`. A
//! form may come while another is being expanded, since a transformer can call `eval`.

mod interaction;
mod links;
mod manifest;
mod sweeping;
#[cfg(unix)]
pub mod wire;

use super::Surroundings;
use super::hygiene::regions::{Handle, Keeper};
use super::phases::evaluator::{Evaluator, Step};
use super::phases::reach::free_variables;
use super::program::linkage::PROGRAM;
use super::{faults::Budget, hygiene::Change, phases::Phase, prelude::*};
use crate::common::syntax::{reader, source::Sources};
use std::{collections::VecDeque, path::PathBuf};

/// The runtime's stack may be far smaller than the compiler's.
pub const DEEPEST_EVALUATED: usize = 10_000;

/// In the compiler itself, which has no evaluator, this stays empty.
#[derive(Default)]
pub struct Session {
    purpose: Purpose,
    pub links: links::Links,
    /// The unit of the interaction environment, once that has been asked for.
    pub interaction: Option<usize>,
    /// The forms of the running program, if `eval` can need them.
    program: Vec<Datum>,
    /// Why they could not be linked, if so.
    refusal: Option<Diagnostic>,
    /// Those of its changes of meaning that it has yet to come to.
    changes: VecDeque<Change>,
    /// The other files that it was compiled from, until they are needed, and then their numbers.
    unread: Vec<(String, Rc<str>)>,
    files: Vec<u32>,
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
        keeper: &'static dyn Keeper,
    ) -> Self {
        let purpose = if folders.is_some() { Purpose::Repl } else { Purpose::Eval };
        let (manifest, files) = manifest::read(manifest, folders).expect("the compiler wrote it");
        let files = &*Box::leak(Box::new(files));
        let mut this = Self::new(Surroundings {
            names: Box::leak(Box::default()),
            sources: Box::leak(Box::new(Sources::of_running_program())),
            loader: files,
            warnings: Box::leak(Box::default()),
            settings: Default::default(),
        });
        (this.phases.evaluator, this.environment.regions.keeper) = (Some(evaluator), Some(keeper));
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
        this.session.unread = kept.collect();
        this
    }

    /// For the process that runs the compiler's transformers, whose own `manifest` this is.
    pub fn for_compiler(
        manifest: &[u8], context: Surroundings<'static>, evaluator: &'static dyn Evaluator,
        keeper: &'static dyn Keeper,
    ) -> Self {
        let mut this = Self::new(context);
        (this.phases.evaluator, this.environment.regions.keeper) = (Some(evaluator), Some(keeper));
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

    /// How deeply what is expanded may nest.
    pub fn deepest(&self) -> usize {
        self.budget.deepest
    }

    /// The region that an environment must hold, if this is its unit.
    pub fn region_of(&self, unit: usize) -> Handle {
        self.environment.units[unit].region
    }

    /// The unit of a new environment that imports `sets`, unless there is a fault.
    pub fn new_environment(&mut self, sets: &[Datum]) -> (Option<usize>, Expanded) {
        let import = Datum::proper(Span::NONE, [&[Datum::word("import")], sets].concat());
        let (base, expanded) = self.base(&import);
        let own = base.map(|base| {
            self.new_unit_in_region(|this, unit| {
                this.environment.regions.need(this.region_of(base));
                this.environment.units[unit].open_over(base);
            })
        });
        (own, expanded)
    }

    /// Environments that have the same `import` share the unit that it is made in.
    fn base(&mut self, import: &Datum) -> (Option<usize>, Expanded) {
        let (key, keeper) = (import.to_string(), self.environment.regions.keeper);
        if let Some(&unit) = self.session.bases.get(&key)
            && keeper.is_some_and(|keeper| keeper.is_alive(self.region_of(unit)))
        {
            return (Some(unit), Expanded::default());
        }
        let mut expanded = Expanded::default();
        let unit = self.new_unit_in_region(|this, unit| {
            expanded = this.one_form(unit, |this| this.import(import).map(|()| Vec::new()));
        });
        let unit = expanded.fault.is_none().then_some(unit);
        self.session.bases.extend(unit.map(|unit| (key, unit)));
        (unit, expanded)
    }

    /// Makes a unit, which `work` fills, in a region of its own. The present region holds that.
    fn new_unit_in_region(&mut self, work: impl FnOnce(&mut Self, usize)) -> usize {
        let outer = self.environment.regions.innermost();
        self.in_region(|this| {
            let unit = this.environment.new_unit();
            this.environment.regions.hold(outer, this.region_of(unit));
            work(this, unit);
            unit
        })
    }

    /// Expands `form` in the environment that has this `unit`.
    pub fn expand(&mut self, form: &Datum, unit: usize) -> Expanded {
        self.environment.regions.need(self.region_of(unit));
        self.one_form(unit, |this| {
            if let Some(refusal) = &this.session.refusal
                && this.session.interaction == Some(unit)
            {
                return Err(refusal.clone());
            }
            let items = this.scan(std::slice::from_ref(form));
            let (bindings, body) = this.expand_items(form.span, items);
            let keeps = this.is_compiling();
            let steps = bindings.into_iter().map(|binding| this.top_level.step(binding, keeps));
            Ok(steps.chain([Step::Evaluate(body)]).collect())
        })
    }

    /// The library with this `key` has a new definition, which later imports get.
    pub(crate) fn replace_library(&mut self, key: &str) {
        self.libraries.registry.unload(key);
        self.session.links.unlink(key);
        self.session.bases.clear();
    }

    /// Does `work` at the top level of `unit`, with all else put aside, and gathers the steps.
    fn one_form(
        &mut self, unit: usize, work: impl FnOnce(&mut Self) -> Expansion<Vec<Step>>,
    ) -> Expanded {
        let budget = Budget::new(self.budget.deepest, self.context.sources);
        let outer = (take(&mut self.faults), replace(&mut self.budget, budget));
        let (warnings, checkpoint) = (self.context.warnings.len(), self.environment.checkpoint());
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
        self.environment.settle(&checkpoint, expanded.fault.is_none());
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
