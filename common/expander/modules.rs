//! Chez Scheme's `module`, and its other definitions that bind no variable.

use super::bodies::Item;
use super::environment::Meaning;
use super::scopes::Kind;
use super::shapes::{identifier, malformed};
use super::{Expander, Expansion};
use crate::common::prelude::*;
use crate::common::syntax::datum::Identifier;
use std::rc::Rc;

const SHAPE: &str = "(module [name] (export ...) definition ... expression ...)";

pub struct Module {
    /// The colour of its own name. An export of that colour takes that of the name in an `import`.
    colour: u32,
    exports: Vec<(Identifier, Meaning)>,
}

impl Expander<'_> {
    pub(super) fn scan_module(
        &mut self,
        form: &Datum,
        operands: &[Datum],
        items: &mut Vec<Item>,
    ) -> Expansion<()> {
        let (name, listed, body) = match operands {
            [name, listed, body @ ..] if name.identifier().is_some() => {
                (name.identifier(), listed, body)
            }
            [listed, body @ ..] => (None, listed, body),
            [] => return Err(malformed(form, SHAPE)),
        };
        let listed = listed.list().ok_or_else(|| malformed(form, SHAPE))?;
        // In `(name helper ...)`, the helpers are what a macro needs, which it has in any case.
        let names = listed.iter().map(|export| export.head().unwrap_or(export).clone());
        let outer = std::mem::replace(&mut self.libraries.exports, names.collect());
        let exports = self.within(Kind::Module, |this| {
            this.environment.capture();
            this.scan_into(body, items);
            let specs = std::mem::replace(&mut this.libraries.exports, outer);
            this.resolve_exports(&specs, "module")
        });
        let Some(name) = name else {
            for (name, meaning) in exports {
                self.environment.bind_import(name, meaning);
            }
            return Ok(());
        };
        let colour = self.environment.marks.key(name).mark;
        self.modules.push(Rc::new(Module { colour, exports }));
        self.environment.bind(name, Meaning::Module(self.modules.len() - 1));
        Ok(())
    }

    /// What importing the module `name` binds.
    pub(super) fn module_exports(&mut self, name: &Datum) -> Expansion<Vec<(Identifier, Meaning)>> {
        let used = identifier(name)?;
        let Some(Meaning::Module(index)) = self.meaning(used, true) else {
            if used.name.as_str() == "scheme" {
                let exports = self.built_in(crate::common::loader::CHEZ);
                return Ok(exports
                    .iter()
                    .map(|(&name, &it)| (Identifier { name, ..used }, it))
                    .collect());
            }
            return Err(Diagnostic::error(name.span, format!("`{name}` is not a module"))
                .hint("a library's name is a list, such as (scheme base)"));
        };
        let Module { colour, exports } = &*self.modules[index];
        let moved = exports.iter().map(|&(export, meaning)| {
            let is_plain = self.environment.marks.key(export).mark == *colour;
            (if is_plain { Identifier { mark: used.mark, ..export } } else { export }, meaning)
        });
        Ok(moved.collect())
    }

    pub(super) fn alias(&mut self, form: &Datum, operands: &[Datum]) -> Expansion<()> {
        let [new, old] = operands else {
            return Err(malformed(form, "(alias new-name old-name)"));
        };
        let fault = || Diagnostic::error(old.span, format!("unbound variable `{old}`"));
        let meaning = self.meaning(identifier(old)?, true).ok_or_else(fault)?;
        self.environment.bind_import(identifier(new)?, meaning);
        Ok(())
    }
}
