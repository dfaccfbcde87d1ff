//! The expander in a running program, where forms come one at a time.
//!
//! `linkage.rs` says how it comes to know what was compiled. Each form becomes a list of steps for
//! the evaluator: first the definitions of the libraries that it needs and the program lacks, then
//! its own. Whatever is made only for the sake of one form is forgotten after it. A form may come
//! while another is being expanded, since a transformer can call `eval`.

mod links;

use super::environment::Meaning;
pub use super::environment::Scope;
use super::evaluator::Evaluator;
use super::linkage::PROGRAM;
pub use super::manifest::Global;
use super::manifest::{self, Manifest};
use super::reach::free_variables;
pub use super::syntax_case::Maker;
use super::{Expander, Expansion, Surroundings};
use crate::common::parsed::{Binding, Expr};
use crate::common::prelude::*;
use crate::common::syntax::source::Sources;
use crate::common::syntax::{encoding, reader};
use std::collections::hash_map::Entry;
use std::mem::{replace, take};
use std::path::PathBuf;
use std::rc::Rc;

/// The runtime's stack may be far smaller than the compiler's.
pub const DEEPEST_EVALUATED: usize = 10_000;

/// An expander that has an evaluator.
pub type Session<'a> = Expander<'a>;

/// What only a session has.
pub(super) struct State {
    pub evaluator: &'static dyn Evaluator,
    /// Whether it is expanding a whole program for the compiler.
    pub is_for_compiler: bool,
    /// Whether the libraries that were compiled are all built in.
    links_only_built_ins: bool,
    manifest: Manifest,
    pub places: HashMap<Var, Global>,
    cell_count: usize,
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
    copies: Vec<Binding>,
    /// The faults that stand for objects which transformers have raised.
    pub raised: Vec<(Diagnostic, usize)>,
}

/// What a program holds as an environment. Many can share a base, and one gets a unit of its own
/// only when something is defined in it.
#[derive(Clone, Copy)]
pub struct Specifier {
    pub base: usize,
    pub own: Option<usize>,
}

pub enum Step {
    Define(Var, Expr),
    Evaluate(Expr),
}

/// The steps must be run even if there is a fault, since later forms will rely on them.
#[derive(Default)]
pub struct Expanded {
    pub steps: Vec<Step>,
    pub fault: Option<Diagnostic>,
    /// The number of the object that a transformer has raised, if that is the fault.
    pub raised: Option<usize>,
}

impl Session<'static> {
    /// It lasts as long as the program. Only with `folders` are libraries looked for on the disk.
    pub fn for_eval(
        manifest: &[u8],
        folders: Option<Vec<PathBuf>>,
        evaluator: &'static dyn Evaluator,
    ) -> Self {
        let is_repl = folders.is_some();
        let (manifest, files) = manifest::read(manifest, folders).expect("the compiler wrote it");
        let files = &*Box::leak(Box::new(files));
        let context = Surroundings {
            names: Box::leak(Box::default()),
            sources: Box::leak(Box::default()),
            loader: files,
            warnings: Box::leak(Box::default()),
            allows_unbound: false,
        };
        let mut session = Self::with_evaluator(context, manifest, evaluator);
        session.deepest = DEEPEST_EVALUATED;
        session.state().links_only_built_ins = is_repl;
        let others = files.kept.iter().skip(1);
        session.state().files =
            others.map(|(name, text)| (name.display().to_string(), text.clone())).collect();
        if let Some((name, text)) = files.kept.first()
            && let Ok(file) =
                session.read(&name.to_string_lossy(), text.as_bytes(), reader::DEEPEST_PROGRAM)
        {
            let forms = session.state().read[&file].clone();
            _ = session.offer_libraries(&forms);
            session.state().program = forms;
        }
        session
    }

    /// For the process that runs the compiler's transformers, whose own `manifest` this is.
    pub fn for_compiler(
        manifest: &[u8],
        context: Surroundings<'static>,
        evaluator: &'static dyn Evaluator,
    ) -> Self {
        let (mut manifest, _) = manifest::read(manifest, None).expect("the compiler wrote it");
        manifest.units.remove(PROGRAM);
        let mut session = Self::with_evaluator(context, manifest, evaluator);
        let state = session.state();
        (state.is_for_compiler, state.links_only_built_ins) = (true, true);
        session
    }

    fn with_evaluator(
        context: Surroundings<'static>,
        manifest: Manifest,
        evaluator: &'static dyn Evaluator,
    ) -> Self {
        let state = State {
            evaluator,
            is_for_compiler: false,
            links_only_built_ins: false,
            manifest,
            places: HashMap::default(),
            cell_count: 0,
            open_vars: HashSet::default(),
            interaction: None,
            program: Vec::new(),
            files: Vec::new(),
            bases: HashMap::default(),
            read: HashMap::default(),
            copies: Vec::new(),
            raised: Vec::new(),
        };
        Self { session: Some(state), ..Self::new(context) }
    }
}

impl Session<'_> {
    pub fn sources(&self) -> &Sources {
        self.context.sources
    }

    pub fn surroundings(&self) -> &Surroundings<'_> {
        &self.context
    }

    /// While this stays the same, nothing that is expanded is remembered.
    pub fn lasting(&self) -> usize {
        self.environment.lasting
    }

    pub fn interaction_names(&mut self) -> Vec<&'static str> {
        let unit = self.interaction().own.unwrap_or_default();
        let outer = self.environment.visit(Scope::top(unit), usize::MAX);
        let mut names = Vec::from_iter(self.environment.visible_names());
        self.environment.resume(outer);
        for path in crate::common::loader::FALLBACKS {
            names.extend(self.built_in(path).keys().map(|name| name.as_str()));
        }
        names
    }

    /// Reads a file, and gives the number by which [`Self::form`] knows it.
    pub fn read(&mut self, name: &str, bytes: &[u8], deepest: usize) -> Expansion<u32> {
        let (sources, decoded) = (&mut *self.context.sources, encoding::decode(bytes));
        let is_same = |file: &&crate::common::syntax::source::File| {
            file.name == name && file.text == decoded.text
        };
        let start = match sources.user_files().iter().find(is_same) {
            Some(file) => file.start,
            None => {
                sources
                    .add(name, decoded)
                    .map_err(|cause| Diagnostic::error(Span::NONE, cause))?
                    .start
            }
        };
        let state = self.session.as_mut().expect("this is a session");
        if let Entry::Vacant(entry) = state.read.entry(start) {
            let file = sources.file(Span::new(start, start)).expect("it was just added");
            entry
                .insert(reader::read(file, deepest, false).map_err(|mut faults| faults.remove(0))?);
        }
        Ok(start)
    }

    pub fn form(&mut self, file: u32, position: usize) -> Option<Datum> {
        self.state().read.get(&file)?.get(position).cloned()
    }

    /// The program's own top level, if that was linked, over the names that a script has.
    pub fn interaction(&mut self) -> Specifier {
        if self.state().interaction.is_none() {
            let outer = self.environment.visit_new_unit();
            let (standard, shadowed) = (self.environment.unit, take(&mut self.shadowed));
            self.import_script_names();
            if self.state().manifest.units.contains_key(PROGRAM) {
                let (forms, known) = (take(&mut self.state().program), self.errors.len());
                let deepest = replace(&mut self.deepest, super::DEEPEST_EXPANSION);
                _ = self.scan_program(&forms);
                self.deepest = deepest;
                self.errors.truncate(known);
                self.link(PROGRAM);
            } else {
                self.environment.visit_new_unit();
            }
            let own = self.environment.unit;
            let unit = &mut self.environment.units[own];
            (unit.parent, unit.is_open) = (Some(standard), true);
            self.environment.position = usize::MAX;
            let unsettled = self.environment.unsettled();
            for (name, place) in take(&mut self.state().manifest.unbound) {
                let var = self.context.names.named(name);
                self.environment.define(own, name.into(), Meaning::Variable(var));
                self.state().places.insert(var, place);
            }
            self.environment.settle(unsettled, true);
            self.environment.resume(outer);
            self.environment.lasting += 1;
            self.shadowed = shadowed;
            self.state().interaction = Some(own);
        }
        Specifier { base: 0, own: self.state().interaction }
    }

    /// The base that imports `sets`, unless there is a fault.
    pub fn base(&mut self, sets: &[Datum]) -> (Option<usize>, Expanded) {
        let import = Datum::proper(Span::NONE, [&[Datum::word("import")], sets].concat());
        let key = import.to_string();
        if let Some(&unit) = self.state().bases.get(&key) {
            return (Some(unit), Expanded::default());
        }
        let unit = self.environment.new_unit();
        let expanded = self.one_form(unit, |this| {
            let outcome = this.import(&import);
            this.recover(outcome);
            Vec::new()
        });
        if expanded.fault.is_some() {
            return (None, expanded);
        }
        self.environment.lasting += 1;
        self.state().bases.insert(key, unit);
        (Some(unit), expanded)
    }

    pub fn expand(&mut self, form: &Datum, environment: &mut Specifier) -> Expanded {
        let counts = (self.environment.marks.count(), self.environment.scopes.count());
        let tables = (self.macros.len(), self.modules.len(), self.record_types.len());
        let (lasting, unsettled) = (self.environment.lasting, self.environment.unsettled());
        let own = environment.own.unwrap_or_else(|| {
            let own = self.environment.new_unit();
            let unit = &mut self.environment.units[own];
            (unit.parent, unit.is_open) = (Some(environment.base), true);
            own
        });
        let expanded = self.one_form(own, |this| {
            let items = this.scan(std::slice::from_ref(form));
            let (bindings, body) = this.expand_items(form.span, items);
            for binding in &bindings {
                if this.phases.pending.remove(&binding.var).is_some() {
                    this.state().open_vars.insert(binding.var);
                }
            }
            let steps = Vec::from_iter(bindings.into_iter().map(|binding| this.step(binding)));
            steps.into_iter().chain([Step::Evaluate(body)]).collect()
        });

        self.environment.settle(unsettled, expanded.fault.is_none());
        let (is_forgotten, units) =
            (self.environment.lasting == lasting, &mut self.environment.units);
        if environment.own.is_none()
            && is_forgotten
            && own + 1 == units.len()
            && units[own].is_empty()
        {
            units.pop();
        } else {
            environment.own = Some(own);
        }
        if is_forgotten {
            self.environment.marks.truncate(counts.0);
            self.environment.scopes.truncate(counts.1);
            self.macros.truncate(tables.0);
            self.modules.truncate(tables.1);
            self.record_types.truncate(tables.2);
        }
        expanded
    }

    /// Does `work` at the top level of `unit`, with all else put aside, and gathers the steps.
    fn one_form(&mut self, unit: usize, work: impl FnOnce(&mut Self) -> Vec<Step>) -> Expanded {
        let outer = self.environment.visit(Scope::top(unit), usize::MAX);
        let faults =
            (take(&mut self.errors), take(&mut self.exhausted), self.context.warnings.len());
        let spent = (take(&mut self.work), take(&mut self.earned), take(&mut self.depth));
        let shadowed = take(&mut self.shadowed);
        // For the compiler, whatever is evaluated is evaluated early.
        let is_early = self.is_compiling();
        let phase = (replace(&mut self.phases.is_early, is_early), take(&mut self.phases.is_copy));
        let counts = (self.libraries.loaded.len(), self.instances.count());

        let own = work(self);
        let expanded = self.gather(counts, own);

        (self.phases.is_early, self.phases.is_copy) = phase;
        self.shadowed = shadowed;
        (self.work, self.earned, self.depth) = spent;
        (self.errors, self.exhausted) = (faults.0, faults.1);
        self.context.warnings.truncate(faults.2);
        self.environment.resume(outer);
        expanded
    }

    /// Puts what the form's `own` steps need before them. The counts are from before the form.
    fn gather(&mut self, (libraries, instances): (usize, usize), mut own: Vec<Step>) -> Expanded {
        let copies = take(&mut self.state().copies).into_iter();
        let mut first = Vec::from_iter(copies.map(|it| Step::Define(it.var, it.init)));
        // Until its definition has run, a name keeps the value that it had.
        for (var, meaning) in take(&mut self.shadowed) {
            if let Some(value) = self.value_of(Span::NONE, meaning) {
                first.push(Step::Define(var, value));
            }
        }
        let fault = self.errors.drain(..).next();
        if fault.is_some() {
            own.clear();
            self.instances.make_optional(instances);
            // A library of the user's that is wrong can be mended, and imported again.
            for path in Vec::from_iter(self.libraries.loaded.keys().skip(libraries).cloned()) {
                let is_own =
                    !self.libraries.built_in_units.contains(&self.libraries.loaded[&path].unit);
                if is_own
                    && self.libraries.imports.contains_key(&path)
                    && !self.state().manifest.units.contains_key(&path)
                {
                    self.libraries.loaded.shift_remove(&path);
                }
            }
        }
        first.append(&mut own);
        let mut mentions = Vec::new();
        if self.instances.has_optional() || self.is_compiling() {
            for Step::Define(_, expr) | Step::Evaluate(expr) in &first {
                mentions.extend(free_variables(expr).into_iter().map(|it| it.var));
            }
        }
        let mut steps = self.library_steps(mentions, !self.is_compiling());
        steps.append(&mut first);
        let mut raised = take(&mut self.state().raised).into_iter();
        let raised = raised.find(|(it, _)| Some(it) == fault.as_ref()).map(|(_, object)| object);
        Expanded { steps, fault, raised }
    }

    fn state(&mut self) -> &mut State {
        self.session.as_mut().expect("this is a session")
    }
}
