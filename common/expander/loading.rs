//! The files that a program names: `include`, and a `load` that can be done while compiling.

use super::bodies::Item;
use super::environment::Meaning;
use super::shapes::malformed;
use super::{Expander, Expansion};
use crate::common::loader;
use crate::common::prelude::*;
use crate::common::syntax::datum::Kind;
use crate::common::syntax::source::File;
use crate::common::syntax::{encoding, reader};
use std::path::{Path, PathBuf};

/// How deeply files may include each other. It stops a cycle whose paths keep changing.
const DEEPEST_INCLUSION: usize = 64;

impl Expander<'_> {
    pub(super) fn first_fault(
        &mut self,
        forms: Result<Vec<Datum>, Vec<Diagnostic>>,
    ) -> Expansion<Vec<Datum>> {
        forms.map_err(|mut faults| {
            self.errors.extend(faults.drain(1..));
            faults.remove(0)
        })
    }

    pub(super) fn read_file(
        &mut self,
        span: Span,
        path: &Path,
        fold_case: bool,
    ) -> Expansion<Vec<Datum>> {
        let name = path.display().to_string();
        let fault = |cause: String| Diagnostic::error(span, format!("cannot read {name}: {cause}"));
        let sources = &*self.context.sources;
        let includer = |file: &&File| sources.file(*self.libraries.inclusions.get(&file.start)?);
        let chain: Vec<&File> = std::iter::successors(sources.file(span), includer).collect();
        if chain.iter().any(|file| Path::new(&file.name) == path) {
            return Err(Diagnostic::error(span, format!("{name} includes or loads itself")));
        }
        if chain.len() > DEEPEST_INCLUSION + self.libraries.loading.len() {
            return Err(fault(format!("files include each other over {DEEPEST_INCLUSION} deep"))
                .hint("does a file include itself?"));
        }
        self.spend(span, 1000)?;
        let bytes = self.context.loader.read(path).map_err(fault)?;
        let file = self.context.sources.add(&name, encoding::decode(&bytes)).map_err(fault)?;
        self.libraries.inclusions.insert(file.start, span);
        let forms = reader::read(file, reader::DEEPEST_PROGRAM, fold_case);
        self.first_fault(forms)
    }

    /// The forms of the files that `(include "file" ...)` names, relative to the file that it is
    /// in, or else to a folder of libraries.
    pub(super) fn include(&mut self, form: &Datum, fold_case: bool) -> Expansion<Vec<Datum>> {
        let includer = self
            .context
            .sources
            .file(form.span)
            .map_or(PathBuf::new(), |file| PathBuf::from(&file.name));
        let mut forms = Vec::new();
        for name in form.children().skip(1) {
            let Kind::String(path) = &name.kind else {
                return Err(malformed(form, "(include \"file\" ...)"));
            };
            let beside = includer.parent().unwrap_or(Path::new("")).join(&**path);
            let folders =
                self.context.loader.library_folders().iter().map(|folder| folder.join(&**path));
            let found = self.first_that_exists(std::iter::once(beside.clone()).chain(folders));
            forms.extend(self.read_file(name.span, &found.unwrap_or(beside), fold_case)?);
        }
        Ok(forms)
    }

    pub(super) fn first_that_exists(
        &self,
        mut files: impl Iterator<Item = PathBuf>,
    ) -> Option<PathBuf> {
        let file = files.find(|file| self.context.loader.exists(file))?;
        self.libraries.found.borrow_mut().insert(file.clone());
        Some(file)
    }

    /// Scans `form` if it is one of those that only a program's top level has, and says if it was.
    pub(super) fn scan_top_level_form(
        &mut self,
        form: &Datum,
        items: &mut Vec<Item>,
    ) -> Expansion<bool> {
        let is_open = self.environment.is_open();
        let Some(head) = form.head().and_then(Datum::identifier) else {
            return Ok(false);
        };
        let meaning = self.environment.lookup(head).copied();
        if meaning.is_none() && (is_open || self.libraries.is_loading_file) {
            match head.name.as_str() {
                "import" => return self.import_here(form).map(|()| true),
                "define-library" | "library" => return self.offer_library(form).map(|()| true),
                _ => {}
            }
        }
        let Some([_, operand @ Datum { kind: Kind::String(path), .. }]) = form.list() else {
            return Ok(false);
        };
        if is_open
            || self.program != Some(self.environment.unit)
            || !self.is_load(head.name, meaning)
        {
            return Ok(false);
        }
        let Some(file) = self.file_to_load(form.span, path) else {
            let warning = Diagnostic::warning(
                operand.span,
                format!("cannot find {path}, so it will be looked for when the program runs"),
            );
            self.context.warnings.push(warning);
            return Ok(false);
        };
        let mut forms = self.read_file(operand.span, &file, false)?;
        // A script would print the value of the file's last form.
        forms.push(self.core_form(form.span, "void", []));
        let was_loading_file = std::mem::replace(&mut self.libraries.is_loading_file, true);
        self.scan_into(&forms, items);
        self.libraries.is_loading_file = was_loading_file;
        Ok(true)
    }

    /// Whether what is called `name`, and means this, is the built-in `load`.
    fn is_load(&self, name: Symbol, meaning: Option<Meaning>) -> bool {
        let load = Symbol::new("load");
        let Some(meaning) = meaning else {
            return self.is_script && name == load;
        };
        let library = self.libraries.loaded.get("scheme/load");
        library.is_some_and(|library| library.exports.get(&load) == Some(&meaning))
    }

    fn file_to_load(&self, asker: Span, path: &str) -> Option<PathBuf> {
        let asker = self.context.sources.file(asker).map(|file| Path::new(&file.name));
        self.first_that_exists(loader::places_to_load(asker, Path::new(path)))
    }
}
