//! Constant folding. A call that would fail is left to fail when it runs.

use super::Inliner;
use crate::common::layout::{FIXNUM_MAX, FIXNUM_MIN};
use crate::languages::{prelude::*, sanitized::*};

impl Inliner<'_> {
    /// Whether `test` is true, if that is known and it does nothing else.
    pub(super) fn truth(&self, test: &Expr) -> Option<bool> {
        match test {
            Expr::Constant(constant) => Some(constant.value != Immediate::FALSE),
            Expr::Static(_) => Some(true),
            _ => self.is_procedure(test).then_some(true),
        }
    }

    fn is_procedure(&self, expr: &Expr) -> bool {
        expr.as_var().is_some_and(|var| self.known.contains_key(&var))
    }

    pub(super) fn fold(&self, primitive: Primitive, operands: Vec<Expr>) -> Expr {
        let constants: Option<Vec<Immediate>> = operands.iter().map(Expr::as_constant).collect();
        let value = match (primitive, &operands[..]) {
            (Primitive::IsProcedure, [operand]) if self.is_procedure(operand) => Some(true.into()),
            _ => constants.and_then(|constants| evaluate(primitive, &constants)),
        };
        match value {
            Some(value) => expr! { ,value },
            None => expr! { (,primitive ,@operands) },
        }
    }
}

fn evaluate(primitive: Primitive, operands: &[Immediate]) -> Option<Immediate> {
    use Immediate::{Boolean, Char, Fixnum, Flonum};
    use Primitive as P;
    Some(match (primitive, operands) {
        (P::List, []) => Immediate::Null,
        (P::IsNull, [operand]) => Boolean(*operand == Immediate::Null),
        (P::IsEof, [operand]) => Boolean(*operand == Immediate::Eof),
        (P::IsEq | P::IsEqv, [left, right]) if !matches!(left, Flonum(_)) => Boolean(left == right),
        (P::CheckFixnum, [Fixnum(_), _]) | (P::CheckFlonum, [Flonum(_), _]) => Immediate::Void,
        (P::CharToInteger, [Char(character)]) => Fixnum(*character as i64),
        (P::CharEqual, [Char(left), Char(right)]) => Boolean(left == right),
        (P::ValuesMarker, [Fixnum(count)]) => Immediate::Values((*count).try_into().ok()?),
        (_, [operand]) => Boolean(match (primitive.tested_type()?, operand) {
            (kind, Immediate::Symbol(_)) => kind == Type::Symbol,
            (kind, Flonum(_)) => kind == Type::Flonum,
            (kind, operand) => kind.admits(operand.word()?),
        }),
        (_, &[Fixnum(left), Fixnum(right)]) => on_fixnums(primitive, left, right)?,
        (_, &[Flonum(left), Flonum(right)]) => {
            on_flonums(primitive, f64::from_bits(left), f64::from_bits(right))?
        }
        _ => return None,
    })
}

fn on_fixnums(primitive: Primitive, left: i64, right: i64) -> Option<Immediate> {
    let number = match primitive {
        Primitive::Add | Primitive::FixnumAdd => left + right,
        Primitive::Subtract | Primitive::FixnumSubtract => left - right,
        Primitive::Multiply | Primitive::FixnumMultiply => left.checked_mul(right)?,
        Primitive::FloorShift => left >> (right & 63),
        Primitive::Quotient => left.checked_div(right)?,
        Primitive::Remainder => left.checked_rem(right)?,
        Primitive::Modulo => (left.checked_rem(right)? + right) % right,
        Primitive::BitwiseAnd => left & right,
        Primitive::BitwiseIor => left | right,
        Primitive::BitwiseXor => left ^ right,
        _ => return compare(primitive, &left, &right),
    };
    (FIXNUM_MIN..=FIXNUM_MAX).contains(&number).then_some(Immediate::Fixnum(number))
}

fn on_flonums(primitive: Primitive, left: f64, right: f64) -> Option<Immediate> {
    let number = match primitive {
        Primitive::Add => left + right,
        Primitive::Subtract => left - right,
        Primitive::Multiply => left * right,
        Primitive::Divide => left / right,
        _ => return compare(primitive, &left, &right),
    };
    // A dump has only one spelling for NaN, which has many.
    (!number.is_nan()).then(|| Immediate::Flonum(number.to_bits()))
}

fn compare<T: PartialOrd>(primitive: Primitive, left: &T, right: &T) -> Option<Immediate> {
    Some(Immediate::Boolean(match primitive {
        Primitive::Less => left < right,
        Primitive::LessOrEqual => left <= right,
        Primitive::Equal => left == right,
        Primitive::GreaterOrEqual => left >= right,
        Primitive::Greater => left > right,
        _ => return None,
    }))
}
