//! The expander in a running program, where forms come one at a time.
//!
//! `linkage.rs` says how it comes to know what was compiled. Each form becomes a list of steps for
//! the evaluator: first the definitions of the libraries that it needs and the program lacks, then
//! its own. Whatever is made only for the sake of one form is forgotten after it.

use super::environment::Meaning;
use super::linkage::PROGRAM;
pub use super::manifest::Global;
use super::manifest::{self, Files, Manifest};
use super::operators::Operator;
use super::{Expander, Expansion, Surroundings};
use crate::datum::Identifier;
use crate::language::parsed::{Binding, Expr};
use crate::language::prelude::*;
use crate::source::Sources;
use crate::{encoding, reader};
use std::collections::hash_map::Entry;
use std::path::PathBuf;

/// The runtime's stack may be far smaller than the compiler's.
pub const DEEPEST_EVALUATED: usize = 10_000;

/// The part of a session that the rest of the expander consults.
pub(super) struct State {
    manifest: Manifest,
    places: HashMap<Var, Global>,
    cell_count: usize,
    /// The unit of the interaction environment, once that has been asked for.
    pub interaction: Option<usize>,
}

pub struct Session {
    expander: Expander<'static>,
    files: &'static Files,
    /// The units that hold what `environment` has been asked to import, by the text of the request.
    bases: HashMap<String, usize>,
    /// The forms of each file that has been read, by where it starts.
    read: HashMap<u32, Vec<Datum>>,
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
pub struct Expanded {
    pub steps: Vec<Step>,
    pub fault: Option<Diagnostic>,
}

impl Session {
    /// It lasts as long as the program. Only with `folders` are libraries looked for on the disk.
    pub fn new(manifest: &[u8], folders: Option<Vec<PathBuf>>) -> Self {
        let (manifest, files) = manifest::read(manifest, folders).expect("the compiler wrote it");
        let files = &*Box::leak(Box::new(files));
        let mut expander = Expander::new(Surroundings {
            names: Box::leak(Box::default()),
            sources: Box::leak(Box::default()),
            loader: files,
            warnings: Box::leak(Box::default()),
            allows_unbound: false,
        });
        expander.deepest = DEEPEST_EVALUATED;
        expander.session = Some(State {
            manifest,
            places: HashMap::default(),
            cell_count: 0,
            interaction: None,
        });
        let mut session = Self {
            expander,
            files,
            bases: HashMap::default(),
            read: HashMap::default(),
        };
        let forms = session.program_forms();
        _ = session.expander.offer_libraries(&forms);
        session
    }

    pub fn sources(&self) -> &Sources {
        self.expander.context.sources
    }

    pub fn macro_count(&self) -> usize {
        self.expander.macros.len()
    }

    pub fn interaction_names(&mut self) -> Vec<&'static str> {
        self.expander.environment.unit = self.interaction().own.unwrap_or_default();
        let mut names = Vec::from_iter(self.expander.environment.visible_names());
        for path in crate::loader::FALLBACKS {
            let exports = self
                .expander
                .library(Span::BUILT_IN, path)
                .expect("it is built in");
            names.extend(exports.keys().map(|name| name.as_str()));
        }
        names
    }

    fn program_forms(&mut self) -> Vec<Datum> {
        let Some((name, text)) = self.files.kept.first() else {
            return Vec::new();
        };
        let file = self.read(
            &name.to_string_lossy(),
            text.as_bytes(),
            reader::DEEPEST_PROGRAM,
        );
        file.map(|start| self.read[&start].clone())
            .unwrap_or_default()
    }

    /// Reads a file, and gives the number by which [`Self::form`] knows it.
    pub fn read(&mut self, name: &str, bytes: &[u8], deepest: usize) -> Expansion<u32> {
        let (sources, decoded) = (&mut *self.expander.context.sources, encoding::decode(bytes));
        let is_same = |file: &&crate::source::File| file.name == name && file.text == decoded.text;
        let start = match sources.user_files().iter().find(is_same) {
            Some(file) => file.start,
            None => {
                sources
                    .add(name, decoded)
                    .map_err(|cause| Diagnostic::error(Span::NONE, cause))?
                    .start
            }
        };
        if let Entry::Vacant(entry) = self.read.entry(start) {
            let file = sources
                .file(Span::new(start, start))
                .expect("it was just added");
            entry
                .insert(reader::read(file, deepest, false).map_err(|mut faults| faults.remove(0))?);
        }
        Ok(start)
    }

    pub fn form(&self, file: u32, position: usize) -> Option<Datum> {
        self.read.get(&file)?.get(position).cloned()
    }

    /// The program's own top level, if that was linked, over the names that a script has.
    pub fn interaction(&mut self) -> Specifier {
        if self.state().interaction.is_none() {
            let forms = self.program_forms();
            let this = &mut self.expander;
            this.environment.suspend();
            let standard = this.environment.unit;
            this.import_script_names(Span::BUILT_IN)
                .expect("they are built in");
            if this
                .session
                .as_ref()
                .is_some_and(|it| it.manifest.units.contains_key(PROGRAM))
            {
                this.deepest = super::DEEPEST_EXPANSION;
                _ = this.scan_program(Span::BUILT_IN, &forms);
                this.deepest = DEEPEST_EVALUATED;
                this.link(PROGRAM);
            } else {
                this.environment.suspend();
            }
            let own = this.environment.unit;
            let unit = &mut this.environment.units[own];
            (unit.parent, unit.is_open) = (Some(standard), true);
            this.environment.position = usize::MAX;
            for (name, place) in std::mem::take(&mut self.state().manifest.unbound) {
                let var = self.expander.context.names.named(name);
                self.expander
                    .environment
                    .define(own, name.into(), Meaning::Variable(var));
                self.state().places.insert(var, place);
            }
            self.expander.shadowed.clear();
            self.state().interaction = Some(own);
        }
        Specifier {
            base: 0,
            own: self.state().interaction,
        }
    }

    /// The base that imports `sets`, unless there is a fault.
    pub fn base(&mut self, sets: &[Datum]) -> (Option<usize>, Expanded) {
        let import = Datum::proper(Span::NONE, [&[Datum::word("import")], sets].concat());
        let key = import.to_string();
        if let Some(&unit) = self.bases.get(&key) {
            return (
                Some(unit),
                Expanded {
                    steps: Vec::new(),
                    fault: None,
                },
            );
        }
        let libraries = self.expander.libraries.loaded.len();
        self.expander.environment.suspend();
        let (unit, outcome) = (
            self.expander.environment.unit,
            self.expander.import(&import),
        );
        self.expander.recover(outcome);
        let expanded = self.finish(libraries, None);
        if expanded.fault.is_some() {
            return (None, expanded);
        }
        self.bases.insert(key, unit);
        (Some(unit), expanded)
    }

    pub fn expand(&mut self, form: &Datum, environment: &mut Specifier) -> Expanded {
        let this = &mut self.expander;
        let (marks, macros, lasting) = (
            this.environment.mark_count(),
            this.macros.len(),
            this.environment.lasting,
        );
        let libraries = this.libraries.loaded.len();
        let own = environment.own.unwrap_or_else(|| {
            this.environment.suspend();
            let unit = this.environment.units.last_mut().expect("it was just made");
            (unit.parent, unit.is_open) = (Some(environment.base), true);
            this.environment.unit
        });
        (this.environment.unit, this.environment.position) = (own, usize::MAX);
        this.environment.settle(true);
        let items = this.scan(std::slice::from_ref(form));
        let (bindings, body) = this.expand_items(form.span, items);
        let expanded = self.finish(libraries, Some((bindings, body)));

        let this = &mut self.expander;
        this.environment.settle(expanded.fault.is_none());
        let units = &mut this.environment.units;
        if environment.own.is_none() && own + 1 == units.len() && units[own].is_empty() {
            units.pop();
        } else {
            environment.own = Some(own);
        }
        if this.environment.lasting == lasting {
            this.environment.keep_marks(marks);
            this.macros.truncate(macros);
        }
        expanded
    }

    /// Gathers the steps. `libraries` is how many had been loaded before the form.
    fn finish(&mut self, libraries: usize, own: Option<(Vec<Binding>, Expr)>) -> Expanded {
        let this = &mut self.expander;
        let mut first = Vec::new();
        // Until its definition has run, a name keeps the value that it had.
        for (var, meaning) in std::mem::take(&mut this.shadowed) {
            if let Some(value) = this.value_of(Span::NONE, meaning) {
                first.push(Step::Define(var, value));
            }
        }
        let mut library = this.expand_wanted();
        library.sort_by_key(|(index, _)| *index);
        let commands = std::mem::take(&mut this.unbound.commands);
        let step = |Binding { var, init, .. }| match commands.contains(&var) {
            true => Step::Evaluate(init),
            false => Step::Define(var, init),
        };
        let mut steps = Vec::from_iter(library.into_iter().map(|(_, binding)| step(binding)));
        let fault = this.errors.drain(..).next();
        if fault.is_some() {
            // A library of the user's that is wrong can be mended, and imported again.
            let loaded = Vec::from_iter(this.libraries.loaded.keys().skip(libraries).cloned());
            let manifest = &this.session.as_ref().expect("this is a session").manifest;
            let is_own = |path: &&String| {
                !manifest.units.contains_key(*path)
                    && crate::loader::standard_library(path).is_none()
            };
            for path in loaded
                .iter()
                .filter(is_own)
                .filter(|path| this.libraries.imports.contains_key(*path))
            {
                this.libraries.loaded.shift_remove(path);
            }
            let copies = this
                .bindings
                .drain(..)
                .filter(|binding| binding.span == Span::NONE);
            steps.extend(copies.map(step).chain(first));
        } else {
            steps.extend(this.bindings.drain(..).map(step).chain(first));
            if let Some((bindings, body)) = own {
                steps.extend(bindings.into_iter().map(step).chain([Step::Evaluate(body)]));
            }
        }
        this.context.warnings.clear();
        (this.work, this.exhausted) = (0, None);
        Expanded { steps, fault }
    }

    fn state(&mut self) -> &mut State {
        self.expander.session.as_mut().expect("this is a session")
    }

    /// Where the top-level variable `var` is.
    pub fn place(&mut self, var: Var) -> Global {
        if let Some(&place) = self.state().places.get(&var) {
            return place;
        }
        let wrappers = &self.expander.wrappers;
        let operator = wrappers
            .iter()
            .find(|(_, wrapper)| wrapper.var == var)
            .map(|it| *it.0);
        let state = self.state();
        let place = match operator.and_then(|operator| state.manifest.operators.get(&operator)) {
            Some(&index) => Global::Constant(index),
            None => {
                state.cell_count += 1;
                Global::Cell(state.cell_count - 1)
            }
        };
        state.places.insert(var, place);
        place
    }

    /// The position in the linkage of the procedure for `primitive`, if it has one.
    pub fn procedure(&mut self, primitive: Primitive) -> Option<usize> {
        self.state()
            .manifest
            .operators
            .get(&Operator::Primitive(primitive))
            .copied()
    }
}

impl Expander<'_> {
    /// Gives the definitions of the unit just scanned their compiled variables. Says whether the
    /// library at `path` was compiled, and so has been run.
    pub(super) fn link(&mut self, path: &str) -> bool {
        let Some(State {
            manifest, places, ..
        }) = &mut self.session
        else {
            return false;
        };
        let Some(compiled) = manifest.units.get(path) else {
            return false;
        };
        for &(position, place) in compiled {
            let var = match self.environment.units[self.environment.unit].definitions[position] {
                Meaning::Deferred(index) => {
                    let deferred = &mut self.deferred[index];
                    *deferred.var.insert(self.context.names.named(deferred.name))
                }
                Meaning::Variable(var) => var,
                _ => unreachable!("only variables are listed"),
            };
            places.insert(var, place);
        }
        true
    }

    /// From now on, the library at `path` is not the one that was compiled.
    pub(super) fn unlink(&mut self, path: &str) {
        if let Some(session) = &mut self.session {
            session.manifest.units.remove(path);
        }
    }

    /// In the interaction environment, gives `name` a variable of its own with the value of the
    /// library's definition `index`. Code that uses it then sees a later definition of the name.
    pub(super) fn own_copy(&mut self, name: Identifier, index: usize) -> Option<Var> {
        let unit = self.session.as_ref()?.interaction?;
        if self.environment.home(name) != unit {
            return None;
        }
        let (span, var) = (Span::NONE, self.context.names.named(name.name));
        let init = Expr::reference(span, self.demand(index));
        self.bindings.push(Binding { span, var, init });
        self.environment
            .define(unit, name.name.into(), Meaning::Variable(var));
        Some(var)
    }
}
