//! Finds the expressions in tail position.

use crate::languages::{prelude::*, sanitized::*};

/// Visits each expression in tail position that has no tail position of its own, at its span.
pub fn each_tail(expr: &mut Expr, visit: &mut impl FnMut(&mut Expr)) {
    match expr {
        Expr::If(form) => {
            each_tail(&mut form.then, visit);
            each_tail(&mut form.otherwise, visit);
        }
        Expr::Begin(form) => each_tail(&mut form.last, visit),
        Expr::Let(form) => each_tail(&mut form.body, visit),
        Expr::Letrec(form) => each_tail(&mut form.body, visit),
        Expr::Loop(form) => {
            for join in &mut form.joins {
                each_tail(&mut join.body, visit);
            }
            each_tail(&mut form.body, visit);
        }
        _ => at(expr.span(), || visit(expr)),
    }
}

pub fn any_tail(expr: &mut Expr, test: impl Fn(&mut Expr) -> bool) -> bool {
    let mut found = false;
    each_tail(expr, &mut |tail| found = found || test(tail));
    found
}

/// Takes `expr` out of its place, which must then be filled again.
pub fn take(expr: &mut Expr) -> Expr {
    std::mem::replace(expr, expr! { ,Immediate::Void })
}
