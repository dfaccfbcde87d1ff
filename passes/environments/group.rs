//! Allocates closures and environments that may all refer to each other.

use crate::languages::prelude::*;
use crate::languages::procedure_primitives::{CodeCall, Expr, MakeProcedure};

/// The slot of a closure that holds its environment.
const ENVIRONMENT_SLOT: usize = 0;

#[derive(Default)]
pub struct Group {
    /// Each with its contents, which must be only variables and lookups.
    pub environments: Vec<(Var, Vec<Expr>)>,
    /// Each with its code and its environment.
    pub closures: Vec<(Var, Label, Var)>,
}

fn slot(span: Span, index: usize) -> Expr {
    Expr::constant(span, Immediate::index(index))
}

impl Group {
    /// Environments, then closures, then contents. Nothing between can call or collect: one heap
    /// check comes first, and covers it all. So the collector never sees a half-made group.
    pub fn around(self, span: Span, body: Expr) -> Expr {
        let (mut makes, mut fills) = (Vec::new(), Vec::new());
        let mut fill = |primitive: Primitive, object: Var, index: usize, value: Expr| {
            fills.push(Expr::prim(
                span,
                primitive,
                [Expr::reference(span, object), slot(span, index), value],
            ));
        };
        for (var, contents) in &self.environments {
            makes.push((
                *var,
                Expr::prim(span, Primitive::MakeEnvironment, [slot(span, contents.len())]),
            ));
        }
        for (var, code, environment) in self.closures {
            makes.push((var, MakeProcedure { span, code, slots: 1 }.into()));
            fill(
                Primitive::ProcedureSet,
                var,
                ENVIRONMENT_SLOT,
                Expr::reference(span, environment),
            );
        }
        for (var, contents) in self.environments {
            for (index, value) in contents.into_iter().enumerate() {
                fill(Primitive::EnvironmentSet, var, index, value);
            }
        }
        Expr::bind(span, makes, Expr::sequence(span, fills, body))
    }
}

pub fn environment_of(span: Span, closure: Var) -> Expr {
    Expr::prim(
        span,
        Primitive::ProcedureRef,
        [Expr::reference(span, closure), slot(span, ENVIRONMENT_SLOT)],
    )
}

pub fn lookup(span: Span, environment: Expr, index: usize) -> Expr {
    Expr::prim(span, Primitive::EnvironmentRef, [environment, slot(span, index)])
}

/// An unknown call passes the closure itself, as in every style, so that the runtime can call too.
pub fn call_closure(span: Span, callee: Expr, mut operands: Vec<Expr>, names: &mut Names) -> Expr {
    let var = callee.as_var().unwrap_or_else(|| names.var("t"));
    operands.insert(0, Expr::reference(span, var));
    let call = CodeCall { span, closure: Expr::reference(span, var), operands }.into();
    Expr::bind(span, callee.as_var().is_none().then_some((var, callee)), call)
}
