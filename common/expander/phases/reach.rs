//! Leaves out of the program what only its transformers use.
//!
//! A definition that transformers use has been run once already, so it is known to end without an
//! error. It can go if nothing else uses it, and none of the code that it can reach has an effect.

pub use super::summaries::free_variables;

use super::summaries::Summary;
use crate::common::expander::prelude::*;
use crate::common::parsed::case_lambda::clauses;
use std::hash::Hash;

fn has_no_effect(init: &Expr) -> bool {
    match init {
        Expr::Lambda(_) | Expr::Constant(_) | Expr::Quote(_) | Expr::Ref(_) => true,
        Expr::Prim(prim) if prim.primitive.is_removable() => {
            prim.operands.iter().all(has_no_effect)
        }
        _ => clauses(init).is_some(),
    }
}

/// All that `roots` lead to, where `next` gives what one leads to directly.
pub fn reached<T: Copy + Eq + Hash>(mut roots: Vec<T>, next: impl Fn(T) -> Vec<T>) -> HashSet<T> {
    let mut reached = HashSet::default();
    while let Some(node) = roots.pop() {
        if reached.insert(node) {
            roots.extend(next(node));
        }
    }
    reached
}

impl Expander<'_> {
    /// The top-level variables that the program needs when it runs. The bindings are those of the
    /// `built_in` libraries, the user's `libraries`, and the program's `own`.
    pub(crate) fn needed_variables(
        &mut self, [built_in, libraries, own]: [&[Binding]; 3], body: &Expr,
    ) -> HashSet<Var> {
        let (mut free, mut users) = (OrderedMap::default(), HashMap::<Var, Vec<Var>>::default());
        let mut with_effects = Vec::new();
        for Binding { var, init, .. } in built_in.iter().chain(libraries).chain(own) {
            let Summary { mentions, has_effect, .. } = Summary::of(Some(*var), init);
            for mention in &mentions {
                users.entry(mention.var).or_default().push(*var);
            }
            if has_effect {
                with_effects.push(*var);
            }
            free.insert(*var, mentions);
        }
        let mentions = |var| free.get(&var).into_iter().flatten().map(|it| it.var).collect();
        let early = reached(self.phases.roots.iter().copied().collect(), mentions);
        let may_act = reached(with_effects, |var| users.get(&var).cloned().unwrap_or_default());
        let can_go = |it: &Binding| {
            early.contains(&it.var) && (has_no_effect(&it.init) || !may_act.contains(&it.var))
        };
        let of_body = free_variables(body);
        let kept = libraries.iter().filter(|it| !has_no_effect(&it.init)).chain(own);
        let roots = kept.filter(|it| !can_go(it)).map(|it| it.var);
        let needed = reached(roots.chain(of_body.iter().map(|it| it.var)).collect(), mentions);

        let used = free.iter().filter(|(user, _)| needed.contains(user)).flat_map(|it| it.1);
        for &Ref { span, var } in used.chain(&of_body) {
            if !free.contains_key(&var) && !self.top_level.is_supplied_last(var) {
                let fault = fault!(span, "`{}` is used outside the code that binds it", var.name);
                let hint =
                    "a macro's output cannot refer to a variable of a transformer, or of `meta`";
                self.faults.add(fault.hint(hint));
            }
        }
        needed
    }
}
