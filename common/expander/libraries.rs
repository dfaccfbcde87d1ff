//! Finds libraries, and expands each once.

use super::environment::{self, Meaning};
use super::library_files::built_in_srfi;
use super::shapes::{library_name, library_path, malformed};
use super::{Expander, Expansion, advice};

use crate::common::prelude::*;

use crate::common::loader;
use crate::common::syntax::reader;
use crate::common::syntax::source::File;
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
    pub built_in_units: HashSet<usize>,
    pub program_imports_built_in: bool,
    /// What the library or the module that is being scanned has said that it exports.
    pub exports: Vec<Datum>,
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
        if !self.is_compiling() && self.libraries.offered.contains_key(&path) {
            self.libraries.loaded.shift_remove(&path);
            self.unlink(&path);
        }
        self.libraries.offered.insert(path, definition.clone());
        Ok(())
    }

    /// What a library that is sure to be built in exports.
    pub(super) fn built_in(&mut self, path: &str) -> Exports {
        match self.libraries.loaded.get(path) {
            Some(library) => library.exports.clone(),
            None => self.library(Span::BUILT_IN, path).unwrap_or_else(|fault| {
                self.errors.push(fault);
                Exports::default()
            }),
        }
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
        if let Some(start) = self.libraries.loading.iter().position(|loading| loading == path) {
            let cycle: Vec<String> =
                self.libraries.loading[start..].iter().map(|path| library_name(path)).collect();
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
                exports: Rc::new(Meaning::built_in().collect()),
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
        let file = match built_in {
            None => self.library_file(path),
            Some(_) if loader::may_be_replaced(path) && !span.is_library() => {
                self.replacing_file(path)
            }
            Some(_) => None,
        };
        if let Some(file) = file {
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
        if let Some(other) = built_in_srfi(path) {
            let exports = self.library(span, &other)?;
            return Ok(Library { exports, unit: self.environment.new_unit() });
        }
        let Some(text) = built_in else {
            if let Some(definition) = self.kept_definition(path) {
                return self.expand_library(path, &definition);
            }
            return Err(Diagnostic::error(span, format!("cannot find the library {name}"))
                .hint(advice::for_library(path)));
        };
        let file = self.context.sources.add_library(&format!("lib/{path}.sld"), text);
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
        let mut wanted = None;
        for form in forms.iter().filter(|form| is_library(form)) {
            match form.children().nth(1).and_then(|name| library_path(name).ok()) {
                Some(own) if own == path => wanted = wanted.or(Some(form)),
                // The one that is wanted may import it.
                Some(other) if form.is_form("library") => {
                    self.libraries.offered.entry(other).or_insert_with(|| form.clone());
                }
                _ => {}
            }
        }
        let fault = || {
            let file = forms.first().and_then(|form| self.context.sources.file(form.span));
            let file = file.map(|file| file.name.as_str()).filter(|name| !name.ends_with(".sld"));
            let (name, keyword) =
                (library_name(path), file.map_or("define-library", |_| "library"));
            let file = file.map_or(format!("{path}.sld"), str::to_owned);
            Diagnostic::error(span, format!("{file} does not define {name}"))
                .hint(format!("it should hold ({keyword} {name} ...)"))
        };
        let wanted = wanted.ok_or_else(fault)?;
        let library = self.expand_library(path, wanted)?;
        // Chez Scheme loads the whole file.
        let others = Vec::from_iter(forms.iter().filter(|form| !is_library(form)).cloned());
        if wanted.is_form("library") && !others.is_empty() {
            let list = |items: Vec<Datum>| Datum::proper(wanted.span, items);
            let import = list(vec![Datum::word("import"), list(vec![Datum::word(loader::CHEZ)])]);
            let body = list([vec![Datum::word("begin")], others].concat());
            let definition =
                list(vec![Datum::word("define-library"), list(Vec::new()), import, body]);
            let (exports, unit) = (library.exports.clone(), library.unit);
            self.libraries.loaded.insert(path.to_owned(), Library { exports, unit });
            let rest = format!("{path}/");
            self.libraries.offered.insert(rest.clone(), definition);
            self.library(span, &rest)?;
        }
        Ok(library)
    }

    fn expand_library(&mut self, path: &str, definition: &Datum) -> Expansion<Library> {
        use std::mem::take;
        self.libraries.loading.push(path.to_owned());
        let (importer, unit) = (self.environment.visit_new_unit(), self.environment.unit);
        self.environment.units[unit].path = Some(Symbol::new(path));
        self.environment.lasting += 1;
        if definition.span.is_library() {
            self.libraries.built_in_units.insert(unit);
        }
        let Self { shadowed, libraries, phases, .. } = self;
        let outer =
            (take(shadowed), take(&mut libraries.is_loading_file), take(&mut libraries.exports));
        let outer_phase = (take(&mut phases.is_early), take(&mut phases.is_copy));
        let exports = self.expand_unit(path, definition);
        (self.shadowed, self.libraries.is_loading_file, self.libraries.exports) = outer;
        (self.phases.is_early, self.phases.is_copy) = outer_phase;
        self.environment.resume(importer);
        self.libraries.loading.pop();
        Ok(Library { exports: exports?, unit })
    }

    fn expand_unit(&mut self, path: &str, definition: &Datum) -> Expansion<Exports> {
        let (mut parts, is_r6rs) = (Parts::default(), definition.is_form("library"));
        match definition.items_and_tail().0.get(2..).unwrap_or_default() {
            [exports, imports, body @ ..]
                if is_r6rs && exports.is_form("export") && imports.is_form("import") =>
            {
                self.declarations(&[exports.clone(), imports.clone()], &mut parts)?;
                parts.body.extend_from_slice(body);
            }
            _ if is_r6rs => {
                let shape = "(library (name ...) (export name ...) (import library ...) body ...)";
                return Err(malformed(definition, shape));
            }
            declarations => self.declarations(declarations, &mut parts)?,
        }
        self.libraries.exports = parts.exports;
        let items = self.scan(&parts.body);
        let (end, specs) = (self.environment.position, std::mem::take(&mut self.libraries.exports));
        // What was compiled into the running program has been run already.
        if !self.link(path) && !definition.span.is_library() {
            let (bindings, commands) = self.expand_items(definition.span, items);
            let mut bindings = self.with_redefinitions(bindings);
            if commands.as_constant().is_none() {
                bindings.push(self.effect_binding(commands));
            }
            self.instances.add(Some(self.environment.unit), bindings, !is_r6rs);
        }
        self.environment.position = end;
        let exports = self.resolve_exports(&specs, "library").into_iter();
        Ok(Rc::new(exports.map(|(outer, meaning)| (outer.name, meaning)).collect()))
    }

    fn declarations(&mut self, declarations: &[Datum], parts: &mut Parts) -> Expansion<()> {
        for declaration in declarations {
            match (declaration.head().and_then(Datum::name), declaration.list()) {
                (Some("import"), _) => self.import(declaration)?,
                (Some("runs-user-code"), _) if declaration.span.is_library() => {
                    let file =
                        self.context.sources.file(declaration.span).map_or(Span::NONE, File::span);
                    self.context.sources.blame.exempt(file);
                }
                (Some("export"), Some([_, names @ ..])) => parts.exports.extend_from_slice(names),
                (Some("begin"), Some([_, forms @ ..])) => parts.body.extend_from_slice(forms),
                (Some(keyword @ ("include" | "include-ci")), _) => {
                    parts.body.extend(self.include(declaration, keyword == "include-ci")?)
                }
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
}

/// Whether `form` defines a library, in the manner of either standard.
pub fn is_library(form: &Datum) -> bool {
    form.is_form("define-library") || form.is_form("library")
}
