//! The top-level definitions of units that have not been run, which transformers may yet need.

use crate::common::expander::forms::bodies::Item;
use crate::common::expander::hygiene::Environment;
use crate::common::prelude::*;

#[derive(Default)]
pub struct Definitions {
    pending: HashMap<Var, Pending>,
    noted: usize,
    /// The top-level variables that transformers mention.
    roots: HashSet<Var>,
    /// The variables that the evaluator knows of, and that have been defined since, or more than
    /// once.
    changing: OrderedSet<Var>,
}

#[derive(Default)]
struct Pending {
    /// Each with its place among those of all variables.
    definitions: Vec<(usize, Item)>,
    /// The one that the evaluator has run.
    copied: Option<usize>,
}

impl Pending {
    /// The number of the one that holds at the current form, unless the evaluator has run it.
    fn due(&self, here: &Environment) -> Option<usize> {
        let is_past =
            |(_, item): &(_, Item)| item.scope.unit != here.unit || item.position <= here.position;
        let due = self.definitions.iter().rposition(is_past).unwrap_or(0);
        (self.copied != Some(due)).then_some(due)
    }
}

impl Definitions {
    pub fn note(&mut self, var: Var, item: &Item, here: &Environment) {
        self.noted += 1;
        let definitions = &mut self.pending.entry(var).or_default().definitions;
        definitions.push((self.noted, item.clone()));
        if (self.roots.contains(&var) || definitions.len() > 1) && !here.is_open() {
            self.changing.insert(var);
        }
    }

    pub fn has(&self, var: Var) -> bool {
        self.pending.contains_key(&var)
    }

    /// The evaluator has `var` itself, and needs no copy. Says whether it was pending.
    pub fn remove(&mut self, var: Var) -> bool {
        self.pending.remove(&var).is_some()
    }

    /// The definition of `var` that the evaluator must run now, if any, after its place.
    pub fn take_due(&mut self, var: Var, here: &Environment) -> Option<(usize, Item)> {
        let pending = self.pending.get_mut(&var)?;
        let due = pending.due(here)?;
        pending.copied = Some(due);
        Some(pending.definitions[due].clone())
    }

    pub fn add_root(&mut self, var: Var) {
        self.roots.insert(var);
    }

    pub fn roots(&self) -> Vec<Var> {
        self.roots.iter().copied().collect()
    }

    /// The roots whose copies are out of date.
    pub fn stale(&self, here: &Environment) -> impl Iterator<Item = Var> {
        let is_due = |pending: &Pending| pending.due(here).is_some();
        let roots = self.changing.iter().copied().filter(|var| self.roots.contains(var));
        roots.filter(move |var| self.pending.get(var).is_some_and(is_due))
    }
}
