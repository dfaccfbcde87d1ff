//! Checks that closures, their code and their callers agree.

use super::resolve::Resolver;
use crate::common::syntax::printer::brief;
use crate::common::terminals::notation::Terminal;
use crate::interpreter::forms::key;
use crate::languages::{facts::Fact, prelude::*};

impl Resolver<'_> {
    /// Checks that each closure holds what its code takes from it, in the same order.
    pub(super) fn check_contents(&mut self) {
        let listed =
            |vars: Vec<&Datum>| Datum::proper(Span::NONE, vars.into_iter().cloned().collect());
        for &(code, held) in &self.contents {
            let Some(layout) = self.layouts.get(&key(code)) else { continue };
            if !held.iter().map(key).eq(layout.iter().copied().map(key)) {
                let (held, wanted) = (listed(held.iter().collect()), listed(layout.clone()));
                let message = format!(
                    "this closure holds `{held}`, but the code of `{code}` expects `{wanted}`"
                );
                let hint = "the code finds each variable by its position, so the two lists must be the same";
                self.linker.fault_with_hint(code, message, hint);
            }
        }
    }

    /// The call `form` runs the code of `closure`, and so must give it that closure first.
    pub(super) fn check_passes_closure(
        &mut self, form: &Datum, closure: &Datum, operands: &[Datum],
    ) {
        // Once operands are named, one closure can have two names.
        let is_comparable =
            Var::from_datum(closure).is_some() && self.facts.has(Fact::RepeatsClosure);
        if operands.first().is_none_or(|first| is_comparable && first.name() != closure.name()) {
            let message = format!("this call must pass `{}` as its first argument", brief(closure));
            let hint = "a procedure's code finds its free variables through its own closure";
            self.linker.fault_with_hint(form, message, hint);
        }
    }

    /// No direct call may give a procedure the closure of another.
    pub(super) fn check_direct_calls(&mut self) {
        let closures: HashSet<Symbol> = self.closure_of.values().map(|var| key(var)).collect();
        for &(label, first) in &self.direct_calls {
            if let Some((own, given)) = self.closure_of.get(&key(label)).zip(first.identifier())
                && closures.contains(&given.name)
                && given.name != key(own)
            {
                let message =
                    format!("the closure of `{label}` is `{own}`, but it is given `{first}`");
                self.linker.fault(first, message);
            }
        }
    }

    /// For the operands of `procedure-ref` or `procedure-set!`.
    pub(super) fn check_slot(&mut self, operands: &[Datum]) {
        let is_negative =
            |slot: &&Datum| matches!(Immediate::from_datum(slot), Some(Immediate::Fixnum(..0)));
        if let Some(slot) = operands.get(1).filter(is_negative) {
            self.linker.fault(slot, "a closure's slots are numbered from 0");
        }
    }
}
