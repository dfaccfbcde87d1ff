//! Shorthands for the forms that the expander builds most. Passes have templates instead.

use super::{Begin, Binding, Constant, Expr, Formals, If, Let, Prim, Ref};
use crate::common::prelude::*;

impl Expr {
    pub fn reference(span: Span, var: Var) -> Self {
        Ref { span, var }.into()
    }

    pub fn constant(span: Span, value: Immediate) -> Self {
        Constant { span, value }.into()
    }

    pub fn prim(span: Span, primitive: Primitive, operands: impl Into<Vec<Self>>) -> Self {
        Prim { span, primitive, operands: operands.into() }.into()
    }

    pub fn choose(span: Span, test: Self, then: Self, otherwise: Self) -> Self {
        If { span, test, then, otherwise }.into()
    }

    /// A `begin`, unless there are no effects.
    pub fn sequence(span: Span, effects: Vec<Self>, last: Self) -> Self {
        Begin { span, effects, last }.unless_empty()
    }

    /// A `let`, unless there are no bindings.
    pub fn bind(span: Span, bindings: impl IntoIterator<Item = (Var, Self)>, body: Self) -> Self {
        let each = bindings.into_iter().map(|(var, init)| Binding { span, var, init });
        Let { span, bindings: each.collect(), body }.unless_empty()
    }
}

impl Formals {
    pub fn fixed(span: Span, required: Vec<Var>) -> Self {
        Self { span, required, rest: None }
    }

    pub fn vars(&self) -> impl Iterator<Item = Var> + use<'_> {
        self.required.iter().copied().chain(self.rest)
    }

    pub fn accepts(&self, count: usize) -> bool {
        count == self.required.len() || count > self.required.len() && self.rest.is_some()
    }

    /// One of `operands` for each variable, where `list` makes one of those that are left over.
    pub fn fit<T>(&self, mut operands: Vec<T>, list: impl FnOnce(Vec<T>) -> T) -> Vec<T> {
        if self.rest.is_some() {
            let rest = operands.split_off(self.required.len());
            operands.push(list(rest));
        }
        operands
    }
}
