//! Does arithmetic on constants, for the optimiser.

use super::{Budget, Input, Memory, Served, World, boolean};
use crate::common::layout::{FALSE, TRUE};
use crate::common::syntax::datum::Kind;
use crate::common::syntax::number::{Number, Real};
use crate::languages::prelude::*;

/// This keeps a result to some thousands of bits.
const BUDGET: Budget = Budget { steps: 100, words: 1000 };

/// What `primitive` gives for `numbers`, if that is quick to find and the same on any machine.
pub fn calculate(primitive: Primitive, numbers: &[Datum]) -> Option<Datum> {
    let no_input = Input::of(Vec::new());
    let mut world = World::without_ports(Memory::default(), &no_input, BUDGET);
    let words = Vec::from_iter(numbers.iter().map(|number| world.memory.quoted(number)));
    let word = match (primitive, &words[..]) {
        (_, &[left, right]) if let Some(operator) = primitive.generic_operator() => {
            world.arithmetic(operator, left, right).ok()?
        }
        (_, &[left, right]) if let Some(relation) = primitive.generic_relation() => {
            boolean(world.compare(relation, left, right).ok()?)
        }
        (Primitive::Service(service), [_, ..]) if service.only_computes() => {
            let Served::Value(word) = world.serve(service, &words).ok()? else { return None };
            word
        }
        _ => return None,
    };
    let value = world.memory.value(word).ok()?;
    let kind = match value.as_fixnum() {
        Some(number) => Kind::Fixnum(number),
        None if word == TRUE || word == FALSE => Kind::Boolean(word == TRUE),
        None => {
            let number: Number = world.memory.inspect(|| value.to())?;
            is_portable(primitive, &number).then(|| Kind::Number(number.into()))?
        }
    };
    Some(Datum { span: Span::NONE, kind })
}

/// A dump has only one spelling for NaN, which has many. And C libraries differ in the last digit of
/// a sine.
fn is_portable(primitive: Primitive, result: &Number) -> bool {
    match result {
        Number::Real(Real::Flonum(number)) => {
            !number.is_nan() && !matches!(primitive, Primitive::Service(_))
        }
        Number::Real(_) => true,
        Number::Complex(..) => false,
    }
}
