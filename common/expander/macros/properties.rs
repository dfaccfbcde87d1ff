//! What Chez Scheme's transformers can look up: compile-time values, and `define-property`.

use super::Macro;
use crate::common::expander::hygiene::regions::{Handle, Slot};
use crate::common::expander::phases::evaluator::{Evaluated, Name};
use crate::common::expander::{hygiene::Environment, phases::Source, prelude::*};

/// By the meaning that has them, latest last.
#[derive(Default)]
pub struct Properties(HashMap<Meaning, Vec<Property>>);

struct Property {
    key: Meaning,
    value: Evaluated,
    /// It holds in this scope, from the top-level form of this number on.
    scope: Scope,
    position: usize,
    /// Then it goes wherever its meaning does.
    is_exported: bool,
}

impl Properties {
    /// The property `key` of an identifier that has this `meaning`, and is from the unit `home`.
    fn get(
        &self, meaning: Meaning, key: Meaning, home: usize, here: &Environment,
    ) -> Option<Evaluated> {
        let holds = |it: &&Property| {
            let is_in_force = match it.scope.unit == here.unit {
                true => it.position <= here.position,
                false => it.scope.unit == home,
            };
            it.key == key && (it.is_exported || is_in_force && here.scopes.is_open(it.scope.rib))
        };
        Some(self.0.get(&meaning)?.iter().rfind(holds)?.value)
    }

    /// Forgets those whose values have `broken` handles, or that mention the `dead` meanings.
    pub fn sweep(&mut self, broken: &HashSet<Handle>, dead: &HashSet<Meaning>) {
        self.0.retain(|meaning, all| {
            all.retain(|it| !broken.contains(&it.value.number) && !dead.contains(&it.key));
            !all.is_empty() && !dead.contains(meaning)
        });
    }

    /// The library or the module that has this `scope` exports `meaning`.
    pub fn export(&mut self, meaning: Meaning, scope: Scope) {
        for property in self.0.get_mut(&meaning).into_iter().flatten() {
            property.is_exported |= property.scope == scope;
        }
    }
}

impl Expander<'_> {
    /// What `lookup` gives: the value of a keyword, or else its property `key`.
    pub fn compile_time_value(&mut self, name: Name, key: Option<Name>) -> Option<Evaluated> {
        let value = self.attached_value(name, key)?;
        let outcome = self.prepare(value, self.budget.latest());
        self.faults.recover(outcome);
        Some(value)
    }

    fn attached_value(&mut self, name: Name, key: Option<Name>) -> Option<Evaluated> {
        match (self.resolve(name)?, key) {
            (meaning, Some(key)) => {
                let key = self.resolve(key)?;
                let home = self.environment.home_of(name.1.mark, name.1.scope);
                self.macros.properties.get(meaning, key, home, &self.environment)
            }
            (Meaning::Macro(index), None) => match self.ready_macro(index) {
                Macro::Evaluated(value, _) => Some(value),
                _ => None,
            },
            _ => None,
        }
    }

    pub(crate) fn define_property(&mut self, form: &Datum) -> Expansion<()> {
        let Some([name, key, expression]) = form.operands() else {
            return Err(malformed(form, "(define-property name key expression)"));
        };
        let mut bound = |name: &Datum| {
            let fault =
                fault!(name.span, "`{name}` must be defined before a property can mention it");
            self.meaning(identifier(name)?, true).ok_or(fault)
        };
        let (meaning, key) = (bound(name)?, bound(key)?);
        let (scope, position) = (self.environment.capture(), self.environment.position);
        let value = self.evaluate(&Source { expression: expression.clone(), scope, position })?;
        let scope = Scope { rib: self.environment.scopes.defining(), ..scope };
        let regions = &mut self.environment.regions;
        // A later form may look it up.
        if self.environment.units[scope.unit].is_open && self.environment.scopes.is_outermost() {
            let holder = self.environment.units[scope.unit].region;
            regions.put(holder, Slot::Property(meaning, key), regions.innermost());
        }
        let property = Property { key, value, scope, position, is_exported: false };
        self.macros.properties.0.entry(meaning).or_default().push(property);
        Ok(())
    }
}
