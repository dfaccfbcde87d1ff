//! Lets Chez Scheme's `library-directories` steer `import`.
//!
//! The program has not yet run when its imports are found. So each call that sets the parameter at
//! top level is also evaluated while expanding, if a library is looked for after it.

use crate::common::expander::phases::{EARLY, Source};
use crate::common::expander::prelude::*;

const NAME: &str = "library-directories";

#[derive(Default)]
pub struct Calls {
    all: Vec<Datum>,
    /// Where the latest is, unless they have been evaluated since.
    latest: Option<(Scope, usize)>,
}

impl Expander<'_> {
    /// The meaning of the parameter, if its library has been loaded.
    fn library_directories(&self) -> Option<Meaning> {
        self.libraries.registry.get("schist/chez-paths")?.get(Symbol::new(NAME))
    }

    /// Notes the top-level `form` if it is such a call.
    pub(crate) fn note_library_directories(&mut self, form: &Datum) {
        if form.operands_of(NAME).is_some_and(|operands| !operands.is_empty())
            && !self.environment.is_open()
            && self
                .head_meaning(form, true)
                .is_some_and(|it| self.library_directories() == Some(it))
        {
            let calls = &mut self.libraries.directories;
            calls.all.push(form.clone());
            calls.latest = Some((self.environment.capture(), self.environment.position));
        }
    }

    /// Finds the folders to search, for the import at `span`.
    pub(super) fn heed_library_directories(&mut self, span: Span) -> Expansion<()> {
        // In a running program the parameter itself may have been set, by any code.
        let variable =
            self.library_directories().and_then(|it| self.libraries.standard.variable(it));
        let ((scope, position), calls) = match self.libraries.directories.latest.take() {
            Some(place) => (place, self.libraries.directories.all.clone()),
            None if variable.is_some() && !self.is_compiling() && self.environment.is_open() => {
                ((self.environment.capture(), self.environment.position), Vec::new())
            }
            None => return Ok(()),
        };
        let expression = self.library_form(span, (EARLY, "folders-after"), &calls);
        let transformer = self.evaluate(&Source { expression, scope, position })?;
        let name = Datum::word(NAME).at(span);
        let folders = self.transform(transformer, scope, &name, Usage::Alone)?;
        let folders = folders.children().filter_map(|folder| match &folder.kind {
            Kind::String(folder) => Some((**folder).into()),
            _ => None,
        });
        self.libraries.files.first_folders = folders.collect();
        Ok(())
    }
}
