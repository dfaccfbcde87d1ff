//! Finds libraries and included files, and expands each library once.

use super::environment::{Environment, Meaning};
use super::shapes::{identifier, library_name, library_path, malformed};
use super::{Expander, Expansion, advice};
use crate::datum::{Identifier, Kind};
use crate::language::prelude::*;
use crate::source::File;
use crate::{encoding, loader, reader};
use std::path::{Path, PathBuf};
use std::rc::Rc;

/// The library of everything built in, including primitives that check nothing.
const CORE: &str = "schist/core";
/// They would need the compiler at run time.
const UNSUPPORTED: [&str; 3] = ["scheme/eval", "scheme/load", "scheme/repl"];
/// How deeply files may include each other. It stops a cycle whose paths keep changing.
const DEEPEST_INCLUSION: usize = 64;

pub type Exports = Rc<OrderedMap<Symbol, Meaning>>;

/// The libraries, by their paths.
#[derive(Default)]
pub struct Libraries {
    loaded: HashMap<String, Exports>,
    /// The chain of imports being followed.
    loading: Vec<String>,
    /// Definitions at the start of the program's own file.
    offered: HashMap<String, Datum>,
    /// For each included file, by where it starts, the form that asked for it.
    inclusions: HashMap<u32, Span>,
}

/// A library's declarations, sorted.
#[derive(Default)]
struct Parts {
    exports: Vec<Datum>,
    body: Vec<Datum>,
}

impl Expander<'_> {
    pub(super) fn offer_library(&mut self, definition: &Datum) -> Expansion<()> {
        let name = definition
            .children()
            .nth(1)
            .ok_or_else(|| malformed(definition, "(define-library (name ...) declaration ...)"))?;
        self.libraries
            .offered
            .insert(library_path(name)?, definition.clone());
        Ok(())
    }

    pub(super) fn library_exists(&self, path: &str) -> bool {
        self.libraries.offered.contains_key(path)
            || loader::standard_library(path).is_some()
            || self.find_file(path).is_some()
    }

    fn find_file(&self, path: &str) -> Option<PathBuf> {
        let loader = self.context.loader;
        loader
            .library_folders()
            .iter()
            .map(|folder| folder.join(format!("{path}.sld")))
            .find(|file| loader.exists(file))
    }

    /// What the library at `path` exports. `span` is the import that asks.
    pub(super) fn library(&mut self, span: Span, path: &str) -> Expansion<Exports> {
        if let Some(exports) = self.libraries.loaded.get(path) {
            return Ok(exports.clone());
        }
        if let Some(start) = self
            .libraries
            .loading
            .iter()
            .position(|loading| loading == path)
        {
            let cycle: Vec<String> = self.libraries.loading[start..]
                .iter()
                .map(|path| library_name(path))
                .collect();
            let message = format!(
                "libraries import each other: {} imports {}",
                cycle.join(" imports "),
                cycle[0]
            );
            return Err(Diagnostic::error(span, message)
                .hint("move what they share into a library of its own"));
        }
        let exports = if path == CORE {
            Rc::new(Environment::built_in().collect())
        } else {
            let definition = self.find_definition(span, path)?;
            self.libraries.loading.push(path.to_owned());
            let (importer, position) = (
                self.environment.begin_unit(),
                std::mem::take(&mut self.environment.position),
            );
            let exports = self.expand_library(&definition);
            (self.environment.unit, self.environment.position) = (importer, position);
            self.libraries.loading.pop();
            exports?
        };
        self.libraries
            .loaded
            .insert(path.to_owned(), exports.clone());
        Ok(exports)
    }

    fn find_definition(&mut self, span: Span, path: &str) -> Expansion<Datum> {
        let name = library_name(path);
        if UNSUPPORTED.contains(&path) {
            return Err(Diagnostic::error(span, format!("{name} is not supported"))
                .hint(format!("{}; remove the import", advice::NO_EVAL)));
        }
        if let Some(definition) = self.libraries.offered.get(path) {
            return Ok(definition.clone());
        }
        // The user may have their own version of an SRFI, but not of the standard's libraries.
        let standard = loader::standard_library(path);
        let may_be_own = standard.is_none() || path.starts_with("srfi/") && !span.is_library();
        let forms = match (may_be_own.then(|| self.find_file(path)).flatten(), standard) {
            (Some(file), _) => self.read_file(span, &file, false)?,
            (None, Some(text)) => {
                let forms = reader::read(
                    self.context
                        .sources
                        .add_library(&format!("lib/{path}.sld"), text),
                    reader::DEEPEST_PROGRAM,
                    false,
                );
                self.first_fault(forms)?
            }
            (None, None) => {
                let hint = advice::for_library(path);
                return Err(
                    Diagnostic::error(span, format!("cannot find the library {name}")).hint(hint),
                );
            }
        };
        let defines_it = |form: &&Datum| {
            form.operands_of("define-library")
                .and_then(|parts| library_path(parts.first()?).ok())
                .is_some_and(|own| own == path)
        };
        let fault = || {
            Diagnostic::error(span, format!("{path}.sld does not define {name}"))
                .hint(format!("it should hold (define-library {name} ...)"))
        };
        forms.iter().find(defines_it).cloned().ok_or_else(fault)
    }

    fn first_fault(&mut self, forms: Result<Vec<Datum>, Vec<Diagnostic>>) -> Expansion<Vec<Datum>> {
        forms.map_err(|mut faults| {
            self.errors.extend(faults.drain(1..));
            faults.remove(0)
        })
    }

    fn read_file(&mut self, span: Span, path: &Path, fold_case: bool) -> Expansion<Vec<Datum>> {
        let name = path.display().to_string();
        let fault = |cause: String| Diagnostic::error(span, format!("cannot read {name}: {cause}"));
        let sources = &*self.context.sources;
        let includer = |file: &&File| sources.file(*self.libraries.inclusions.get(&file.start)?);
        let chain: Vec<&File> = std::iter::successors(sources.file(span), includer).collect();
        if chain.iter().any(|file| Path::new(&file.name) == path) {
            return Err(Diagnostic::error(span, format!("{name} includes itself")));
        }
        if chain.len() > DEEPEST_INCLUSION + self.libraries.loading.len() {
            return Err(fault(format!(
                "files include each other over {DEEPEST_INCLUSION} deep"
            ))
            .hint("does a file include itself?"));
        }
        self.spend(span, 1000)?;
        let bytes = self.context.loader.read(path).map_err(fault)?;
        let file = self
            .context
            .sources
            .add(&name, encoding::decode(&bytes))
            .map_err(fault)?;
        self.libraries.inclusions.insert(file.start, span);
        let forms = reader::read(file, reader::DEEPEST_PROGRAM, fold_case);
        self.first_fault(forms)
    }

    /// The forms of the files that `(include "file" ...)` names, relative to the file that it is
    /// in.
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
            forms.extend(self.read_file(
                name.span,
                &includer.parent().unwrap_or(Path::new("")).join(&**path),
                fold_case,
            )?);
        }
        Ok(forms)
    }

    fn expand_library(&mut self, definition: &Datum) -> Expansion<Exports> {
        let mut parts = Parts::default();
        self.declarations(
            definition.items_and_tail().0.get(2..).unwrap_or_default(),
            &mut parts,
        )?;
        let items = self.scan(&parts.body);
        let end = self.environment.position;
        let (bindings, commands) = self.expand_items(definition.span, items);
        self.add_top_level(bindings);
        if commands.as_constant().is_none() {
            let binding = self.effect_binding(commands);
            self.bindings.push(binding);
        }
        self.environment.position = end;
        let exports: Vec<_> = parts
            .exports
            .iter()
            .map(|export| self.export(export))
            .collect();
        Ok(Rc::new(
            exports
                .into_iter()
                .filter_map(|export| self.recover(export))
                .collect(),
        ))
    }

    fn declarations(&mut self, declarations: &[Datum], parts: &mut Parts) -> Expansion<()> {
        for declaration in declarations {
            match (declaration.head().and_then(Datum::name), declaration.list()) {
                (Some("import"), _) => self.import(declaration)?,
                (Some("export"), Some([_, names @ ..])) => parts.exports.extend_from_slice(names),
                (Some("begin"), Some([_, forms @ ..])) => parts.body.extend_from_slice(forms),
                (Some(keyword @ ("include" | "include-ci")), _) => parts
                    .body
                    .extend(self.include(declaration, keyword == "include-ci")?),
                (Some("include-library-declarations"), _) => self
                    .include(declaration, false)
                    .and_then(|more| self.declarations(&more, parts))?,
                (Some("cond-expand"), _) => {
                    let chosen = self.cond_expand(declaration)?;
                    self.declarations(&chosen.unwrap_or_default(), parts)?;
                }
                _ => {
                    return Err(Diagnostic::error(
                        declaration.span,
                        "expected `import`, `export`, `begin`, `include` or `cond-expand`",
                    )
                    .hint("a library's definitions go inside (begin ...)"));
                }
            }
        }
        Ok(())
    }

    fn export(&self, export: &Datum) -> Expansion<(Symbol, Meaning)> {
        let (inner, outer): (Identifier, Identifier) = match export.operands_of("rename") {
            Some([inner, outer]) => (identifier(inner)?, identifier(outer)?),
            _ => (identifier(export)?, identifier(export)?),
        };
        let fault = || {
            Diagnostic::error(
                export.span,
                format!(
                    "`{}` is exported, but the library neither defines nor imports it",
                    inner.name
                ),
            )
            .suggest(inner.name.as_str(), self.environment.visible_names())
        };
        Ok((
            outer.name,
            *self.environment.lookup(inner).ok_or_else(fault)?,
        ))
    }
}
