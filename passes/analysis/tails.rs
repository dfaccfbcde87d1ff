//! Finds the expressions in tail position.

use crate::languages::sanitized::Expr;

/// Visits each expression in tail position that has no tail position of its own.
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
        _ => visit(expr),
    }
}
