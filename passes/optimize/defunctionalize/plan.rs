//! Chooses how each procedure is represented.

use crate::common::syntax::datum::Kind;
use crate::languages::{prelude::*, sanitized::*};
use crate::passes::analysis::flows::{Flows, Others, Target, Values};

/// A procedure with none of these stays where it is, and gets an ordinary closure.
#[derive(Clone)]
pub enum Form {
    /// It needs no variable, so it moves to the top, where any call can name it.
    Closed,
    /// The same, but it does not escape, so any constant can stand for it.
    Constant { descriptor: Label, code: Var },
    /// It does not escape, and is a record of its free variables.
    Record { descriptor: Label, code: Var, fields: Vec<Var> },
}

pub struct Plan {
    forms: OrderedMap<Var, Form>,
    /// The procedures that mention no outer variable, but for each other.
    closed: HashSet<Var>,
}

impl Plan {
    pub fn new(flows: &Flows, names: &mut Names) -> Self {
        let mut plan = Self { forms: OrderedMap::default(), closed: closed(flows) };
        let operators = flows.calls.iter().map(|&(callee, _)| flows.values(callee));
        let untested = operators.filter(|it| !is_worth_testing(it)).flat_map(|it| &it.targets);
        let untested = HashSet::from_iter(untested.copied());
        for (&f, lambda) in &flows.lambdas {
            let needs_code = flows.escapes(f) || untested.contains(&Target::Lambda(f));
            let is_field = |x: &Var| *x != f && !plan.closed.contains(x);
            let fields = Vec::from_iter(lambda.free.iter().copied().filter(is_field));
            // In a field, a known closure would become unknown. A record of the same `letrec` might
            // not be made yet.
            let can_be_field = |x: &Var| {
                flows
                    .lambdas
                    .get(x)
                    .is_none_or(|it| plan.forms.contains_key(x) && it.group != lambda.group)
            };
            if lambda.is_value && !needs_code && fields.iter().all(can_be_field) {
                let (descriptor, code) = (names.like(f).label(), names.like(f));
                let form = match fields[..] {
                    [] => Form::Constant { descriptor, code },
                    _ => Form::Record { descriptor, code, fields },
                };
                plan.forms.insert(f, form);
            }
        }
        plan.lift_what_is_needed(flows);
        plan
    }

    /// The targets of unknown calls must be at the top, and so must all that anything there mentions.
    fn lift_what_is_needed(&mut self, flows: &Flows) {
        let mut needed =
            Vec::from_iter(self.forms.keys().flat_map(|f| flows.lambdas[f].free.clone()));
        for &(callee, count) in flows.calls.iter().filter(|it| !flows.lambdas.contains_key(&it.0)) {
            let values = flows.values(callee);
            if is_worth_testing(values) {
                needed.extend(values.targets.iter().filter_map(|&it| entered(flows, it, count)));
            }
        }
        while let Some(f) = needed.pop() {
            if self.closed.contains(&f) && !self.forms.contains_key(&f) {
                self.forms.insert(f, Form::Closed);
                needed.extend(&flows.lambdas[&f].free);
            }
        }
    }

    pub fn form(&self, procedure: Var) -> Option<&Form> {
        self.forms.get(&procedure)
    }

    /// A record's type is a vector of its name and its number of fields.
    pub fn descriptors(&self) -> impl Iterator<Item = Definition> {
        self.forms.iter().filter_map(|(f, form)| {
            let (label, size) = match form {
                Form::Closed => return None,
                Form::Constant { descriptor, .. } => (*descriptor, 0),
                Form::Record { descriptor, fields, .. } => (*descriptor, fields.len()),
            };
            let parts = [Datum::symbol(here(), f.name), Datum::integer(size as i64)];
            let datum = Datum { span: here(), kind: Kind::Vector(parts.into()) };
            Some(definition! { (define-datum ,label ,datum) })
        })
    }
}

/// If the operator may be something else after all, then a long search is slower than an unknown call.
pub fn is_worth_testing(operator: &Values) -> bool {
    operator.others == Others::Nothing || operator.targets.len() <= 3
}

/// The procedure that a call of `target` with `count` operands enters, unless the call fails.
pub fn entered(flows: &Flows, target: Target, count: usize) -> Option<Var> {
    let candidates = match &target {
        Target::Lambda(f) => std::slice::from_ref(f),
        Target::Cases(global) => flows.clauses.get(global)?,
    };
    for f in candidates {
        if flows.lambdas.get(f)?.formals.accepts(count) {
            return Some(*f);
        }
    }
    None
}

/// Each procedure is taken to be closed, until it is seen to mention a variable that is not.
fn closed(flows: &Flows) -> HashSet<Var> {
    let mut holders = HashMap::<Var, Vec<Var>>::default();
    for (&f, lambda) in &flows.lambdas {
        for &x in &lambda.free {
            holders.entry(x).or_default().push(f);
        }
    }
    let mut closed = HashSet::from_iter(flows.lambdas.keys().copied());
    let mut open = Vec::from_iter(holders.keys().copied().filter(|x| !closed.contains(x)));
    while let Some(x) = open.pop() {
        open.extend(holders.get(&x).into_iter().flatten().filter(|f| closed.remove(f)));
    }
    closed
}
