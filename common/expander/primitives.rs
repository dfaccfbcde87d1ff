//! Built-in operators: their calls become primitives, and as values they become procedures.

use super::Expander;
use super::derived::both;

use super::operators::{Operator, Reduction};
use crate::common::parsed::{Binding, Call, Expr, Formals, Lambda};
use crate::common::prelude::*;

/// The library that has the procedures for operators that take any number of operands.
pub const OPERATORS: &str = "schist/operators";

/// The procedure that stands for an operator.
pub struct Wrapper {
    pub var: Var,
    first_use: Span,
    uses: usize,
}

impl Expander<'_> {
    pub(super) fn operate(
        &mut self,
        span: Span,
        operator: Operator,
        mut operands: Vec<Expr>,
    ) -> Expr {
        let (least, most) = operator.arity();
        let constant = |value: Immediate| Expr::constant(span, value);
        match operator {
            // The wrapper raises the error if the call runs, and `arity.rs` warns of it.
            _ if !(least..=most).contains(&operands.len()) => {
                Call { span, callee: self.operator_value(span, operator), operands }.into()
            }
            Operator::Not => Expr::choose(
                span,
                operands.remove(0),
                constant(Immediate::FALSE),
                constant(Immediate::TRUE),
            ),
            Operator::Void => constant(Immediate::Void),
            Operator::EofObject => constant(Immediate::Eof),
            Operator::Primitive(primitive) => match operator.reduction() {
                Some(Reduction::Chain) if operands.len() != 2 => {
                    self.chain(span, primitive, operands)
                }
                Some(Reduction::Fold { identity: first } | Reduction::Invert { from: first }) => {
                    if operands.len() < 2 {
                        operands.insert(0, constant(Immediate::Fixnum(first)));
                    }
                    let first = operands.remove(0);
                    operands
                        .into_iter()
                        .fold(first, |left, right| Expr::prim(span, primitive, [left, right]))
                }
                _ => Expr::prim(span, primitive, operands),
            },
        }
    }

    fn chain(&mut self, span: Span, primitive: Primitive, operands: Vec<Expr>) -> Expr {
        let vars: Vec<Var> = operands.iter().map(|_| self.context.names.var("t")).collect();
        let compare = |left: Var, right: Var| {
            Expr::prim(span, primitive, [left, right].map(|var| Expr::reference(span, var)))
        };
        let tests = vars
            .windows(2)
            .map(|pair| compare(pair[0], pair[1]))
            .rev()
            .reduce(|rest, test| both(span, test, rest));
        // One operand is in order, once it is seen to have the right type.
        let body = tests.unwrap_or_else(|| {
            Expr::sequence(
                span,
                vec![compare(vars[0], vars[0])],
                Expr::constant(span, Immediate::TRUE),
            )
        });
        Expr::bind(span, vars.into_iter().zip(operands), body)
    }

    pub(super) fn operator_value(&mut self, span: Span, operator: Operator) -> Expr {
        if operator.arity().1 == usize::MAX {
            return self.library_variable(span, (OPERATORS, operator.name()));
        }
        // One procedure serves every use, so that `(eq? car car)`.
        let new =
            || Wrapper { var: self.context.names.var(operator.name()), first_use: span, uses: 0 };
        let wrapper = self.wrappers.entry(operator).or_insert_with(new);
        wrapper.uses += 1;
        Expr::reference(span, wrapper.var)
    }

    pub(super) fn wrapper_bindings(&mut self) -> Vec<Binding> {
        let each = std::mem::take(&mut self.wrappers).into_iter().map(
            |(operator, Wrapper { var, first_use, uses })| {
                // With several uses no one of them is to blame for an error, so its caller is.
                let span = if uses == 1 { first_use } else { Span::BUILT_IN };
                let (least, most) = operator.arity();
                let clauses = (least..=most).map(|count| {
                    let vars: Vec<Var> = (0..count).map(|_| self.context.names.var("x")).collect();
                    let body = self.operate(
                        span,
                        operator,
                        vars.iter().map(|&var| Expr::reference(span, var)).collect(),
                    );
                    Lambda { span: first_use, formals: Formals::fixed(first_use, vars), body }
                });
                Binding {
                    span: first_use,
                    var,
                    init: by_argument_count(first_use, clauses.collect()),
                }
            },
        );
        each.collect()
    }
}

/// `case-lambda`.
pub fn by_argument_count(span: Span, mut clauses: Vec<Lambda>) -> Expr {
    if clauses.len() == 1 {
        return clauses.remove(0).into();
    }
    let clauses = Expr::prim(
        span,
        Primitive::Vector,
        clauses.into_iter().map(Expr::from).collect::<Vec<_>>(),
    );
    Expr::prim(span, Primitive::Service(Service::MAKE_CASE_LAMBDA), [clauses])
}
