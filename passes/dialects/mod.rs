//! What the passes of L5 and of the typed language share.

pub mod copies;
pub mod functions;
pub mod scope;

use super::pass::Outcome;
use crate::language::lifted::Expr;
use crate::language::prelude::*;
use crate::shared::tables::Counter;

/// `result` if there are no faults, or else the faults in the order of the text.
pub fn unless_faulty<T>(result: T, mut faults: Vec<Diagnostic>) -> Outcome<T> {
    faults.sort_by_key(|fault| fault.span.start);
    if faults.is_empty() { Ok(result) } else { Err(faults) }
}

/// A call of the runtime's service `name`.
pub fn service(span: Span, name: &str, operands: impl Into<Vec<Expr>>) -> Expr {
    Expr::prim(span, Primitive::Service(Service::named(name)), operands)
}

/// `expr`, after adding `amounts` to the counters that `--stats` reports.
pub fn counting(amounts: &[(Counter, i64)], expr: Expr) -> Expr {
    let span = expr.span();
    let counts = amounts.iter().map(|&(counter, amount)| {
        let operands = [Immediate::Symbol(Symbol::new(counter.name())), Immediate::Fixnum(amount)];
        Expr::prim(span, Primitive::Count, operands.map(|operand| Expr::constant(span, operand)))
    });
    Expr::sequence(span, counts.collect(), expr)
}
