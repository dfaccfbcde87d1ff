//! The interaction environment, and the files that a running program has or reads.

use crate::common::expander::hygiene::regions::ROOT;
use crate::common::expander::phases::evaluator::Step;
use crate::common::expander::program::linkage::PROGRAM;
use crate::common::expander::{faults::DEEPEST_EXPANSION, prelude::*};
use crate::common::syntax::{encoding, reader};

impl Expander<'_> {
    /// The unit of the program's own top level, if that was linked, over the names of a script.
    pub fn interaction(&mut self) -> usize {
        self.session.interaction.unwrap_or_else(|| self.for_good(Self::new_interaction))
    }

    /// Does `work` in a region that never dies.
    fn for_good<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        self.in_region(|this| {
            this.environment.regions.hold(ROOT, this.environment.regions.innermost());
            work(this)
        })
    }

    fn new_interaction(&mut self) -> usize {
        let standard = self.environment.new_unit();
        self.import_script_names(standard);
        let own = self.environment.new_unit();
        self.in_unit(own, self.phases.current, |this| {
            if this.session.links.has_unit(PROGRAM) {
                let (forms, known) = (take(&mut this.session.program), this.faults.count());
                let deepest = replace(&mut this.budget.deepest, DEEPEST_EXPANSION);
                _ = this.scan_program(&forms);
                this.budget.deepest = deepest;
                this.faults.forget_since(known);
                this.link(PROGRAM);
                this.session.refusal = this.faults.take_first_since(known);
                this.session.changes = this.environment.units[own].postpone().into();
            }
            this.environment.units[own].open_over(standard);
            this.environment.position = usize::MAX;
            let checkpoint = this.environment.checkpoint();
            for (name, place) in take(&mut this.session.links.manifest.unbound) {
                let var = this.context.names.named(name);
                this.environment.define(own, name.into(), Meaning::Variable(var));
                this.session.links.put(var, place);
            }
            this.environment.settle(&checkpoint, true);
        });
        *self.session.interaction.insert(own)
    }

    /// The program has got to its top-level form of this number; see `program/progress.rs`.
    pub fn catch_up_with_program(&mut self, form: usize) {
        let Some(unit) = self.session.interaction else { return };
        while let Some(change) = self.session.changes.pop_front_if(|it| it.form <= form) {
            self.environment.units[unit].apply(change);
        }
    }

    pub fn interaction_names(&mut self) -> Vec<&'static str> {
        let scope = Scope::top(self.interaction());
        let mut names = self.at(scope, 0, |this| Vec::from_iter(this.environment.visible_names()));
        for path in loader::FALLBACKS {
            names.extend(self.built_in(path).exports(0).map(|(it, _)| it.name.as_str()));
        }
        names
    }

    /// In the interaction environment, gives `name` a variable of its own with the value of the
    /// library's definition `index`. Code that uses it then sees a later definition of the name.
    pub(crate) fn own_copy(&mut self, name: Identifier, index: usize) -> Option<Var> {
        let unit = self.session.interaction?;
        // A transformer runs before the steps of the form that it is in.
        if self.environment.home(name) != unit || self.phases.is_early() {
            return None;
        }
        let var = self.context.names.named(name.name);
        let init = Expr::reference(Span::NONE, self.demand(index));
        self.session.copies.push(Step::Define(var, init));
        self.environment.define(unit, name.name.into(), Meaning::Variable(var));
        Some(var)
    }

    /// Reads a file into the present region, and gives the number by which [`Self::forms_of`] knows it.
    pub fn read(&mut self, name: &str, bytes: &[u8], deepest: usize) -> Expansion<u32> {
        self.read_from_line(name, 1, bytes, deepest)
    }

    pub fn read_from_line(
        &mut self, name: &str, line: usize, bytes: &[u8], deepest: usize,
    ) -> Expansion<u32> {
        let sources = &mut *self.context.sources;
        let file = sources.add(name, encoding::decode(bytes));
        let file = file.map_err(|cause| fault!(Span::NONE, "{name}: {cause}"))?;
        let (start, forms) = (file.start, reader::read(file, deepest, false));
        self.budget.earn(file.text.len());
        sources.number_lines(start, line);
        self.environment.regions.own_file(start);
        let forms = forms.map_err(|mut all| all.remove(0))?;
        self.session.read.insert(start, self.labels.make_unique(forms));
        Ok(start)
    }

    /// Something in the heap is about to hold the present region.
    pub fn share_region(&mut self) {
        self.environment.regions.share();
    }

    pub fn forms_of(&self, file: u32) -> &[Datum] {
        self.session.read.get(&file).map_or(&[], Vec::as_slice)
    }

    /// The definition of the library at `path`, if it is in a file of the running program that is
    /// named after another.
    pub(crate) fn kept_definition(&mut self, path: &str) -> Option<Datum> {
        for (name, text) in take(&mut self.session.unread) {
            let file =
                self.for_good(|this| this.read(&name, text.as_bytes(), reader::DEEPEST_PROGRAM));
            self.session.files.extend(file);
        }
        let mut forms = self.session.files.iter().flat_map(|&file| self.forms_of(file));
        forms.find(|it| defined_path(it).as_deref() == Some(path)).cloned()
    }
}
