//! Turns `apply` into a call, where the items of its list are known.
//!
//! That is how a procedure passes on its rest list. A list can be changed, so it counts only if
//! `apply` is its one use.

use super::{Inliner, is_atom};
use crate::languages::{prelude::*, sanitized::*};

impl Inliner<'_> {
    /// `init` is what `var` is bound to, simplified.
    pub(super) fn note_list(&mut self, var: Var, init: &Expr) {
        self.lists.remove(&var);
        // The census says nothing of a copy.
        if let Expr::Prim(list) = init
            && list.primitive == Primitive::List
            && list.operands.iter().all(is_atom)
            && (self.place.copies, self.census.uses(var).as_value) == (0, 1)
        {
            self.lists.insert(var, list.operands.clone());
        }
    }

    pub(super) fn apply(&mut self, mut operands: Vec<Expr>) -> Expr {
        let (list, callee) = (operands.remove(1), self.rest_of(operands.remove(0)));
        // Only `apply` itself can complain in the right words of what is no procedure.
        if self.is_procedure(&callee)
            && let Some(items) = self.items(&list)
        {
            return self.call(callee, items);
        }
        expr! { (,Primitive::Apply ,callee ,(self.expr(list))) }
    }

    fn items(&self, list: &Expr) -> Option<Vec<Expr>> {
        match list {
            Expr::Constant(constant) if constant.value == Immediate::Null => Some(Vec::new()),
            Expr::Ref(reference) if self.place.copies == 0 => {
                self.lists.get(&reference.var).cloned()
            }
            Expr::Prim(prim) => match (prim.primitive, &prim.operands[..]) {
                (Primitive::List, items) => Some(items.to_vec()),
                (Primitive::Cons, [first, rest]) => {
                    Some([vec![first.clone()], self.items(rest)?].concat())
                }
                _ => None,
            },
            _ => None,
        }
    }
}
