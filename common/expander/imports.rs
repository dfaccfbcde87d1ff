//! `import` and `export`, and what a program without imports can see.

use super::environment::Meaning;
use super::macros::Macro;
use super::shapes::{identifier, library_name, library_path, malformed};
use super::{Expander, Expansion};
use crate::common::loader;
use crate::common::prelude::*;
use crate::common::syntax::datum::Identifier;

/// By their spellings, which are all that `only` and its kin go by.
type Imports = OrderedMap<Symbol, (u32, Meaning)>;

const KEYWORDS: [&str; 9] =
    ["only", "except", "prefix", "rename", "for", "library", "add-prefix", "drop-prefix", "alias"];

impl Expander<'_> {
    /// An `import` before a unit's other forms, or in a unit whose forms come one at a time.
    pub(super) fn import(&mut self, form: &Datum) -> Expansion<()> {
        for set in import_sets(form)? {
            let is_open = self.environment.is_open();
            for (name, meaning) in self.import_set(set)? {
                match self.environment.lookup(name).copied() {
                    old if is_open => {
                        // Earlier code that has been waiting for the name gets the import's value.
                        if let Some(Meaning::Variable(var)) = old
                            && self.unbound.awaited.remove(&var)
                        {
                            self.shadowed.insert(var, meaning);
                        }
                    }
                    // One standard may extend another, and a user's library may replace a standard
                    // procedure.
                    Some(old)
                        if old == meaning || is_procedure(meaning) && !self.is_built_in(old) =>
                    {
                        continue;
                    }
                    Some(old)
                        if !(is_procedure(old)
                            || self.is_built_in(old) && self.is_built_in(meaning)) =>
                    {
                        let message =
                            format!("`{}` is already imported, with another meaning", name.name);
                        return Err(Diagnostic::error(set.span, message)
                            .hint("leave one out with `except`, or use `rename` or `prefix`"));
                    }
                    _ => {}
                }
                self.environment.import(self.environment.marks.key(name), meaning);
            }
        }
        Ok(())
    }

    /// An `import` among definitions, as Chez Scheme allows. It hides whatever the names meant.
    pub(super) fn import_here(&mut self, form: &Datum) -> Expansion<()> {
        if self.environment.is_open() && self.environment.is_top_level() {
            return self.import(form);
        }
        for set in import_sets(form)? {
            for (name, meaning) in self.import_set(set)? {
                self.environment.bind_import(name, meaning);
            }
        }
        Ok(())
    }

    fn is_built_in(&self, meaning: Meaning) -> bool {
        let scope = match meaning {
            Meaning::Variable(_) | Meaning::Module(_) | Meaning::Pattern { .. } => return false,
            Meaning::Deferred(_) | Meaning::Operator(_) | Meaning::Special(_) => return true,
            Meaning::RecordType(index) => self.record_types[index].scope,
            Meaning::Macro(index) => match &self.macros[index] {
                Macro::Rules(rules) => rules.scope,
                Macro::Waiting { scope, .. } | Macro::Evaluated(_, scope) => *scope,
                Macro::Unfinished | Macro::Broken(_) => return false,
            },
        };
        self.libraries.built_in_units.contains(&scope.unit)
    }

    fn import_set(&mut self, set: &Datum) -> Expansion<Vec<(Identifier, Meaning)>> {
        let imports = self.named_imports(set)?.into_iter();
        Ok(imports.map(|(name, (mark, meaning))| (Identifier { name, mark }, meaning)).collect())
    }

    fn named_imports(&mut self, set: &Datum) -> Expansion<Imports> {
        let (keyword, inner, names) = match set.list() {
            None => {
                let exports = self.module_exports(set)?.into_iter();
                return Ok(exports.map(|(it, meaning)| (it.name, (it.mark, meaning))).collect());
            }
            Some([keyword, inner, names @ ..]) if self.is_import_set(keyword, inner) => {
                (keyword.name(), inner, names)
            }
            Some(_) => return self.library_imports(set),
        };
        if keyword == Some("library") {
            return self.library_imports(inner);
        }
        let mut imports = self.named_imports(inner)?;
        let take = |imports: &mut Imports, name: &Datum| {
            let symbol = identifier(name)?.name;
            imports.swap_remove(&symbol).map(|entry| (symbol, entry)).ok_or_else(|| {
                let message = match is_chez(inner) {
                    true => format!("Schist has only part of {inner}, and lacks `{symbol}`"),
                    false => format!("{inner} does not export `{symbol}`"),
                };
                Diagnostic::error(name.span, message)
                    .suggest(symbol.as_str(), imports.keys().map(|name| name.as_str()))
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
                        chosen.extend([take(&mut imports, name)?]);
                    }
                }
                Ok(chosen)
            }
            (Some("except"), _) => {
                for name in names {
                    // Chez Scheme has many names that Schist lacks.
                    let taken = take(&mut imports, name);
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
                        None => take(&mut imports, old)?.1,
                    };
                    if keyword == Some("rename") {
                        imports.swap_remove(&identifier(old)?.name);
                    }
                    renamed.insert(identifier(new)?.name, entry);
                }
                Ok(imports.into_iter().chain(renamed).collect())
            }
            _ => Err(Diagnostic::error(
                set.span,
                "expected a library name, or `only`, `except`, `prefix` or `rename`",
            )),
        }
    }

    /// Whether a list that starts with `first` and `second` is not just a library's name.
    fn is_import_set(&mut self, first: &Datum, second: &Datum) -> bool {
        let is_keyword = first.name().is_some_and(|name| KEYWORDS.contains(&name));
        match second.identifier() {
            Some(name) => {
                is_keyword
                    && (name.name.as_str() == "scheme"
                        || matches!(self.meaning(name, false), Some(Meaning::Module(_))))
            }
            // It may be a version.
            None => second.list().is_some() && (is_keyword || !super::shapes::is_version(second)),
        }
    }

    /// The names have the mark of the library's, so a macro can import for its own use.
    fn library_imports(&mut self, name: &Datum) -> Expansion<Imports> {
        let path = library_path(name)?;
        if path.starts_with("schist/")
            && !name.span.is_library()
            && !loader::public_libraries().any(|public| public == path)
        {
            let message =
                format!("{} is not a library that programs can import", library_name(&path));
            return Err(Diagnostic::error(name.span, message));
        }
        if loader::is_chez(&path) {
            self.unbound.chez_users.insert(self.environment.unit);
        }
        if self.program == Some(self.environment.unit) && loader::standard_library(&path).is_some()
        {
            self.libraries.program_imports_built_in = true;
        }
        let last = name.children().filter_map(Datum::identifier).last();
        let mark = last.map_or(0, |last| last.mark);
        let exports = self.library(name.span, &path)?;
        Ok(exports.iter().map(|(&name, &meaning)| (name, (mark, meaning))).collect())
    }

    /// The outer name and the meaning of all that `specs` export from a library or a module.
    pub(super) fn resolve_exports(
        &mut self,
        specs: &[Datum],
        what: &str,
    ) -> Vec<(Identifier, Meaning)> {
        let mut exports = Vec::new();
        for spec in specs {
            let outcome = self.export(spec, what, &mut exports);
            self.recover(outcome);
        }
        exports
    }

    fn export(
        &mut self,
        spec: &Datum,
        what: &str,
        exports: &mut Vec<(Identifier, Meaning)>,
    ) -> Expansion<()> {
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
                let message = format!(
                    "`{}` is exported, but the {what} neither defines nor imports it",
                    name.name
                );
                let fault = Diagnostic::error(inner.span, message)
                    .suggest(name.name.as_str(), self.environment.visible_names());
                let lack = self.lack_of_chez(self.environment.unit, name.name);
                return Err(Diagnostic { hint: fault.hint.clone().or(lack), ..fault });
            };
            self.export_properties(meaning);
            exports.push((identifier(outer)?, meaning));
        }
        Ok(())
    }

    /// Whether the program's file is named as Chez Scheme's are.
    pub(super) fn is_for_chez(&self) -> bool {
        let file = self.context.sources.user_files().first();
        file.is_some_and(|file| {
            std::path::Path::new(&file.name).extension().is_some_and(|it| it == "ss")
        })
    }

    /// A program with no `import` sees every standard name, and a few more.
    pub(super) fn import_script_names(&mut self) {
        let of_chez = self.is_for_chez().then(|| "schist/chez-script".to_owned());
        for path in loader::script_libraries().chain(of_chez) {
            for (&name, meaning) in self.built_in(&path).iter() {
                self.environment.import(name.into(), *meaning);
            }
        }
    }
}

fn import_sets(form: &Datum) -> Expansion<&[Datum]> {
    let sets = form.list().and_then(|items| items.get(1..));
    sets.ok_or_else(|| malformed(form, "(import (library name) ...)"))
}

fn is_procedure(meaning: Meaning) -> bool {
    matches!(meaning, Meaning::Deferred(_) | Meaning::Operator(_))
}

fn is_chez(set: &Datum) -> bool {
    set.name() == Some("scheme") || library_path(set).is_ok_and(|path| loader::is_chez(&path))
}
