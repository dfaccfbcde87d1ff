//! Passes a property of procedures back to those that call them.

use crate::languages::prelude::*;

/// For each variable, the procedures that call it.
#[derive(Default)]
pub struct Callers(HashMap<Var, Vec<Var>>);

impl Callers {
    pub fn note(&mut self, caller: Var, callee: Var) {
        self.0.entry(callee).or_default().push(caller);
    }

    /// The procedures that themselves call a variable which is not among the `known` ones.
    pub fn of_strangers(&self, known: &HashSet<Var>) -> impl Iterator<Item = Var> {
        self.0.iter().filter(|(callee, _)| !known.contains(callee)).flat_map(|it| it.1).copied()
    }

    /// `procedures`, and all that lead to one of them.
    pub fn leading_to(&self, procedures: impl IntoIterator<Item = Var>) -> HashSet<Var> {
        let (mut found, mut work) = (HashSet::default(), Vec::from_iter(procedures));
        while let Some(procedure) = work.pop() {
            if found.insert(procedure) {
                work.extend(self.0.get(&procedure).into_iter().flatten());
            }
        }
        found
    }
}
