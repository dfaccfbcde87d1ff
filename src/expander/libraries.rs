//! Finds libraries, and expands each once.

use super::environment::{self, Environment, Meaning};
use super::shapes::{identifier, library_name, library_path, malformed};
use super::{Expander, Expansion, advice};
use crate::datum::Identifier;
use crate::language::prelude::*;

use crate::source::File;
use crate::{loader, reader};
use std::cell::RefCell;
use std::path::PathBuf;
use std::rc::Rc;

/// The library of everything built in, including primitives that check nothing.
const CORE: &str = "schist/core";

pub type Exports = Rc<OrderedMap<Symbol, Meaning>>;

pub struct Library {
    pub exports: Exports,
    pub unit: usize,
}

/// The libraries, by their paths.
#[derive(Default)]
pub struct Libraries {
    pub loaded: OrderedMap<String, Library>,
    /// The chain of imports being followed.
    pub loading: Vec<String>,
    /// Definitions at the start of the program's own file.
    pub offered: HashMap<String, Datum>,
    /// For each library, those that it imports.
    pub imports: HashMap<String, Vec<String>>,
    /// The files that have been looked for and found.
    pub found: RefCell<OrderedSet<PathBuf>>,
    /// For each included file, by where it starts, the form that asked for it.
    pub inclusions: HashMap<u32, Span>,
    /// Whether the forms being scanned come from `load`.
    pub is_loading_file: bool,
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
        let path = library_path(name)?;
        // A REPL may define one again.
        if self.session.is_some() && self.libraries.offered.contains_key(&path) {
            self.libraries.loaded.shift_remove(&path);
            self.unlink(&path);
        }
        self.libraries.offered.insert(path, definition.clone());
        Ok(())
    }

    pub(super) fn library_exists(&self, path: &str) -> bool {
        self.libraries.offered.contains_key(path)
            || loader::standard_library(path).is_some()
            || self.find_file(path).is_some()
    }

    fn find_file(&self, path: &str) -> Option<PathBuf> {
        let folders = self.context.loader.library_folders().iter();
        self.first_that_exists(folders.map(|folder| folder.join(format!("{path}.sld"))))
    }

    /// What the library at `path` exports. `span` is the import that asks.
    pub(super) fn library(&mut self, span: Span, path: &str) -> Expansion<Exports> {
        if let Some(importer) = self.libraries.loading.last() {
            let imports = self.libraries.imports.entry(importer.clone()).or_default();
            imports.push(path.to_owned());
        }
        if let Some(library) = self.libraries.loaded.get(path) {
            return Ok(library.exports.clone());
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
        let library = if path == CORE {
            Library {
                exports: Rc::new(Environment::built_in().collect()),
                unit: environment::CORE.unit,
            }
        } else {
            self.load_library(span, path)?
        };
        let exports = library.exports.clone();
        self.libraries.loaded.insert(path.to_owned(), library);
        Ok(exports)
    }

    /// The user's own version of a library comes before the built-in one, unless that is
    /// R7RS-small's.
    fn load_library(&mut self, span: Span, path: &str) -> Expansion<Library> {
        if let Some(definition) = self.libraries.offered.get(path) {
            return self.expand_library(path, &definition.clone());
        }
        let (name, built_in) = (library_name(path), loader::standard_library(path));
        let may_be_own = built_in.is_none() || loader::may_be_replaced(path) && !span.is_library();
        if let Some(file) = may_be_own.then(|| self.find_file(path)).flatten() {
            let known = self.errors.len();
            let own = self
                .read_file(span, &file, false)
                .and_then(|forms| self.expand_file(span, path, &forms));
            let shadows = format!("{} is used in place of Schist's own {name}", file.display());
            match own {
                // It has not got as far as its body, so nothing of it is left behind.
                Err(fault) if built_in.is_some() => {
                    self.errors.truncate(known);
                    let message = format!(
                        "{} hides Schist's own {name}, but seems to be for another Scheme, so it is passed over",
                        file.display()
                    );
                    self.context.warnings.push(
                        Diagnostic::warning(span, message).related(fault.span, fault.message),
                    );
                }
                own => {
                    if built_in.is_some() {
                        self.note_shadowing(
                            own.as_ref().ok(),
                            known,
                            format!("{shadows}; if it is for another Scheme, move it off the path"),
                        );
                    }
                    return own;
                }
            }
        }
        let Some(text) = built_in else {
            return Err(
                Diagnostic::error(span, format!("cannot find the library {name}"))
                    .hint(advice::for_library(path)),
            );
        };
        let file = self
            .context
            .sources
            .add_library(&format!("lib/{path}.sld"), text);
        let forms = reader::read(file, reader::DEEPEST_PROGRAM, false);
        let forms = self.first_fault(forms)?;
        self.expand_file(span, path, &forms)
    }

    /// Adds `hint` to the faults from number `known` on, and to the unbound variables of `library`.
    fn note_shadowing(&mut self, library: Option<&Library>, known: usize, hint: String) {
        for fault in &mut self.errors[known..] {
            fault.hint = Some(hint.clone());
        }
        if let Some(library) = library {
            self.unbound.hints.insert(library.unit, hint);
        }
    }

    fn expand_file(&mut self, span: Span, path: &str, forms: &[Datum]) -> Expansion<Library> {
        let name = library_name(path);
        let defines_it = |form: &&Datum| {
            form.operands_of("define-library")
                .and_then(|parts| library_path(parts.first()?).ok())
                .is_some_and(|own| own == path)
        };
        let fault = || {
            Diagnostic::error(span, format!("{path}.sld does not define {name}"))
                .hint(format!("it should hold (define-library {name} ...)"))
        };
        self.expand_library(path, forms.iter().find(defines_it).ok_or_else(fault)?)
    }

    fn expand_library(&mut self, path: &str, definition: &Datum) -> Expansion<Library> {
        self.libraries.loading.push(path.to_owned());
        let (importer, shadowed) = (
            self.environment.suspend(),
            std::mem::take(&mut self.shadowed),
        );
        let was_loading_file = std::mem::take(&mut self.libraries.is_loading_file);
        let (unit, exports) = (self.environment.unit, self.expand_unit(path, definition));
        (self.shadowed, self.libraries.is_loading_file) = (shadowed, was_loading_file);
        self.environment.resume(importer);
        self.libraries.loading.pop();
        Ok(Library {
            exports: exports?,
            unit,
        })
    }

    fn expand_unit(&mut self, path: &str, definition: &Datum) -> Expansion<Exports> {
        let mut parts = Parts::default();
        self.declarations(
            definition.items_and_tail().0.get(2..).unwrap_or_default(),
            &mut parts,
        )?;
        let items = self.scan(&parts.body);
        let end = self.environment.position;
        // What was compiled into the running program has been run already.
        if !self.link(path) {
            let (bindings, commands) = self.expand_items(definition.span, items);
            self.add_top_level(bindings);
            if commands.as_constant().is_none() {
                let binding = self.effect_binding(commands);
                self.bindings.push(binding);
            }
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
                (Some("runs-user-code"), _) if declaration.span.is_library() => {
                    let file = self
                        .context
                        .sources
                        .file(declaration.span)
                        .map_or(Span::NONE, File::span);
                    self.context.sources.blame.exempt(file);
                }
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
