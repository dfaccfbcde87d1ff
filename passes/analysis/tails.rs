//! Finds the expressions in tail position.

use crate::language::sanitized::Expr;

/// Visits each expression in tail position that has no tail position of its own.
pub fn each_tail(expr: &mut Expr, visit: &mut impl FnMut(&mut Expr)) {
    match expr {
        Expr::If(form) => [&mut form.then, &mut form.otherwise]
            .into_iter()
            .for_each(|arm| each_tail(arm, visit)),
        Expr::Begin(form) => each_tail(&mut form.last, visit),
        Expr::Let(form) => each_tail(&mut form.body, visit),
        Expr::Letrec(form) => each_tail(&mut form.body, visit),
        Expr::Loop(form) => {
            form.joins
                .iter_mut()
                .for_each(|join| each_tail(&mut join.body, visit));
            each_tail(&mut form.body, visit);
        }
        _ => visit(expr),
    }
}
