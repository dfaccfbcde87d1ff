//! `import` and `cond-expand`, and what a program without imports can see.

use super::environment::Meaning;
use super::libraries::{library_name, library_path};
use super::{Expander, Expansion, identifier, malformed};
use crate::language::prelude::*;
use crate::loader;

const FEATURES: [&str; 18] = [
    "r7rs",
    "exact-closed",
    "exact-complex",
    "ieee-float",
    "full-unicode",
    "ratios",
    "posix",
    "unix",
    "linux",
    "gnu-linux",
    "x86-64",
    "lp64",
    "little-endian",
    "schist",
    "srfi-1",
    "srfi-69",
    "srfi-132",
    "srfi-151",
];

pub fn feature_list() -> Datum {
    Datum::proper(Span::NONE, FEATURES.map(Datum::word).to_vec())
}

type Imports = OrderedMap<Symbol, Meaning>;

impl Expander<'_, '_> {
    pub(super) fn import(&mut self, form: &Datum) -> Expansion<()> {
        for set in form
            .operands_of("import")
            .ok_or_else(|| malformed(form, "(import (library name) ...)"))?
        {
            for (name, meaning) in self.import_set(set)? {
                let is_standard = |meaning: &Meaning| {
                    matches!(meaning, Meaning::Deferred(_) | Meaning::Operator(_))
                };
                match self.environment.lookup(name.into()) {
                    // An SRFI may extend a standard procedure, and a user's library may replace
                    // one.
                    Some(old) if *old == meaning || is_standard(&meaning) && !is_standard(old) => {}
                    Some(old) if !is_standard(old) => {
                        return Err(Diagnostic::error(
                            set.span,
                            format!("`{name}` is already imported, with another meaning"),
                        )
                        .hint("leave one out with `except`, or use `rename` or `prefix`"));
                    }
                    _ => self.environment.import(name.into(), meaning),
                }
            }
        }
        Ok(())
    }

    fn import_set(&mut self, set: &Datum) -> Expansion<Imports> {
        let (keyword, inner, names) = match set.list() {
            Some([keyword, inner, names @ ..]) if inner.list().is_some() => {
                (keyword.name(), inner, names)
            }
            _ => {
                let path = library_path(set)?;
                if path.starts_with("schist/")
                    && !set.span.is_library()
                    && !loader::public_libraries().any(|public| public == path)
                {
                    return Err(Diagnostic::error(
                        set.span,
                        format!(
                            "{} is not a library that programs can import",
                            library_name(&path)
                        ),
                    ));
                }
                return Ok(Imports::clone(&*self.library(set.span, &path)?));
            }
        };
        let mut imports = self.import_set(inner)?;
        let take = |imports: &mut Imports, name: &Datum| {
            let symbol = identifier(name)?.name;
            imports
                .swap_remove(&symbol)
                .map(|meaning| (symbol, meaning))
                .ok_or_else(|| {
                    Diagnostic::error(name.span, format!("{inner} does not export `{symbol}`"))
                        .suggest(symbol.as_str(), imports.keys().map(|name| name.as_str()))
                })
        };
        match (keyword, names) {
            (Some("only"), _) => names.iter().map(|name| take(&mut imports, name)).collect(),
            (Some("except"), _) => names
                .iter()
                .try_for_each(|name| take(&mut imports, name).map(drop))
                .map(|()| imports),
            (Some("prefix"), [prefix]) => {
                let prefix = identifier(prefix)?.name;
                Ok(imports
                    .into_iter()
                    .map(|(name, meaning)| (Symbol::new(&format!("{prefix}{name}")), meaning))
                    .collect())
            }
            (Some("rename"), _) => {
                let renamed = names.iter().map(|pair| match pair.list() {
                    Some([old, new]) => Ok((identifier(new)?.name, take(&mut imports, old)?.1)),
                    _ => Err(malformed(set, "(rename import-set (old new) ...)")),
                });
                let renamed: Imports = renamed.collect::<Expansion<_>>()?;
                Ok(imports.into_iter().chain(renamed).collect())
            }
            _ => Err(Diagnostic::error(
                set.span,
                "expected a library name, or `only`, `except`, `prefix` or `rename`",
            )),
        }
    }

    /// A program with no `import` sees every standard name, and the course's.
    pub(super) fn import_script_names(&mut self, span: Span) -> Expansion<()> {
        for path in loader::public_libraries().filter(|path| !path.starts_with("srfi/")) {
            for (&name, meaning) in self.library(span, &path)?.iter() {
                self.environment.import(name.into(), meaning.clone());
            }
        }
        Ok(())
    }

    /// The forms of the first clause whose requirement holds.
    pub(super) fn cond_expand(&mut self, form: &Datum) -> Expansion<Vec<Datum>> {
        for clause in form.children().skip(1) {
            let Some([requirement, forms @ ..]) = clause.list() else {
                return Err(malformed(
                    clause,
                    "(cond-expand [requirement form ...] ...)",
                ));
            };
            self.spend_on(requirement.span, requirement)?;
            if self.holds(requirement)? {
                return Ok(forms.to_vec());
            }
        }
        Ok(Vec::new())
    }

    fn holds(&self, requirement: &Datum) -> Expansion<bool> {
        if let Some(feature) = requirement.name() {
            return Ok(feature == "else" || FEATURES.contains(&feature));
        }
        let all = |parts: &[Datum]| {
            parts
                .iter()
                .map(|part| self.holds(part))
                .collect::<Expansion<Vec<bool>>>()
        };
        match (requirement.head().and_then(Datum::name), requirement.list()) {
            (Some("and"), Some([_, parts @ ..])) => Ok(!all(parts)?.contains(&false)),
            (Some("or"), Some([_, parts @ ..])) => Ok(all(parts)?.contains(&true)),
            (Some("not"), Some([_, part])) => Ok(!self.holds(part)?),
            (Some("library"), Some([_, name])) => Ok(self.library_exists(&library_path(name)?)),
            _ => Err(Diagnostic::error(
                requirement.span,
                "expected a feature's name, or `and`, `or`, `not` or `library`",
            )),
        }
    }
}
