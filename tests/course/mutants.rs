//! Proves the programs of `schist grade` by mutation.
//!
//! A mutant of a pass writes one kind of form wrongly, in one way, wherever it writes that form. There
//! is one for every kind that the pass can write and every way that applies. Some program must fail
//! for each, unless [`is_harmless`] gives a reason why it is still a right pass.

use super::editing::{built_in, paper, reply, rewritten};
use super::{COURSE, read};
use crate::support::{Outcome, same};
use libtest_mimic::Trial;
use schist::common::collections::OrderedSet;
use schist::common::syntax::datum::Datum;
use schist::common::syntax::source::Span;
use schist::passes::pipeline::pipeline;

const FAMILIES: [&[&str]; 9] = [
    &["+", "-", "*"],
    &["<", "<=", "=", ">=", ">"],
    &["boolean?", "fixnum?", "null?", "pair?", "vector?", "procedure?"],
    &["car", "cdr"],
    &["set-car!", "set-cdr!"],
    &["let", "letrec"],
    &["true", "false"],
    &["logand", "logor"],
    &["vector-ref", "procedure-ref"],
];

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Way {
    /// It has the next operator of its family.
    Operator,
    SwapLastTwo,
    DropFirst,
    DropLast,
    OnlyLast,
    /// The constant at this position is one more, or the other truth value.
    Constant(usize),
    /// Of the list of bindings or variables that it starts with.
    DropFromList,
    ReverseList,
}

use Way::*;

const WAYS: [Way; 10] = [
    Operator,
    SwapLastTwo,
    DropFirst,
    DropLast,
    OnlyLast,
    Constant(1),
    Constant(2),
    Constant(3),
    DropFromList,
    ReverseList,
];

pub fn trials() -> Vec<Trial> {
    let passes = pipeline(COURSE).into_iter().filter(|pass| pass.is_the_courses());
    passes
        .map(|it| {
            Trial::test(format!("course mutants of {}", it.name), move || survivors(&it.name))
                .with_ignored_flag(true)
        })
        .collect()
}

fn is_harmless(pass: &str, kind: &str, way: Way) -> bool {
    match (kind, way) {
        // These are commutative.
        ("+" | "*" | "=" | "eq?" | "logand" | "mref", SwapLastTwo) => true,
        // The order of these lists is free.
        ("let" | "letrec" | "closures" | "assigned" | "free", ReverseList) => true,
        // Nothing uses this value.
        ("begin", Constant(1)) => true,
        // An object may have room to spare.
        ("make-procedure", Constant(2)) | ("alloc", Constant(1)) => true,
        // Names are unique, so `letrec` captures nothing, and until `purify-letrec` it binds anything.
        ("let", Operator) => {
            ["parse-scheme", "convert-complex-datum", "uncover-assigned"].contains(&pass)
        }
        // No fixnum's word is between another's and the next integer.
        ("<" | ">=", Constant(1)) | ("<=" | ">", Constant(2)) => pass == "specify-representation",
        _ => false,
    }
}

fn kind_of(form: &Datum) -> Option<&'static str> {
    form.head()?.name().filter(|name| !name.contains(['.', '$']))
}

fn mutated(form: &Datum, way: Way) -> Option<Datum> {
    let (kind, mut items) = (kind_of(form)?, form.list()?.to_vec());
    let (count, has_list) = (
        items.len(),
        ["let", "letrec", "lambda", "closures", "assigned", "free", "bind-free"].contains(&kind),
    );
    match way {
        Operator => {
            let family = FAMILIES.iter().find(|family| family.contains(&kind))?;
            items[0] = Datum::word(family.iter().cycle().skip_while(|&&it| it != kind).nth(1)?);
        }
        SwapLastTwo if count > 2 => items.swap(count - 1, count - 2),
        DropFirst if count > 2 => _ = items.remove(1),
        DropLast if count > 1 => _ = items.pop(),
        OnlyLast if count > 1 => return items.pop(),
        Constant(at) => {
            let other = |constant: &Datum| match constant.to_string().as_str() {
                "#t" => Some(read("#f").remove(0)),
                "#f" => Some(read("#t").remove(0)),
                _ => Some(Datum::integer(constant.fixnum()? + 1)),
            };
            let operand = items.get_mut(at)?;
            *operand = match operand.operands_of("quote") {
                Some([constant]) => {
                    Datum::proper(Span::NONE, vec![Datum::word("quote"), other(constant)?])
                }
                _ => other(operand)?,
            };
        }
        DropFromList if has_list => {
            items[1] = Datum::proper(Span::NONE, items[1].list()?.get(1..)?.to_vec())
        }
        ReverseList if has_list && items[1].list()?.len() > 1 => {
            items[1] = Datum::proper(Span::NONE, items[1].list()?.iter().rev().cloned().collect());
        }
        _ => return None,
    }
    Some(Datum::proper(Span::NONE, items))
}

fn survivors(pass: &str) -> Outcome {
    let paper = paper(pass);
    let (assignment, mut outputs, mut mutants) =
        (paper.assignment, Vec::new(), OrderedSet::default());
    for case in &paper.cases {
        let input = assignment.with_trial(&case.sample, |trial| trial.input()).ok().unwrap();
        let Some(output) = built_in(&assignment, &read(&input)) else { continue };
        output[0].walk(&mut |form| {
            mutants.extend(
                WAYS.iter().filter_map(|&way| mutated(form, way).and(Some((kind_of(form)?, way)))),
            );
        });
        outputs.push((&case.sample, output[0].clone()));
    }
    outputs.sort_by_key(|(sample, _)| sample.source.len());
    let count = mutants.len();
    mutants.retain(|&(kind, way)| {
        let is_caught = || {
            outputs.iter().any(|(sample, output)| {
                let mut has_changed = false;
                let wrong = rewritten(output, &mut |form| {
                    mutated(form, way)
                        .filter(|_| kind_of(form) == Some(kind))
                        .inspect(|_| has_changed = true)
                });
                has_changed
                    && assignment
                        .judge(sample, &|_| reply(Some(vec![wrong.clone()])))
                        .failure()
                        .is_some()
            })
        };
        !is_harmless(pass, kind, way) && !is_caught()
    });
    same(
        &format!("the survivors of {count} mutants"),
        "[]",
        &format!("{:?}", Vec::from_iter(mutants)),
    )
}
