//! Patterns that find forms in the course's programs.
//!
//! | Pattern | Matches |
//! |---|---|
//! | `_`, `_*` | Any datum; any number of data |
//! | `?x`, `?x*` | The same, and the same data wherever the name is repeated |
//! | `(?is KIND)` | A `variable`, `label`, `number`, `boolean`, `pair` or `vector` |
//! | `(?and P ...)`, `(?or P ...)`, `(?not P)` | As they say |
//! | `(?has P)` | An expression that matches `P`, or has one inside it that does |
//! | Any other | What is like it |

use crate::common::syntax::datum::Kind;
use crate::languages::prelude::*;

/// What each name of a pattern has matched.
pub type Matches<'d> = Vec<(&'static str, &'d [Datum])>;

/// What is left to match. It says whether it can be, and is called again for each other way.
type Rest<'r, 'd> = &'r mut dyn FnMut(&Matches<'d>) -> bool;

pub fn matches<'d>(pattern: &Datum, datum: &'d Datum) -> Option<Matches<'d>> {
    let mut result = None;
    one(pattern, datum, &Vec::new(), &mut |found| result.replace(found.clone()).is_none());
    result
}

/// `expression` and all those inside it. Lists of variables, bindings and quoted data are none.
pub fn expressions(expression: &Datum) -> Vec<&Datum> {
    let (mut found, mut work) = (Vec::new(), vec![expression]);
    while let Some(form) = work.pop() {
        found.push(form);
        match (form.head().and_then(Datum::name), form.list().unwrap_or_default()) {
            (Some("quote"), _) => {}
            (Some("let" | "letrec"), [_, bindings, body @ ..]) => {
                work.extend(bindings.children().filter_map(|it| it.children().nth(1)).chain(body));
            }
            (
                Some("lambda" | "assigned" | "free" | "bind-free" | "closures"),
                [_, _, body @ ..],
            ) => work.extend(body),
            (_, items) => work.extend(items),
        }
    }
    found
}

fn one<'d>(pattern: &Datum, datum: &'d Datum, found: &Matches<'d>, rest: Rest<'_, 'd>) -> bool {
    let Some(patterns) = pattern.list() else {
        return match pattern.name().filter(|name| name.starts_with(['?', '_'])) {
            Some(name) => bind(name, std::slice::from_ref(datum), found, rest),
            None => datum.children().next().is_none() && same(pattern, datum) && rest(found),
        };
    };
    match (pattern.head().and_then(Datum::name), patterns) {
        (Some("?is"), [_, kind]) => is(kind, datum) && rest(found),
        (Some("?not"), [_, inner]) => !one(inner, datum, found, &mut |_| true) && rest(found),
        (Some("?or"), [_, choices @ ..]) => choices.iter().any(|it| one(it, datum, found, rest)),
        (Some("?and"), [_, parts @ ..]) => all(parts, datum, found, rest),
        (Some("?has"), [_, inner]) => {
            expressions(datum).into_iter().any(|it| one(inner, it, found, rest))
        }
        _ => datum.list().is_some_and(|data| several(patterns, data, found, rest)),
    }
}

fn all<'d>(patterns: &[Datum], datum: &'d Datum, found: &Matches<'d>, rest: Rest<'_, 'd>) -> bool {
    let [first, others @ ..] = patterns else { return rest(found) };
    one(first, datum, found, &mut |found| all(others, datum, found, rest))
}

fn several<'d>(
    patterns: &[Datum], data: &'d [Datum], found: &Matches<'d>, rest: Rest<'_, 'd>,
) -> bool {
    let [first, others @ ..] = patterns else { return data.is_empty() && rest(found) };
    match first.name().filter(|name| name.starts_with(['?', '_']) && name.ends_with('*')) {
        Some(name) => (0..=data.len()).any(|length| {
            bind(name, &data[..length], found, &mut |found| {
                several(others, &data[length..], found, rest)
            })
        }),
        None => data.first().is_some_and(|datum| {
            one(first, datum, found, &mut |found| several(others, &data[1..], found, rest))
        }),
    }
}

fn bind<'d>(
    name: &'static str, data: &'d [Datum], found: &Matches<'d>, rest: Rest<'_, 'd>,
) -> bool {
    match found.iter().find(|entry| entry.0 == name) {
        _ if name.starts_with('_') => rest(found),
        Some((_, earlier)) => {
            earlier.len() == data.len()
                && earlier.iter().zip(data).all(|it| same(it.0, it.1))
                && rest(found)
        }
        None => rest(&[&found[..], &[(name, data)]].concat()),
    }
}

fn same(one: &Datum, other: &Datum) -> bool {
    one.name() == other.name() && (one.name().is_some() || one.to_string() == other.to_string())
}

fn is(kind: &Datum, datum: &Datum) -> bool {
    match kind.name() {
        Some("variable") => Var::starts(datum),
        Some("label") => Label::starts(datum),
        Some("number") => datum.fixnum().is_some(),
        Some("boolean") => matches!(datum.kind, Kind::Boolean(_)),
        Some("pair") => datum.head().is_some(),
        Some("vector") => matches!(datum.kind, Kind::Vector(_)),
        _ => panic!("`{kind}` is no kind of datum"),
    }
}
