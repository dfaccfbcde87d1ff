//! Built-in operators: their calls become primitives, and as values they become procedures.

use super::building::{both, call, lambda, truth, void};
use crate::common::expander::hygiene::{Operator, Reduction};
use crate::common::expander::prelude::*;

/// The library that has the procedures for operators that take any number of operands.
pub const OPERATORS: &str = "schist/operators";

/// The procedures that stand for the operators which are used as values.
#[derive(Default)]
pub struct Wrappers(OrderedMap<Operator, Wrapper>);

struct Wrapper {
    var: Var,
    first_use: Span,
    uses: usize,
}

impl Wrappers {
    /// One procedure serves every use, so that `(eq? car car)`.
    fn variable(&mut self, span: Span, operator: Operator, names: &mut Names) -> Var {
        let new = || Wrapper { var: names.var(operator.name()), first_use: span, uses: 0 };
        let wrapper = self.0.entry(operator).or_insert_with(new);
        wrapper.uses += 1;
        wrapper.var
    }

    pub fn operator_of(&self, var: Var) -> Option<Operator> {
        self.0.iter().find(|(_, wrapper)| wrapper.var == var).map(|(&operator, _)| operator)
    }

    pub fn bindings(&self, names: &mut Names) -> Vec<Binding> {
        let mut bindings = Vec::new();
        for (&operator, &Wrapper { var, first_use, uses }) in &self.0 {
            // With several uses no one of them is to blame for an error, so its caller is.
            let span = if uses == 1 { first_use } else { Span::BUILT_IN };
            let (least, most) = operator.arity();
            let clauses = (least..=most).map(|count| {
                let vars: Vec<Var> = (0..count).map(|_| names.var("x")).collect();
                let operands = vars.iter().map(|&var| Expr::reference(span, var)).collect();
                lambda(first_use, vars, in_line(span, operator, operands, names))
            });
            let init = by_argument_count(first_use, clauses.collect());
            bindings.push(Binding { span: first_use, var, init });
        }
        bindings
    }
}

impl Expander<'_> {
    pub(crate) fn operate(&mut self, span: Span, operator: Operator, operands: Vec<Expr>) -> Expr {
        let (least, most) = operator.arity();
        if (least..=most).contains(&operands.len()) {
            return in_line(span, operator, operands, self.context.names);
        }
        // The wrapper raises the error if the call runs, and `argument_counts.rs` warns of it.
        call(span, self.operator_value(span, operator), operands)
    }

    pub(crate) fn operator_value(&mut self, span: Span, operator: Operator) -> Expr {
        if operator.arity().1 == usize::MAX {
            return self.library_variable(span, (OPERATORS, operator.name()));
        }
        Expr::reference(span, self.top_level.wrappers.variable(span, operator, self.context.names))
    }
}

/// The operator must take this many `operands`.
fn in_line(span: Span, operator: Operator, mut operands: Vec<Expr>, names: &mut Names) -> Expr {
    match operator {
        Operator::Not => {
            Expr::choose(span, operands.remove(0), truth(span, false), truth(span, true))
        }
        Operator::Void => void(span),
        Operator::EofObject => Expr::constant(span, Immediate::Eof),
        Operator::Primitive(primitive) => match operator.reduction() {
            Some(Reduction::Chain) if operands.len() != 2 => {
                chain(span, primitive, operands, names)
            }
            Some(Reduction::Fold { identity: first } | Reduction::Invert { from: first }) => {
                let first = match operands.len() {
                    0 | 1 => Expr::constant(span, Immediate::Fixnum(first)),
                    _ => operands.remove(0),
                };
                let apply = |left, right| Expr::prim(span, primitive, [left, right]);
                operands.into_iter().fold(first, apply)
            }
            _ => Expr::prim(span, primitive, operands),
        },
    }
}

fn chain(span: Span, primitive: Primitive, operands: Vec<Expr>, names: &mut Names) -> Expr {
    let vars: Vec<Var> = operands.iter().map(|_| names.var("t")).collect();
    let compare =
        |pair: [Var; 2]| Expr::prim(span, primitive, pair.map(|var| Expr::reference(span, var)));
    let tests = vars.windows(2).map(|pair| compare([pair[0], pair[1]]));
    // One operand is in order, once it is seen to have the right type.
    let alone = || Expr::sequence(span, vec![compare([vars[0]; 2])], truth(span, true));
    let mut body = tests.rev().reduce(|rest, test| both(span, test, rest)).unwrap_or_else(alone);
    // An early answer leaves operands whose types have not been checked. The library's are right.
    let skipped = vars.iter().skip(2).filter(|_| !span.is_library());
    let checks: Vec<Expr> = skipped.map(|&var| compare([var; 2])).collect();
    if !checks.is_empty() {
        let refusal = Expr::sequence(span, checks, truth(span, false));
        body = Expr::choose(span, body, truth(span, true), refusal);
    }
    Expr::bind(span, vars.into_iter().zip(operands), body)
}

/// `case-lambda`.
pub fn by_argument_count(span: Span, mut clauses: Vec<Lambda>) -> Expr {
    if clauses.len() == 1 {
        return clauses.remove(0).into();
    }
    let clauses = Vec::from_iter(clauses.into_iter().map(Expr::from));
    let clauses = Expr::prim(span, Primitive::Vector, clauses);
    Expr::prim(span, Primitive::Service(Service::MAKE_CASE_LAMBDA), [clauses])
}
