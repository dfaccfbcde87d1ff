//! Constant folding. A call that would fail is left to fail when it runs.

use super::Inliner;
use crate::common::syntax::datum::Kind;
use crate::languages::{prelude::*, sanitized::*};
use crate::passes::Calculate;

/// Arithmetic is done by the interpreter, so it is the same code that an executable would run.
pub struct Numbers<'a> {
    calculate: Calculate,
    definitions: &'a mut Vec<Definition>,
    /// Those that need more than a word.
    large: HashMap<Label, Datum>,
}

impl<'a> Numbers<'a> {
    pub fn new(definitions: &'a mut Vec<Definition>, calculate: Calculate) -> Self {
        let large = definitions.iter().filter_map(|definition| match definition {
            Definition::DefineDatum(it) if matches!(it.datum.kind, Kind::Number(_)) => {
                Some((it.label, it.datum.clone()))
            }
            _ => None,
        });
        Self { calculate, large: large.collect(), definitions }
    }

    fn fold(&mut self, primitive: Primitive, operands: &[Expr], names: &mut Names) -> Option<Expr> {
        let number = |operand: &Expr| match operand {
            Expr::Static(address) => self.large.get(&address.label).cloned(),
            _ => operand.as_constant()?.as_number(),
        };
        let operands: Vec<Datum> = operands.iter().map(number).collect::<Option<_>>()?;
        let result = (self.calculate)(primitive, &operands)?;
        if let Some(constant) = Immediate::of_quoted(&result) {
            return Some(expr! { ,constant });
        }
        let label = names.label("number");
        self.large.insert(label, result.clone());
        self.definitions.push(definition! { (define-datum ,label ,result) });
        Some(expr! { (static ,label) })
    }
}

impl Inliner<'_> {
    /// Whether `test` is true, if that is known and it does nothing else.
    pub(super) fn truth(&self, test: &Expr) -> Option<bool> {
        match test {
            Expr::Constant(constant) => Some(constant.value != Immediate::FALSE),
            Expr::Static(_) => Some(true),
            _ => self.is_procedure(test).then_some(true),
        }
    }

    pub(super) fn is_procedure(&self, expr: &Expr) -> bool {
        expr.as_var().is_some_and(|var| self.known.contains_key(&var))
    }

    pub(super) fn fold(&mut self, primitive: Primitive, operands: Vec<Expr>) -> Expr {
        let constants: Option<Vec<Immediate>> = operands.iter().map(Expr::as_constant).collect();
        let value = match (primitive, &operands[..]) {
            (Primitive::IsProcedure, [operand]) if self.is_procedure(operand) => Some(true.into()),
            _ => constants.and_then(|constants| evaluate(primitive, &constants)),
        };
        match value {
            Some(value) => expr! { ,value },
            None => match self.numbers.fold(primitive, &operands, self.names) {
                Some(result) => result,
                None => expr! { (,primitive ,@operands) },
            },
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
        (P::FloorShift, [Fixnum(number), Fixnum(count)]) => Fixnum(number >> (count & 63)),
        (P::CharToInteger, [Char(character)]) => Fixnum(*character as i64),
        (P::CharEqual, [Char(left), Char(right)]) => Boolean(left == right),
        (P::ValuesMarker, [Fixnum(count)]) => Immediate::Values((*count).try_into().ok()?),
        (_, [operand]) => Boolean(match (primitive.tested_type()?, operand) {
            (kind, Immediate::Symbol(_)) => kind == Type::Symbol,
            (kind, Flonum(_)) => kind == Type::Flonum,
            (kind, operand) => kind.admits(operand.word()?),
        }),
        _ => return None,
    })
}
