//! Recognises a `case-lambda`, which the expander makes from a vector of ordinary procedures.

use crate::language::parsed::Expr;
use crate::language::prelude::*;

/// The procedures that `expr` joins, if it is a `case-lambda`.
pub fn clauses(expr: &Expr) -> Option<&[Expr]> {
    let Expr::Prim(join) = expr else { return None };
    match &join.operands[..] {
        [Expr::Prim(vector)]
            if join.primitive == Primitive::Service(Service::MAKE_CASE_LAMBDA)
                && vector.primitive == Primitive::Vector =>
        {
            Some(&vector.operands)
        }
        _ => None,
    }
}
