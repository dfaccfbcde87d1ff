//! Chez Scheme's `module`, and its other definitions that bind no variable.

use super::bodies::Item;
use crate::common::expander::prelude::*;

const SHAPE: &str = "(module [name] (export ...) definition ... expression ...)";

pub struct Module {
    /// The colour of its own name. An export of that colour takes that of the name in an `import`.
    colour: u32,
    exports: Vec<(Identifier, Meaning)>,
}

impl Expander<'_> {
    pub(crate) fn scan_module(&mut self, form: &Datum, items: &mut Vec<Item>) -> Expansion<()> {
        let (name, listed, body) = match form.operands().unwrap_or_default() {
            [name, listed, body @ ..] if name.identifier().is_some() => {
                (name.identifier(), listed, body)
            }
            [listed, body @ ..] => (None, listed, body),
            [] => return Err(malformed(form, SHAPE)),
        };
        let listed = listed.list().ok_or_else(|| malformed(form, SHAPE))?;
        // In `(name helper ...)`, the helpers are what a macro needs, which it has in any case.
        let names = listed.iter().map(|export| export.head().unwrap_or(export).clone());
        let outer = replace(&mut self.top_level.scan.exports, names.collect());
        let exports = self.scoped(ScopeKind::Module, |this| {
            this.environment.capture();
            this.scan_into(body, items);
            let specs = replace(&mut this.top_level.scan.exports, outer);
            this.resolve_exports(&specs, "module")
        });
        let Some(name) = name else {
            self.bind_imports(exports);
            return Ok(());
        };
        let colour = self.environment.marks.key(name).mark;
        let index = self.macros.modules.add(Module { colour, exports });
        self.environment.bind(name, Meaning::Module(index));
        Ok(())
    }

    /// What importing the module `name` binds.
    pub(crate) fn module_exports(&mut self, name: &Datum) -> Expansion<Vec<(Identifier, Meaning)>> {
        let used = identifier(name)?;
        let Some(Meaning::Module(index)) = self.meaning(used, true) else {
            if used.name.as_str() == "scheme" {
                return Ok(self.built_in(loader::CHEZ).exports(used.mark).collect());
            }
            return Err(fault!(name.span, "`{name}` is not a module")
                .hint("a library's name is a list, such as (scheme base)"));
        };
        self.environment.regions.need_meaning(Meaning::Module(index));
        let Module { colour, exports } = &self.macros.modules[index];
        let moved = exports.iter().map(|&(export, meaning)| {
            let is_plain = self.environment.marks.key(export).mark == *colour;
            (if is_plain { Identifier { mark: used.mark, ..export } } else { export }, meaning)
        });
        Ok(moved.collect())
    }

    pub(crate) fn alias(&mut self, form: &Datum) -> Expansion<()> {
        let Some([new, old]) = form.operands() else {
            return Err(malformed(form, "(alias new-name old-name)"));
        };
        let fault = || fault!(old.span, "unbound variable `{old}`");
        let meaning = self.meaning(identifier(old)?, true).ok_or_else(fault)?;
        self.bind_imports(vec![(identifier(new)?, meaning)]);
        Ok(())
    }
}
