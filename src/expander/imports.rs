//! `import`, and what a program without imports can see.

use super::environment::Meaning;
use super::shapes::{identifier, library_name, library_path, malformed};
use super::{Expander, Expansion};
use crate::language::prelude::*;
use crate::loader;

type Imports = OrderedMap<Symbol, Meaning>;

impl Expander<'_> {
    pub(super) fn import(&mut self, form: &Datum) -> Expansion<()> {
        for set in form
            .operands_of("import")
            .ok_or_else(|| malformed(form, "(import (library name) ...)"))?
        {
            let is_open = self.environment.units[self.environment.unit].is_open;
            for (name, meaning) in self.import_set(set)? {
                let is_standard = |meaning: &Meaning| {
                    matches!(meaning, Meaning::Deferred(_) | Meaning::Operator(_))
                };
                match self.environment.lookup(name.into()) {
                    old if is_open => {
                        // Earlier code that has been waiting for the name gets the import's value.
                        if let Some(&Meaning::Variable(var)) = old
                            && self.unbound.awaited.remove(&var)
                        {
                            self.shadowed.insert(var, meaning);
                        }
                        self.environment.import(name.into(), meaning);
                    }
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
            (Some("except"), _) => {
                for name in names {
                    take(&mut imports, name)?;
                }
                Ok(imports)
            }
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

    /// A program with no `import` sees every standard name, and a few more.
    pub(super) fn import_script_names(&mut self, span: Span) -> Expansion<()> {
        for path in loader::script_libraries() {
            for (&name, meaning) in self.library(span, &path)?.iter() {
                self.environment.import(name.into(), *meaning);
            }
        }
        Ok(())
    }
}
