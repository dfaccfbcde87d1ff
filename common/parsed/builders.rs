//! Shorthands for the forms of `Parsed` that are built most. `builders.rs` gives them to later
//! languages.

use crate::common::parsed;
use crate::common::prelude::*;

/// For languages whose `Expr` has `Ref`, `Constant`, `Begin`, `If` and `Prim`.
macro_rules! expression_builders {
    ($($language:ident),*) => {$(
        impl $language::Expr {
            pub fn reference(span: Span, var: Var) -> Self {
                $language::Ref { span, var }.into()
            }

            pub fn constant(span: Span, value: Immediate) -> Self {
                $language::Constant { span, value }.into()
            }

            pub fn prim(span: Span, primitive: Primitive, operands: impl Into<Vec<Self>>) -> Self {
                $language::Prim { span, primitive, operands: operands.into() }.into()
            }

            pub fn choose(span: Span, test: Self, then: Self, otherwise: Self) -> Self {
                $language::If { span, test, then, otherwise }.into()
            }

            /// A `begin`, unless there are no effects.
            pub fn sequence(span: Span, effects: Vec<Self>, last: Self) -> Self {
                if effects.is_empty() { last } else { $language::Begin { span, effects, last }.into() }
            }

            pub fn as_var(&self) -> Option<Var> {
                if let Self::Ref(reference) = self { Some(reference.var) } else { None }
            }

            pub fn as_constant(&self) -> Option<Immediate> {
                if let Self::Constant(constant) = self { Some(constant.value) } else { None }
            }
        }
    )*};
}

/// For languages whose `Let` has bindings and a body.
macro_rules! let_builders {
    ($($language:ident),*) => {$(
        impl $language::Expr {
            /// A `let`, unless there are no bindings.
            pub fn bind(span: Span, bindings: impl IntoIterator<Item = (Var, Self)>, body: Self) -> Self {
                use $language::{Binding, Let};
                let binding = |(var, init): (Var, Self)| Binding { span, var, init };
                let bindings: Vec<Binding> = bindings.into_iter().map(binding).collect();
                if bindings.is_empty() { body } else { Let { span, bindings, body }.into() }
            }
        }
    )*};
}

#[allow(unused_imports)]
pub(crate) use {expression_builders, let_builders};

expression_builders!(parsed);
let_builders!(parsed);

impl super::Formals {
    pub fn fixed(span: Span, required: Vec<Var>) -> Self {
        Self { span, required, rest: None }
    }

    pub fn vars(&self) -> impl Iterator<Item = Var> {
        self.required.iter().copied().chain(self.rest)
    }

    pub fn accepts(&self, count: usize) -> bool {
        count == self.required.len() || count > self.required.len() && self.rest.is_some()
    }
}
