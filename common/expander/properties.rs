//! What Chez Scheme's transformers can look up: compile-time values, and `define-property`.

use super::environment::{Meaning, Scope};
use super::evaluator::{Context, Evaluated};
use super::macros::Macro;
use super::shapes::{identifier, malformed};
use super::{Expander, Expansion};
use crate::common::prelude::*;

/// By the meaning that has them, latest last.
pub type Properties = HashMap<Meaning, Vec<Property>>;

pub struct Property {
    key: Meaning,
    value: Evaluated,
    /// It holds in this scope, from the top-level form of this number on.
    scope: Scope,
    position: usize,
    /// Then it goes wherever its meaning does.
    is_exported: bool,
}

impl Expander<'_> {
    /// What `lookup` gives: the value of a keyword, or else its property `key`.
    pub fn compile_time_value(
        &mut self,
        name: (Symbol, Context),
        key: Option<(Symbol, Context)>,
    ) -> Option<Evaluated> {
        match (self.resolve(name)?, key) {
            (meaning, Some(key)) => {
                let (key, environment) = (self.resolve(key)?, &self.environment);
                let home = environment.home_of(name.1.mark, name.1.scope);
                let holds = |it: &&Property| {
                    let is_in_force = match it.scope.unit == environment.unit {
                        true => it.position <= environment.position,
                        false => it.scope.unit == home,
                    };
                    it.key == key
                        && (it.is_exported
                            || is_in_force && environment.scopes.is_open(it.scope.rib))
                };
                Some(self.phases.properties.get(&meaning)?.iter().rfind(holds)?.value)
            }
            (Meaning::Macro(index), None) => match self.ready_macro(index) {
                Macro::Evaluated(value, _) => Some(value),
                _ => None,
            },
            _ => None,
        }
    }

    pub(super) fn define_property(&mut self, form: &Datum, operands: &[Datum]) -> Expansion<()> {
        let [name, key, expression] = operands else {
            return Err(malformed(form, "(define-property name key expression)"));
        };
        let mut bound = |name: &Datum| {
            let message = format!("`{name}` must be defined before a property can mention it");
            let meaning = self.meaning(identifier(name)?, true);
            meaning.ok_or_else(|| Diagnostic::error(name.span, message))
        };
        let (meaning, key) = (bound(name)?, bound(key)?);
        let (here, position) = (self.environment.capture(), self.environment.position);
        let value = self.evaluate(expression, here, position)?;
        let scope = Scope { rib: self.environment.scopes.defining(), ..here };
        let property = Property { key, value, scope, position, is_exported: false };
        self.phases.properties.entry(meaning).or_default().push(property);
        Ok(())
    }

    /// The current library or module exports `meaning`.
    pub(super) fn export_properties(&mut self, meaning: Meaning) {
        for property in self.phases.properties.get_mut(&meaning).into_iter().flatten() {
            property.is_exported |= property.scope == self.environment.here();
        }
    }
}
