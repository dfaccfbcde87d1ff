//! The expressions that only name a value, and the `case-lambda`s that are made of such names.

use crate::languages::{prelude::*, sanitized::*};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Name {
    Var(Var),
    Global(Label),
    Static(Label),
}

impl Name {
    pub fn of(expr: &Expr) -> Option<Self> {
        match expr {
            Expr::Ref(reference) => Some(Self::Var(reference.var)),
            Expr::Global(global) => Some(Self::Global(global.label)),
            Expr::Static(address) => Some(Self::Static(address.label)),
            _ => None,
        }
    }

    pub fn expr(self) -> Expr {
        match self {
            Self::Var(var) => expr! { ,var },
            Self::Global(label) => expr! { (global ,label) },
            Self::Static(label) => expr! { (static ,label) },
        }
    }
}

/// What `split-case-lambda` leaves of a `case-lambda`.
pub fn clauses(expr: &Expr) -> Option<Vec<Var>> {
    match expr {
        Expr::Prim(join)
            if join.primitive == Primitive::Service(Service::MAKE_CASE_LAMBDA)
                && let [Expr::Prim(vector)] = &join.operands[..]
                && vector.primitive == Primitive::Vector =>
        {
            vector.operands.iter().map(Expr::as_var).collect()
        }
        _ => None,
    }
}
