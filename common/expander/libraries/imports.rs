//! `import` and `export`.

use crate::common::expander::prelude::*;

/// By their spellings, which are all that `only` and its kin go by.
type Imports = OrderedMap<Symbol, (u32, Meaning)>;
type Named = Vec<(Identifier, Meaning)>;

const KEYWORDS: [&str; 9] =
    ["only", "except", "prefix", "rename", "for", "library", "add-prefix", "drop-prefix", "alias"];

impl Expander<'_> {
    /// An `import` before a unit's other forms, or in a unit whose forms come one at a time.
    pub(crate) fn import(&mut self, form: &Datum) -> Expansion<()> {
        for set in import_sets(form)? {
            for (name, new) in self.import_set(set)? {
                match self.environment.lookup(name) {
                    Some(old) if self.environment.is_open() => self.top_level.supply(old, new),
                    Some(old) if !self.replaces(new, old, name.name, set)? => continue,
                    _ => {}
                }
                self.environment.import(self.environment.unit, name, new);
            }
        }
        Ok(())
    }

    /// An `import` among definitions, as Chez Scheme allows. It hides whatever the names meant.
    pub(crate) fn import_here(&mut self, form: &Datum) -> Expansion<()> {
        if self.environment.is_open() && self.environment.is_top_level() {
            return self.import(form);
        }
        self.keep_order();
        for set in import_sets(form)? {
            let imports = self.import_set(set)?;
            self.bind_imports(imports);
        }
        Ok(())
    }

    /// The same, and it hides every other name that was written where the sets were.
    pub(crate) fn import_only(&mut self, form: &Datum) -> Expansion<()> {
        if self.environment.is_open() && self.environment.is_top_level() {
            bail!(form.span, "`import-only` can only be evaluated inside a body or a module");
        }
        let (mut imports, mut marks) = (Vec::new(), Vec::new());
        for mut set in import_sets(form)? {
            imports.extend(self.import_set(set)?);
            while let Some([keyword, inner, ..]) = set.list()
                && self.is_import_set(keyword, inner)
            {
                set = inner;
            }
            marks.push(set.identifier().map_or(mark_of_library(set), |module| module.mark));
        }
        for mark in marks {
            self.environment.hide(mark);
        }
        self.bind_imports(imports);
        Ok(())
    }

    pub(crate) fn bind_imports(&mut self, imports: Named) {
        for (name, meaning) in imports {
            self.environment.bind_import(name, meaning);
            self.phases.timeline.note_binding(name.name);
        }
    }

    /// Whether the `new` import of `name` wins over the `old`. One standard may extend another, and
    /// a user's library may replace a standard procedure.
    fn replaces(&self, new: Meaning, old: Meaning, name: Symbol, set: &Datum) -> Expansion<bool> {
        if old == new || is_procedure(new) && !self.is_built_in(old) {
            Ok(false)
        } else if is_procedure(old) || self.is_built_in(old) && self.is_built_in(new) {
            Ok(true)
        } else {
            Err(fault!(set.span, "`{name}` is already imported, with another meaning")
                .hint("leave one out with `except`, or use `rename` or `prefix`"))
        }
    }

    fn is_built_in(&self, meaning: Meaning) -> bool {
        match self.macros.scope_of(meaning) {
            Some(scope) => self.environment.units[scope.unit].is_built_in,
            None => is_procedure(meaning) || matches!(meaning, Meaning::Special(_)),
        }
    }

    fn import_set(&mut self, set: &Datum) -> Expansion<Named> {
        let imports = self.named_imports(set)?.into_iter();
        Ok(imports.map(|(name, (mark, meaning))| (Identifier { name, mark }, meaning)).collect())
    }

    fn named_imports(&mut self, set: &Datum) -> Expansion<Imports> {
        let (keyword, inner, names) = match set.list() {
            None => return Ok(by_spelling(self.module_exports(set)?.into_iter())),
            Some([keyword, inner, names @ ..]) if self.is_import_set(keyword, inner) => {
                (keyword.name(), inner, names)
            }
            Some(_) => return self.library_imports(set),
        };
        if keyword == Some("library") {
            return self.library_imports(inner);
        }
        let mut imports = self.named_imports(inner)?;
        let remove = |imports: &mut Imports, name: &Datum| {
            let (span, symbol) = (name.span, identifier(name)?.name);
            imports.swap_remove(&symbol).map(|entry| (symbol, entry)).ok_or_else(|| {
                let fault = match is_chez(inner) {
                    true => fault!(span, "Schist has only part of {inner}, and lacks `{symbol}`"),
                    false => fault!(span, "{inner} does not export `{symbol}`"),
                };
                fault.suggest(symbol.as_str(), imports.keys().map(|name| name.as_str()))
            })
        };
        let respelled = |imports: Imports, change: &dyn Fn(&str) -> String| {
            let each = imports.into_iter();
            Ok(each.map(|(name, entry)| (Symbol::new(&change(name.as_str())), entry)).collect())
        };
        match (keyword, names) {
            // Phases are worked out from the uses.
            (Some("for"), _) => Ok(imports),
            (Some("only"), _) => {
                let mut chosen = Imports::default();
                for name in names {
                    if !chosen.contains_key(&identifier(name)?.name) {
                        chosen.extend([remove(&mut imports, name)?]);
                    }
                }
                Ok(chosen)
            }
            (Some("except"), _) => {
                for name in names {
                    // Chez Scheme has many names that Schist lacks.
                    let taken = remove(&mut imports, name);
                    if !is_chez(inner) {
                        taken?;
                    }
                }
                Ok(imports)
            }
            (Some("prefix" | "add-prefix"), [prefix]) => {
                let prefix = identifier(prefix)?.name;
                respelled(imports, &|name| format!("{prefix}{name}"))
            }
            (Some("drop-prefix"), [prefix]) => {
                let prefix = identifier(prefix)?.name.as_str();
                respelled(imports, &|name| name.strip_prefix(prefix).unwrap_or(name).to_owned())
            }
            (Some("rename" | "alias"), _) => {
                let (all, mut renamed) = (imports.clone(), Imports::default());
                for pair in names {
                    let Some([old, new]) = pair.list() else {
                        return Err(malformed(set, "(rename import-set (old new) ...)"));
                    };
                    let entry = match all.get(&identifier(old)?.name) {
                        Some(&entry) => entry,
                        None => remove(&mut imports, old)?.1,
                    };
                    if keyword == Some("rename") {
                        imports.swap_remove(&identifier(old)?.name);
                    }
                    renamed.insert(identifier(new)?.name, entry);
                }
                Ok(imports.into_iter().chain(renamed).collect())
            }
            _ => {
                let keywords = "`only`, `except`, `prefix` or `rename`";
                bail!(set.span, "expected a library name, or {keywords}")
            }
        }
    }

    /// Whether a list that starts with `first` and `second` is not just a library's name.
    fn is_import_set(&mut self, first: &Datum, second: &Datum) -> bool {
        let is_keyword = first.name().is_some_and(|name| KEYWORDS.contains(&name));
        match second.identifier() {
            Some(name) if name.name.as_str() == "scheme" => is_keyword,
            Some(name) => {
                is_keyword && matches!(self.meaning(name, false), Some(Meaning::Module(_)))
            }
            // It may be a version.
            None => second.list().is_some() && (is_keyword || !is_version(second)),
        }
    }

    /// The names have the mark of the library's, so a macro can import for its own use.
    fn library_imports(&mut self, name: &Datum) -> Expansion<Imports> {
        let path = library_path(name)?;
        if path.starts_with("schist/")
            && !name.span.is_library()
            && !loader::public_libraries().any(|public| public == path)
        {
            bail!(name.span, "{} is not a library that programs can import", library_name(&path));
        }
        self.top_level.note_import(self.environment.unit, &path);
        Ok(by_spelling(self.library(name.span, &path)?.exports(mark_of_library(name))))
    }

    /// The outer name and the meaning of all that `specs` export from a library or a module.
    pub(crate) fn resolve_exports(&mut self, specs: &[Datum], what: &str) -> Named {
        let mut exports = Vec::new();
        for spec in specs {
            let outcome = self.export(spec, what, &mut exports);
            self.faults.recover(outcome);
        }
        exports
    }

    fn export(&mut self, spec: &Datum, what: &str, exports: &mut Named) -> Expansion<()> {
        let pairs = match (spec.operands_of("rename"), spec.operands_of("import")) {
            (_, Some(sets)) => {
                for set in sets {
                    exports.extend(self.import_set(set)?);
                }
                return Ok(());
            }
            (Some([inner, outer]), _) if inner.list().is_none() => vec![(inner, outer)],
            (Some(pairs), _) => {
                let each = pairs.iter().map(|pair| match pair.list() {
                    Some([inner, outer]) => Ok((inner, outer)),
                    _ => Err(malformed(spec, "(rename inner outer) or (rename (inner outer) ...)")),
                });
                each.collect::<Expansion<_>>()?
            }
            _ => vec![(spec, spec)],
        };
        for (inner, outer) in pairs {
            let name = identifier(inner)?;
            let Some(meaning) = self.meaning(name, true) else {
                let name = name.name;
                let lack = self.top_level.lack_of_chez(self.environment.unit, name);
                let cause = format!("the {what} neither defines nor imports it");
                let fault = fault!(inner.span, "`{name}` is exported, but {cause}");
                let fault = Diagnostic { hint: lack, ..fault };
                return Err(fault.suggest(name.as_str(), self.environment.visible_names()));
            };
            self.macros.properties.export(meaning, self.environment.here());
            exports.push((identifier(outer)?, meaning));
        }
        Ok(())
    }
}

fn mark_of_library(name: &Datum) -> u32 {
    name.children().filter_map(Datum::identifier).last().map_or(0, |last| last.mark)
}

fn by_spelling(named: impl Iterator<Item = (Identifier, Meaning)>) -> Imports {
    named.map(|(it, meaning)| (it.name, (it.mark, meaning))).collect()
}

fn import_sets(form: &Datum) -> Expansion<&[Datum]> {
    form.operands().ok_or_else(|| malformed(form, "(import (library name) ...)"))
}

fn is_procedure(meaning: Meaning) -> bool {
    matches!(meaning, Meaning::Deferred(_) | Meaning::Operator(_))
}

fn is_chez(set: &Datum) -> bool {
    set.name() == Some("scheme") || library_path(set).is_ok_and(|path| loader::is_chez(&path))
}
