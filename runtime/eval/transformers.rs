//! The expander's evaluator: the running program. `lib/schist/expanding.sld` has the other side.

use super::syntax::{self, Input, Output};
use super::{code, compiler, coroutine, kept, lend};
use crate::common::expander::evaluator::{
    Evaluated, Evaluator, Invocation, Raised, Recipe, Sort, Step,
};
use crate::common::syntax::{datum::Datum, source::Span};
use crate::common::values::objects::{Pair, Text, Vector};
use crate::common::values::value::Value;
use crate::common::{expander::Expander, values::printer};

/// By the numbers that the library gives them.
const SORTS: [Sort; 4] =
    [Sort::Transformer, Sort::VariableTransformer, Sort::CompileTimeValue, Sort::Other];

pub struct Program;

impl Evaluator for Program {
    fn run(
        &self, expander: &mut Expander, steps: &[Step], span: Span,
    ) -> Result<Evaluated, Raised> {
        let steps = code::of_steps(expander, steps, &Default::default(), false);
        let answer = ask(expander, span, &[steps])?;
        let sort = SORTS[answer.cdr().to::<usize>().expect("the library gives a sort")];
        Ok(Evaluated { number: kept::add(answer.car()), sort })
    }

    fn apply(
        &self, expander: &mut Expander, transformer: Evaluated, form: &Datum, call: &mut Invocation,
    ) -> Result<Datum, Raised> {
        let mut input = Input::new(expander, call.input);
        let wrapped = input.wrap(form, 0)?;
        let (parts, definition) = (input.parts, syntax::context_value(expander, call.definition));
        let transformer = kept::get(transformer.number).expect("its region is in use");
        let answer = ask(expander, call.span, &[transformer, wrapped, definition])?;
        Output::new(expander, call, &parts).datum(answer.car())
    }

    fn recipe(&self, expander: &mut Expander, number: usize, span: Span) -> Result<Recipe, String> {
        let object = || kept::get(number).unwrap_or(Value::VOID);
        let answer =
            ask(expander, span, &[object(), Value::FALSE]).map_err(|raised| raised.message)?;
        let mut call = expander.invocation(span);
        let recipe = Output::new(expander, &mut call, &[]).plain(answer.car()).ok();
        match recipe.as_ref().and_then(Datum::list) {
            Some([identity, maker, parts @ ..]) if let Some(identity) = identity.fixnum() => {
                let (maker, parts) = (maker.clone(), parts.to_vec());
                Ok(Recipe { identity: identity as usize, maker, parts })
            }
            _ => Err(printer::brief(object())),
        }
    }
}

/// The answer to the request that has these `parts`, and which is made for the form at `span`.
fn ask(expander: &mut Expander, span: Span, parts: &[Value]) -> Result<Pair, Raised> {
    compiler::note_progress(expander, span, true);
    let answer = lend(expander, || coroutine::wait(Value::vector(parts)));
    compiler::note_progress(expander, span, false);
    if let Some(pair) = answer.to() {
        return Ok(pair);
    }
    if answer == Value::FALSE {
        return Err(Raised { has_left: true, ..Raised::default() });
    }
    let failure = answer.to().map(Vector::slots).expect("the library gives a pair or a vector");
    let [object, message, culprit, shown, place] = std::array::from_fn(|index| failure.get(index));
    let mut raised = Raised {
        message: message.to::<Text>().map_or_else(|| printer::describe(object), String::from),
        is_violation: message != Value::FALSE,
        has_left: false,
        culprit: syntax::span_of(culprit),
        place: syntax::span_of(place),
        object: (!expander.is_compiling()).then(|| kept::add(object)),
    };
    if raised.is_violation && raised.culprit.is_none() {
        raised.message += &format!(" {}", printer::brief(shown));
    }
    Err(raised)
}
