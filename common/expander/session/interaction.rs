//! The interaction environment, and the files that a running program has or reads.

use crate::common::expander::phases::evaluator::Step;
use crate::common::expander::program::linkage::PROGRAM;
use crate::common::expander::{faults::DEEPEST_EXPANSION, prelude::*};
use crate::common::syntax::{encoding, reader};
use std::collections::hash_map::Entry;

impl Expander<'_> {
    /// The unit of the program's own top level, if that was linked, over the names of a script.
    pub fn interaction(&mut self) -> usize {
        if let Some(unit) = self.session.interaction {
            return unit;
        }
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
        self.environment.lasting += 1;
        *self.session.interaction.insert(own)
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

    /// Reads a file, and gives the number by which [`Self::forms_of`] knows it.
    pub fn read(&mut self, name: &str, bytes: &[u8], deepest: usize) -> Expansion<u32> {
        let (sources, decoded) = (&mut *self.context.sources, encoding::decode(bytes));
        let same =
            sources.user_files().iter().find(|it| it.name == name && it.text == decoded.text);
        let file = match same {
            Some(file) => file,
            None => sources.add(name, decoded).map_err(|cause| fault!(Span::NONE, "{cause}"))?,
        };
        if let Entry::Vacant(entry) = self.session.read.entry(file.start) {
            let forms = reader::read(file, deepest, false).map_err(|mut all| all.remove(0))?;
            entry.insert(self.labels.make_unique(forms));
            self.budget.earn(file.text.len());
        }
        Ok(file.start)
    }

    pub fn forms_of(&self, file: u32) -> &[Datum] {
        self.session.read.get(&file).map_or(&[], Vec::as_slice)
    }

    /// The definition of the library at `path`, if it is in a file of the running program that is
    /// named after another.
    pub(crate) fn kept_definition(&mut self, path: &str) -> Option<Datum> {
        self.session.files.clone().into_iter().find_map(|(name, text)| {
            let file = self.read(&name, text.as_bytes(), reader::DEEPEST_PROGRAM).ok()?;
            self.forms_of(file).iter().find(|it| defined_path(it).as_deref() == Some(path)).cloned()
        })
    }
}
