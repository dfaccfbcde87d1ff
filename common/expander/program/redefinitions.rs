//! Top-level definitions, which may be of names that already have a meaning.
//!
//! Until the definition of an imported name has run, the name must still mean what was imported,
//! even inside a procedure. Mostly nothing can use it that early, and the definition is an ordinary
//! one. If something can, the variable starts with the imported value, and its definition assigns it.

use crate::common::expander::forms::bodies::{Item, Role};
use crate::common::expander::prelude::*;
use crate::common::parsed::early_uses::EarlyUses;

impl Expander<'_> {
    pub(crate) fn define_at_top_level(&mut self, name: Identifier) -> Role {
        if let Some(Meaning::Variable(var)) = self.environment.bound_here(name) {
            // Where forms come one at a time, the variable may have no value yet.
            self.top_level.unbound.stop_awaiting(var);
            let is_open = self.environment.is_open();
            return if is_open { Role::Definition(var) } else { Role::Redefinition(var) };
        }
        let early = self.top_level.unbound.take_early(self.environment.unit, name.name);
        let var = early.unwrap_or_else(|| self.context.names.named(plain_name(name.name)));
        if let Some(imported) = self.environment.imported(name) {
            self.top_level.scan.shadowed.insert(var, imported);
        }
        self.environment.bind(name, Meaning::Variable(var));
        Role::Definition(var)
    }

    /// The bindings of one library or of the program's own top level, and the commands after them.
    pub(crate) fn expand_top_level(
        &mut self, span: Span, items: Vec<Item>,
    ) -> (Vec<Binding>, Expr) {
        let (bindings, commands) = self.expand_items(span, items);
        let shadowed = take(&mut self.top_level.scan.shadowed);
        if shadowed.is_empty() {
            return (bindings, commands);
        }
        let early: HashSet<Var> = EarlyUses::among(&bindings).used().collect();
        let (mut first, mut rest) = (Vec::new(), Vec::new());
        for Binding { span, var, init } in bindings {
            let imported = shadowed.get(&var).filter(|_| early.contains(&var));
            // The imported procedure's errors are blamed on its callers, not on this definition.
            match imported.and_then(|&meaning| self.value_of(Span::BUILT_IN, meaning)) {
                Some(imported) => {
                    first.push(Binding { span, var, init: imported });
                    rest.push(self.effect_binding(Set { span, var, value: init }.into()));
                }
                None => rest.push(Binding { span, var, init }),
            }
        }
        first.append(&mut rest);
        (first, commands)
    }
}
