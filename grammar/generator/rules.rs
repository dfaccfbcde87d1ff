//! Generates each grammar as data, in the types of `src/languages/rules.rs`.

use super::model::{Condition, Field, Language, Nonterminal, Pattern, Shape};
use std::collections::BTreeSet;

/// The code of each rule so far. Most recur in many languages, which share one constant.
#[derive(Default)]
pub struct Rules(Vec<String>);

impl Rules {
    /// The constant that lists the rules of `language`.
    pub fn of(&mut self, language: &Language) -> String {
        let each = language.nonterminals.iter().map(|one| {
            let code = rule(language, one);
            let number = self.0.iter().position(|known| *known == code).unwrap_or_else(|| {
                self.0.push(code);
                self.0.len() - 1
            });
            format!("&super::all_rules::RULE_{number}, ")
        });
        format!("pub const RULES: &[&Rule] = &[{}];\n", each.collect::<String>())
    }

    /// The rules themselves, and the enum of every terminal that some language has.
    pub fn finish(self, languages: &[Language]) -> String {
        let mut terminals = BTreeSet::new();
        for language in languages {
            let mentioned = language.nonterminals.iter().flat_map(Nonterminal::mentions);
            terminals.extend(mentioned.filter(|name| language.find(name).is_none()));
        }
        let each = self.0.iter().enumerate();
        let rules = each.map(|(number, code)| format!("pub const RULE_{number}: Rule = {code};\n"));
        format!(
            "mod all_rules {{\nuse crate::languages::{{TerminalKind as T, extras::Extra, \
             rules::*}};\n\
             use {{Count::*, Pattern as P, Sort::*}};\n{}}}\nevery_terminal! {{ {} }}\n",
            rules.collect::<String>(),
            Vec::from_iter(terminals).join(" ")
        )
    }
}

fn rule(language: &Language, one: &Nonterminal) -> String {
    let form = |name: &str, patterns: &[Pattern]| {
        let needs = extras(language.condition(&one.name, name, false));
        format!("Form {{ needs: {needs}, patterns: {} }}, ", list(language, name, patterns))
    };
    let forms: String = match &one.shape {
        Shape::Record(patterns) => form(&one.name, patterns),
        Shape::Choice(forms) => forms.iter().map(|it| form(&it.name, &it.patterns())).collect(),
    };
    format!("Rule {{ name: {:?}, forms: &[{forms}] }}", one.name)
}

fn list(language: &Language, owner: &str, patterns: &[Pattern]) -> String {
    let each = patterns.iter().map(|pattern| match pattern {
        Pattern::Keyword(word) => format!("P::Keyword({word:?}), "),
        Pattern::List { square, items } => {
            format!("P::List {{ square: {square}, items: {} }}, ", list(language, owner, items))
        }
        Pattern::Field(Field { name, ty, count }) => {
            let sort = match language.find(ty) {
                Some(_) => format!("Nonterminal({ty:?})"),
                None => format!("Terminal(T::{ty})"),
            };
            let [needs, may_lack] =
                [false, true].map(|it| extras(language.condition(owner, name, it)));
            format!("field({name:?}, {sort}, {count:?}, {needs}, {may_lack}), ")
        }
    });
    format!("&[{}]", each.collect::<String>())
}

fn extras(condition: Option<&Condition>) -> String {
    let names = condition.iter().flat_map(|condition| &condition.extras);
    format!("&[{}]", names.map(|name| format!("Extra::{name}, ")).collect::<String>())
}
