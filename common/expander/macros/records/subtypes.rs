//! Makes the tests for a record type admit its subtypes, if it can have any.
//!
//! That is known only once the whole program has been expanded. Every other type keeps the single
//! comparison that R7RS's have. The evaluator always admits subtypes.

use super::r6rs::RECORDS;
use crate::common::expander::forms::building::void;
use crate::common::expander::{libraries::Libraries, prelude::*};
use crate::common::parsed::Rewrite;
use crate::common::terminals::position::here;

struct Widening<'e, 'a> {
    expander: &'e mut Expander<'a>,
    /// The variables that hold the descriptors of such types.
    parents: HashSet<Var>,
}

impl Expander<'_> {
    /// Mends the user's `code`, and the `built_in` bindings, to which it adds what that needs.
    pub(crate) fn admit_subtypes<'b>(
        &mut self, code: impl Iterator<Item = &'b mut Expr>, built_in: &mut Vec<Binding>,
    ) {
        let Libraries { registry, standard, .. } = &self.libraries;
        let variable = |name| standard.variable(registry.get(RECORDS)?.get(Symbol::new(name))?);
        let is_any_extensible = self.top_level.linkage.var().is_some()
            || variable("record-rtd").is_some() && variable("descriptor-for").is_some();
        let mut parents = HashSet::default();
        for (_, own) in self.macros.record_types.iter() {
            if !own.is_sealed && (own.is_extensible || is_any_extensible) {
                let meaning = self.environment.lookup_in(own.descriptor, own.scope);
                parents.extend(meaning.and_then(|it| standard.variable(it)));
            }
        }
        if parents.is_empty() {
            return;
        }
        let mut widening = Widening { expander: self, parents };
        let mut widen = |expr: &mut Expr| *expr = widening.expr(replace(expr, void(Span::NONE)));
        for expr in code {
            widen(expr);
        }
        for binding in built_in.iter_mut() {
            widen(&mut binding.init);
        }
        built_in.append(&mut self.expand_wanted());
    }
}

impl Rewrite for Widening<'_, '_> {
    fn on_prim(&mut self, primitive: Primitive, operands: Vec<Expr>) -> Expr {
        let procedure = match primitive {
            Primitive::IsInstance => "inherits?",
            Primitive::CheckRecord => "check-inherits",
            _ => return self.carry_prim(primitive, operands).into(),
        };
        if !operands[1].as_var().is_some_and(|var| self.parents.contains(&var)) {
            return self.carry_prim(primitive, operands).into();
        }
        self.expander.library_call(here(), (RECORDS, procedure), operands)
    }
}
