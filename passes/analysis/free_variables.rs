//! Free variables, gathered during a pass's own walk. Every closure conversion starts from this.

use crate::languages::prelude::*;

/// The variables seen so far in the innermost lambda, less those that it binds.
#[derive(Default)]
pub struct FreeVariables(OrderedSet<Var>);

impl FreeVariables {
    pub fn mention(&mut self, var: Var) {
        self.0.insert(var);
    }

    /// Call it once the scope of `vars` has been walked.
    pub fn bind(&mut self, vars: impl IntoIterator<Item = Var>) {
        for var in vars {
            self.0.swap_remove(&var);
        }
    }

    /// Starts on a lambda, and gives what [`Self::leave`] needs to carry on outside it.
    pub fn enter(&mut self) -> Self {
        std::mem::take(self)
    }

    /// The free variables of the lambda just walked, in the order that they were bound.
    pub fn leave(&mut self, outer: Self, parameters: impl IntoIterator<Item = Var>) -> Vec<Var> {
        self.bind(parameters);
        let mut free = Vec::from_iter(std::mem::replace(self, outer).0);
        free.sort_unstable();
        // The enclosing code needs them too, to build this closure.
        self.0.extend(&free);
        free
    }
}
