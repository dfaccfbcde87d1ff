//! Makes the tests for a record type admit its subtypes, if it can have any.
//!
//! That is known only once the whole program has been expanded. Every other type keeps the single
//! comparison that R7RS's have. The evaluator always admits subtypes.

use super::super::Expander;
use super::super::environment::Meaning;
use super::r6rs::RECORDS;
use crate::common::parsed::{Binding, Expr, Prim, Rewrite};
use crate::common::prelude::*;

struct Widening<'e, 'a> {
    expander: &'e mut Expander<'a>,
    /// The variables that hold the descriptors of such types.
    parents: HashSet<Var>,
}

impl Expander<'_> {
    /// Mends the user's `code`, and the `built_in` bindings, to which it adds what that needs.
    pub(in super::super) fn admit_subtypes<'b>(
        &mut self,
        code: impl Iterator<Item = &'b mut Expr>,
        built_in: &mut Vec<(usize, Binding)>,
    ) {
        let is_any_extensible = self.linkage.is_wanted()
            || self.is_demanded(RECORDS, "record-rtd")
                && self.is_demanded(RECORDS, "descriptor-for");
        let mut parents = HashSet::default();
        for own in &self.record_types {
            if own.is_sealed || !(own.is_extensible || is_any_extensible) {
                continue;
            }
            parents.extend(match self.environment.lookup_in(own.descriptor, own.scope) {
                Some(&Meaning::Variable(var)) => Some(var),
                Some(&Meaning::Deferred(index)) => self.deferred[index].var,
                _ => None,
            });
        }
        if parents.is_empty() {
            return;
        }
        let mut widening = Widening { expander: self, parents };
        let mut widen = |expr: &mut Expr| {
            let old = std::mem::replace(expr, super::super::void(Span::NONE));
            *expr = widening.expr(old);
        };
        for expr in code {
            widen(expr);
        }
        for (_, binding) in built_in.iter_mut() {
            widen(&mut binding.init);
        }
        built_in.append(&mut self.expand_wanted());
    }

    fn is_demanded(&self, path: &str, name: &str) -> bool {
        let library = self.libraries.loaded.get(path);
        let meaning = library.and_then(|library| library.exports.get(&Symbol::new(name)));
        matches!(meaning, Some(&Meaning::Deferred(index)) if self.deferred[index].var.is_some())
    }
}

impl Rewrite for Widening<'_, '_> {
    fn on_prim(&mut self, prim: Prim) -> Expr {
        let procedure = match prim.primitive {
            Primitive::IsInstance => "inherits?",
            Primitive::CheckRecord => "check-inherits",
            _ => return self.carry_prim(prim).into(),
        };
        if !prim.operands[1].as_var().is_some_and(|var| self.parents.contains(&var)) {
            return self.carry_prim(prim).into();
        }
        self.expander.library_call(prim.span, (RECORDS, procedure), prim.operands)
    }
}
