//! Warns of calls that are known to have the wrong number of arguments.

use crate::common::parsed::case_lambda::clauses;
use crate::common::parsed::{Binding, Call, Expr, Formals, Program, Set, Visit};
use crate::common::prelude::*;
use crate::common::syntax::diagnostic::counted;
use std::collections::BTreeSet;

pub fn check(program: &Program) -> Vec<Diagnostic> {
    let mut survey = Survey::default();
    survey.program(program);
    for (span, callee, count) in survey.calls {
        if let Some(formals) = survey.formals.get(&callee)
            && !survey.assigned.contains(&callee)
        {
            survey.warnings.extend(warning(span, &format!("`{}`", callee.name), formals, count));
        }
    }
    survey.warnings
}

#[derive(Default)]
struct Survey {
    formals: HashMap<Var, Vec<Formals>>,
    assigned: HashSet<Var>,
    /// Each call of a variable, with its number of arguments.
    calls: Vec<(Span, Var, usize)>,
    warnings: Vec<Diagnostic>,
}

/// The formals of each clause, if `expr` is a `lambda` or a `case-lambda`.
fn formals_of(expr: &Expr) -> Option<Vec<Formals>> {
    let of_clause = |clause: &Expr| match clause {
        Expr::Lambda(lambda) => Some(lambda.formals.clone()),
        _ => None,
    };
    clauses(expr).unwrap_or(std::slice::from_ref(expr)).iter().map(of_clause).collect()
}

fn warning(span: Span, callee: &str, clauses: &[Formals], count: usize) -> Option<Diagnostic> {
    if clauses.iter().any(|formals| formals.accepts(count)) {
        return None;
    }
    let (given, taken) = (counted(count, "argument"), accepted_counts(clauses));
    let message = format!("{callee} is given {given}, but takes {taken}");
    Some(Diagnostic::warning(span, message).hint("the call is an error if it runs"))
}

/// Such as "1 or at least 3": in order, and with no count twice.
fn accepted_counts(clauses: &[Formals]) -> String {
    let counts = |has_rest: bool| {
        let alike = clauses.iter().filter(move |it| it.rest.is_some() == has_rest);
        alike.map(|formals| formals.required.len())
    };
    let (mut exact, mut least) = (BTreeSet::from_iter(counts(false)), counts(true).min());
    if let Some(least) = &mut least {
        exact.retain(|count| count < least);
        while *least > 0 && exact.remove(&(*least - 1)) {
            *least -= 1;
        }
    }
    let mut phrases = Vec::from_iter(exact.iter().map(usize::to_string));
    phrases.extend(least.map(|least| format!("at least {least}")));
    if phrases.is_empty() { "no number of them".to_owned() } else { phrases.join(" or ") }
}

impl Visit for Survey {
    fn binding(&mut self, binding: &Binding) {
        if let Some(formals) = formals_of(&binding.init) {
            self.formals.insert(binding.var, formals);
        }
        self.carry_binding(binding);
    }

    fn on_set(&mut self, set: &Set) {
        self.assigned.insert(set.var);
        self.carry_set(set);
    }

    fn on_call(&mut self, call: &Call) {
        let (span, count) = (call.span, call.operands.len());
        if let Some(callee) = call.callee.as_var() {
            self.calls.push((span, callee, count));
        } else if let Some(formals) = formals_of(&call.callee) {
            self.warnings.extend(warning(span, "this procedure", &formals, count));
        }
        self.carry_call(call);
    }
}
