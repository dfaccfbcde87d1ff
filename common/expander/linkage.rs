//! What the compiler leaves in a program that uses `eval`, so that evaluated code can share with
//! it.
//!
//! Macros are not stored. The executable holds the source of the user's libraries, and the expander
//! in it scans that again, and the built-in libraries too. That finds the same definitions in the
//! same order, so a unit and a position name a variable in both. The *linkage* is a vector of the
//! compiled variables, and its *manifest* says which is which:
//!
//! ```text
//! ((folder ...)                  where libraries were looked for
//!  ((name text) ...)             the user's files; the program's own is first
//!  ((path position ...) ...)     each unit's variables, in the order of the vector
//!  (name ...))                   the program's unbound variables, which come last
//! ```
//!
//! The vector starts with the manifest and then the operators. A constant of the library stands in
//! it as itself. Any other variable has a negative position, and stands as a pair of a procedure
//! that reads it and one that assigns it, or `#f`.

use super::Expander;
use super::environment::Meaning;
use super::operators::Operator;
use super::shapes::library_path;
use crate::common::loader;
use crate::common::parsed::{Binding, Call, Expr, Formals, Lambda, Quote, Set};
use crate::common::prelude::*;
use crate::common::syntax::datum::Kind;

/// The path that the manifest gives the program's own unit.
pub const PROGRAM: &str = "";

#[derive(Default)]
pub struct Needs {
    /// The procedure that makes the linkage, and where that was first asked for.
    procedure: Option<(Var, Span)>,
    /// Whether `eval` can reach the program's top level, whose variables then cannot be optimised.
    pub top_level: bool,
}

impl Needs {
    pub fn var(&self) -> Option<Var> {
        self.procedure.map(|(var, _)| var)
    }

    pub fn is_wanted(&self) -> bool {
        self.procedure.is_some()
    }

    /// Gives up the linkage unless it is among the `needed` variables, and says whether it is.
    pub fn keep_if_among(&mut self, needed: &HashSet<Var>) -> bool {
        self.procedure = self.procedure.filter(|(var, _)| needed.contains(var));
        self.is_wanted()
    }
}

impl Expander<'_> {
    /// `(linkage)` gives the vector. `(linkage top-level)` only asks for more to be in it, and
    /// `(linkage import-set)` for the files of a library.
    pub(super) fn linkage(&mut self, span: Span, operands: &[Datum]) -> Expr {
        match operands {
            _ if !self.is_compiling() => {}
            [] => return self.linkage_vector(span),
            [set] if set.list().is_some() => self.load_for_eval(set),
            _ => self.linkage.top_level = true,
        }
        super::void(span)
    }

    /// Any fault is left for `environment` to report, when the program runs.
    fn load_for_eval(&mut self, set: &Datum) {
        let sets = std::iter::successors(Some(set), |set| {
            set.children().nth(1).filter(|it| it.head().is_some())
        });
        for path in Vec::from_iter(sets.filter_map(|set| library_path(set).ok())) {
            if loader::standard_library(&path).is_none() && !self.libraries.loading.contains(&path)
            {
                let (first, known) = (self.instances.count(), self.errors.len());
                if self.library(set.span, &path).is_err() && self.exhausted.is_none() {
                    self.errors.truncate(known);
                }
                self.instances.make_optional(first);
            }
        }
    }

    fn linkage_vector(&mut self, span: Span) -> Expr {
        let fresh = || (self.context.names.var("linkage"), span);
        let callee = Expr::reference(span, self.linkage.procedure.get_or_insert_with(fresh).0);
        Call { span, callee, operands: Vec::new() }.into()
    }

    /// If the program needs a linkage: its binding. What it holds is added to `library`. The
    /// user's libraries are `compiled`, but for the units that are `left_out`.
    pub(super) fn linkage_binding(
        &mut self,
        library: &mut Vec<(usize, Binding)>,
        compiled: &[Binding],
        left_out: &[usize],
    ) -> Option<Binding> {
        let (var, span) = self.linkage.procedure?;
        self.demand_standard_libraries();
        let operators = Operator::with_values().map(|it| self.operator_value(Span::BUILT_IN, it));
        let mut entries: Vec<Expr> = operators.collect();
        library.append(&mut self.expand_wanted());

        let libraries = self
            .libraries
            .loaded
            .iter()
            .filter(|(_, library)| !left_out.contains(&library.unit))
            .map(|(path, library)| (path.clone(), library.unit));
        let program = self.program.filter(|_| self.linkage.top_level);
        let units = Vec::from_iter(libraries.chain(program.map(|unit| (PROGRAM.to_owned(), unit))));
        let is_procedure = |binding: &&Binding| matches!(binding.init, Expr::Lambda(_));
        let procedures: HashSet<Var> =
            compiled.iter().filter(is_procedure).map(|it| it.var).collect();
        let mut listed = Vec::new();
        for (path, unit) in units {
            let mut row = vec![text(&path)];
            for (position, meaning) in (1..).zip(self.environment.units[unit].definitions.clone()) {
                let (var, is_constant, may_change) = match meaning {
                    // A library keeps its procedures to itself, so that calls of them stay fast.
                    Meaning::Variable(var) => {
                        (var, false, path == PROGRAM || !procedures.contains(&var))
                    }
                    Meaning::Deferred(index) if let Some(var) = self.deferred[index].var => {
                        (var, !self.deferred[index].is_assigned, true)
                    }
                    _ => continue,
                };
                row.push(Datum::integer(if is_constant { position } else { -position }));
                // With no span of the library's, it counts as passed by the user, and names its
                // errors.
                let value = Expr::reference(Span::NONE, var);
                entries.push(if is_constant {
                    value
                } else {
                    self.accessors(span, var, may_change)
                });
            }
            listed.push(list(row));
        }
        let late = self.unbound.names.iter().filter(|(key, _)| Some(key.0) == program);
        let late = Vec::from_iter(late.map(|(_, (var, _))| *var));
        for &var in &late {
            entries.push(self.accessors(span, var, true));
        }
        let late = late.iter().map(|var| Datum::symbol(Span::NONE, var.name));
        let manifest = list([self.folders(), self.files(), list(listed), list(late)]).to_string();
        let datum = Datum { span, kind: Kind::Bytevector(manifest.as_bytes().into()) };
        entries.insert(0, Quote { span, datum }.into());
        let body = Expr::prim(span, Primitive::Vector, entries);
        Some(Binding { span, var, init: thunk(span, body) })
    }

    /// Evaluated code calls the standard's procedures compiled. Any others are evaluated from
    /// source, unless the program uses them too.
    fn demand_standard_libraries(&mut self) {
        let mut paths: OrderedSet<String> = loader::script_libraries().collect();
        paths.insert(super::primitives::OPERATORS.to_owned());
        if self.libraries.loaded.contains_key("schist/repl") {
            paths.extend(loader::FALLBACKS.map(str::to_owned));
        }
        let mut next = 0;
        while let Some(path) = paths.get_index(next).cloned() {
            next += 1;
            self.built_in(&path);
            paths.extend(self.libraries.imports.get(&path).cloned().unwrap_or_default());
            for meaning in
                self.environment.units[self.libraries.loaded[&path].unit].definitions.clone()
            {
                self.value_of(Span::BUILT_IN, meaning);
            }
        }
    }

    fn accessors(&mut self, span: Span, var: Var, may_change: bool) -> Expr {
        let new = self.context.names.var("new");
        let body = Set { span, var, value: Expr::reference(span, new) }.into();
        let assign = match may_change {
            true => Lambda { span, formals: Formals::fixed(span, vec![new]), body }.into(),
            false => Expr::constant(span, Immediate::FALSE),
        };
        Expr::prim(span, Primitive::Cons, [thunk(span, Expr::reference(span, var)), assign])
    }

    fn folders(&self) -> Datum {
        list(
            self.context
                .loader
                .library_folders()
                .iter()
                .map(|folder| text(&folder.to_string_lossy())),
        )
    }

    fn files(&self) -> Datum {
        let mut files: OrderedMap<String, &str> = OrderedMap::default();
        for file in self.context.sources.user_files() {
            files.entry(file.name.clone()).or_insert(&file.text);
        }
        for path in self.libraries.found.borrow().iter() {
            files.entry(path.display().to_string()).or_default();
        }
        if !self.linkage.top_level && self.libraries.offered.is_empty() && !files.is_empty() {
            files[0] = "";
        }
        list(files.iter().map(|(name, contents)| list([text(name), text(contents)])))
    }
}

fn thunk(span: Span, body: Expr) -> Expr {
    Lambda { span, formals: Formals::fixed(span, Vec::new()), body }.into()
}

fn text(text: &str) -> Datum {
    Datum { span: Span::NONE, kind: Kind::String(text.into()) }
}

fn list(items: impl IntoIterator<Item = Datum>) -> Datum {
    Datum::proper(Span::NONE, items.into_iter().collect())
}
