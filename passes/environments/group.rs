//! Allocates closures and environments that may all refer to each other.

use crate::languages::{prelude::*, procedure_primitives::*};

/// The slot of a closure that holds its environment.
const ENVIRONMENT_SLOT: usize = 0;

#[derive(Default)]
pub struct Group {
    /// Each with its contents, which must be only variables and lookups.
    pub environments: Vec<(Var, Vec<Expr>)>,
    /// Each with its code and its environment.
    pub closures: Vec<(Var, Label, Var)>,
}

impl Group {
    /// Environments, then closures, then contents. Nothing between can call or collect: one heap
    /// check comes first, and covers it all. So the collector never sees a half-made group.
    pub fn around(self, body: Expr) -> Expr {
        let (mut makes, mut fills) = (Vec::new(), Vec::new());
        for &(env, ref contents) in &self.environments {
            makes.push(binding! { [,env (make-environment (quote ,(contents.len())))] });
        }
        for (f, code, env) in self.closures {
            makes.push(binding! { [,f (make-procedure ,code (quote ,1))] });
            fills.push(expr! { (procedure-set! ,f (quote ,ENVIRONMENT_SLOT) ,env) });
        }
        for (env, contents) in self.environments {
            for (slot, value) in contents.into_iter().enumerate() {
                fills.push(expr! { (environment-set! ,env (quote ,slot) ,value) });
            }
        }
        expr! { (let (,@makes) (begin ,@fills ,body)) }
    }
}

pub fn environment_of(closure: Var) -> Expr {
    expr! { (procedure-ref ,closure (quote ,ENVIRONMENT_SLOT)) }
}

/// An unknown call passes the closure itself, as in every style, so that the runtime can call too.
pub fn call_closure(callee: Expr, operands: Vec<Expr>, names: &mut Names) -> Expr {
    if let Some(f) = callee.as_var() {
        return expr! { ((procedure-code ,f) ,f ,@operands) };
    }
    let t = names.var("t");
    expr! { (let ([,t ,callee]) ((procedure-code ,t) ,t ,@operands)) }
}
