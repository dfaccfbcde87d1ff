//! Top-level definitions of names that were imported.
//!
//! Until such a definition has run, the name must still mean what was imported, even inside a
//! procedure. Mostly nothing can use it that early, and the definition is an ordinary one. If
//! something can, the variable starts with the imported value, and its definition assigns it.

use super::Expander;
use crate::common::parsed::early_uses::EarlyUses;
use crate::common::parsed::{Binding, Set};
use crate::common::prelude::*;

impl Expander<'_> {
    /// Mends the `bindings` of one library, or of the program's own top level.
    pub(super) fn with_redefinitions(&mut self, bindings: Vec<Binding>) -> Vec<Binding> {
        let shadowed = std::mem::take(&mut self.shadowed);
        if shadowed.is_empty() {
            return bindings;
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
        first
    }
}
