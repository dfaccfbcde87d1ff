//! Generates each grammar as data, in the types of `src/languages/rules.rs`.

use super::model::{Condition, Count, Field, Language, Nonterminal, Pattern, Shape};
use std::collections::BTreeSet;

pub fn generate(language: &Language) -> String {
    let rules: String = language.nonterminals.iter().map(|one| rule(language, one)).collect();
    format!(
        "pub const RULES: &[rules::Rule] = {{\nuse rules::{{Form, Pattern as P, Rule}};\n&[{rules}]}};\n"
    )
}

/// The enum of every terminal that some language has.
pub fn leaves(languages: &[Language]) -> String {
    let mut names = BTreeSet::new();
    for language in languages {
        let mentioned = language.nonterminals.iter().flat_map(Nonterminal::mentions);
        names.extend(mentioned.filter(|name| language.find(name).is_none()));
    }
    format!("every_terminal! {{ {} }}\n", Vec::from_iter(names).join(" "))
}

fn rule(language: &Language, one: &Nonterminal) -> String {
    let form = |name: &str, patterns: &[Pattern]| {
        let needs = extras(language.condition(&one.name, name, false));
        format!("Form {{ needs: {needs}, patterns: {} }}, ", list(language, name, patterns))
    };
    let forms: String = match &one.shape {
        Shape::Record(patterns) => form(&one.name, patterns),
        Shape::Choice(forms) => forms
            .iter()
            .map(|it| {
                let bare = [Pattern::Field(Field {
                    name: super::snake_case(&it.name),
                    ty: it.name.clone(),
                    count: Count::One,
                })];
                form(&it.name, it.pattern.as_deref().unwrap_or(&bare))
            })
            .collect(),
    };
    format!("Rule {{ name: {:?}, forms: &[{forms}] }},\n", one.name)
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
                None => format!("Terminal(crate::languages::TerminalKind::{ty})"),
            };
            let [needs, may_lack] =
                [false, true].map(|it| extras(language.condition(owner, name, it)));
            format!(
                "P::Field(rules::Field {{ name: {name:?}, sort: rules::Sort::{sort}, \
                 count: rules::Count::{count:?}, needs: {needs}, optional_with: {may_lack} }}), "
            )
        }
    });
    format!("&[{}]", each.collect::<String>())
}

fn extras(condition: Option<&Condition>) -> String {
    let names = condition.iter().flat_map(|condition| &condition.extras);
    format!(
        "&[{}]",
        names.map(|name| format!("crate::languages::extras::Extra::{name}, ")).collect::<String>()
    )
}
