//! Programs far larger than anyone writes by hand compile, and give the right answer.

use crate::support::{same, schist, succeed};
use libtest_mimic::Trial;

/// A number that the optimiser cannot see.
const ONE: &str = "(string->number \"1\")";

fn each(range: std::ops::Range<usize>, text: impl Fn(usize) -> String) -> String {
    range.map(text).collect::<Vec<_>>().join(" ")
}

/// Each with its name and its value.
fn programs() -> Vec<(&'static str, String, usize)> {
    let (parameters, arguments) =
        (each(0..1000, |n| format!("p{n}")), each(0..1000, |n| n.to_string()));
    let definitions = each(0..3000, |n| format!("(define (f{n} x) (+ 1 (f{} x)))", n + 1));
    let (bindings, uses) =
        (each(0..2000, |n| format!("[x{n} (* {n} {ONE})]")), each(0..2000, |n| format!("x{n}")));
    let clauses = each(2..3000, |n| format!("[(= x {n}) {n}]"));
    let callbacks =
        each(0..2000, |n| format!("(define (f{n} x) (lambda () (f{} (+ x 1))))", n + 1));
    let states = each(0..1000, |n| {
        let (next, other) = ((n + 1) % 1000, (n * 7 + 3) % 1000);
        format!(
            "(define (s{n} x) (cond [(null? x) {n}] [(car x) (s{next} (cdr x))] [else (s{other} (cdr x))]))"
        )
    });
    let ring = each(0..500, |n| {
        format!(
            "(define v{n} (* {n} one)) (define (r{n} x) (if (= x 0) v{n} (+ 1 (r{} (- x 1)))))",
            (n + 1) % 500
        )
    });
    vec![
        (
            "callbacks",
            format!("{callbacks} (define (f2000 x) x) (do ([k (f0 {ONE}) (k)]) ((number? k) k))"),
            2001,
        ),
        ("states", format!("(let () {states} (s0 (make-list (* 2 {ONE}) #f)))"), 24),
        ("recursive group", format!("(let ([one {ONE}]) {ring} (r0 (* 507 one)))"), 514),
        ("definitions", format!("{definitions} (define (f3000 x) x) (f0 {ONE})"), 3001),
        ("live variables", format!("(let* ({bindings}) (+ {uses}))"), 1999 * 1000),
        ("operands", format!("(apply + (list {}))", each(0..2000, |_| ONE.to_owned())), 2000),
        ("clauses", format!("(let ([x {ONE}]) (cond {clauses} [else 7]))"), 7),
        ("nesting", format!("{}{ONE}{}", "(+ 1 ".repeat(10_000), ")".repeat(10_000)), 10_001),
        (
            "parameters and free variables",
            format!(
                "(define (f {parameters}) (lambda () (+ {parameters}))) ((apply f '({arguments})))"
            ),
            999 * 500,
        ),
        ("quoted list", format!("(length '({}))", each(0..100_000, |n| n.to_string())), 100_000),
    ]
}

pub fn trials() -> Vec<Trial> {
    let trial = |(name, program, value): (&str, String, usize)| {
        Trial::test(format!("scale {name}"), move || {
            ["-O0", "-O2"].iter().try_for_each(|level| {
                same(
                    level,
                    &format!("{value}\n"),
                    &succeed(schist().args(["run", level, "-"]), &program)?,
                )
            })
        })
    };
    programs().into_iter().map(trial).collect()
}
