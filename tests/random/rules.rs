//! The grammar of random programs, read from `rules/`.
//!
//! Every expression has a kind, such as `integer` or `effect`. A file of rules holds:
//!
//! | Form | Meaning |
//! |---|---|
//! | `(kind KIND WEIGHT)` | variables and parameters may have this kind, and the rules for `T` apply to it |
//! | `(rule KIND WEIGHT TEMPLATE ...)` | ways to make the kind, which share the weight |
//! | `(leaf KIND WEIGHT TEMPLATE ...)` | the same, for when no size is left; a leaf never raises an error |
//!
//! In a template, `T` is the kind being made, `A` and `B` are kinds chosen at random, and `P` is
//! one to twelve parameters of random kinds. The rest is Scheme, but for:
//!
//! | Form | Becomes |
//! |---|---|
//! | `?KIND`, `?P` | an expression of the kind; one for each parameter |
//! | `%name`, `%P` | a name that is fresh in each use of the template; one for each parameter |
//! | `(?leaf KIND)` | a variable or a leaf |
//! | `(?bindings)` | `(name expression)` for each parameter |
//! | `(?one FORM ...)`, `(?between LOW HIGH)` | one of the forms; an integer in the range |
//! | `(?splice FORM ...)` | the forms, with no list around them |
//! | `(?assign)`, `(?call)` | a `set!` of some variable; a call of the newest procedure |
//!
//! These become nothing, and hold until the end of the list that they are in:
//!
//! | Form | Says |
//! |---|---|
//! | `(?bind %name KIND)`, `(?bind %P P)` | the variable may be used, and perhaps assigned |
//! | `(?fix %name KIND)` | the variable may be used but not assigned |
//! | `(?callable %name RESULT KIND ...)` | the procedure may be called with arguments of these kinds |
//! | `(?repeat COUNT)` | what follows runs up to so many times |
//!
//! A procedure becomes callable only after its body is made, so the only recursion is that which a
//! template spells out, and counts down.

use super::form::Form;
use std::sync::LazyLock;

const FILES: [&str; 5] = [
    include_str!("rules/control.rules"),
    include_str!("rules/data.rules"),
    include_str!("rules/effects.rules"),
    include_str!("rules/numbers.rules"),
    include_str!("rules/procedures.rules"),
];

pub static GRAMMAR: LazyLock<Grammar> = LazyLock::new(Grammar::read);

#[derive(Default)]
pub struct Grammar {
    /// The kinds that variables may have, with their weights.
    pub kinds: Vec<(usize, String)>,
    pub rules: Vec<Rule>,
    pub leaves: Vec<Rule>,
}

pub struct Rule {
    pub kind: String,
    pub weight: usize,
    pub template: Form,
    /// How many subexpressions share the size that the rule is given.
    pub holes: usize,
    /// The most times that any of them runs.
    pub repeats: usize,
}

impl Grammar {
    fn read() -> Self {
        let mut grammar = Self::default();
        for form in FILES.into_iter().flat_map(Form::read_all) {
            let [keyword, kind, weight, templates @ ..] = form.items() else {
                panic!("{form} is too short")
            };
            let (kind, weight) = (kind.text(), weight.number::<usize>());
            let rules = templates
                .iter()
                .map(|template| Rule::new(kind, 1000 * weight / templates.len(), template));
            match keyword.text() {
                "kind" => grammar.kinds.push((weight, kind.to_owned())),
                "rule" => grammar.rules.extend(rules),
                "leaf" => grammar.leaves.extend(rules),
                _ => panic!("{form} is not a kind, a rule or a leaf"),
            }
        }
        grammar
    }
}

impl Rule {
    fn new(kind: &str, weight: usize, template: &Form) -> Self {
        let parts = template.parts();
        let marks = parts.iter().filter(|part| part.text().starts_with('?')).count();
        let directives: Vec<&[Form]> = parts
            .iter()
            .map(|part| part.items())
            .filter(|items| items.first().is_some_and(|head| is_directive(head.text())))
            .collect();
        let counts = directives
            .iter()
            .filter(|items| items[0].text() == "?repeat")
            .map(|items| items[1].number());
        Self {
            kind: kind.to_owned(),
            weight,
            template: template.clone(),
            holes: marks - directives.len(),
            repeats: counts.max().unwrap_or(1),
        }
    }
}

pub fn is_directive(word: &str) -> bool {
    "?leaf ?bindings ?one ?between ?splice ?assign ?call ?bind ?fix ?callable ?repeat"
        .split(' ')
        .any(|directive| directive == word)
}
