//! The expander's evaluator: the running program. `lib/schist/expanding.sld` has the other side.

use super::code::Coder;
use super::data::Translator;
use super::syntax::{self, Input, Output};
use super::{compiler, coroutine, kept, lend};
use crate::common::expander::evaluator::{Evaluated, Evaluator, Invocation, Raised, Recipe, Sort};
use crate::common::expander::session::{Session, Step};
use crate::common::syntax::datum::Datum;
use crate::common::syntax::source::Span;
use crate::objects::{Pair, Text, Vector};
use crate::printer;
use crate::value::Value;

/// By the numbers that the library gives them.
const SORTS: [Sort; 4] =
    [Sort::Transformer, Sort::VariableTransformer, Sort::CompileTimeValue, Sort::Other];

pub struct Program;

impl Evaluator for Program {
    fn run(&self, session: &mut Session, steps: &[Step], span: Span) -> Result<Evaluated, Raised> {
        let translator = Translator::new();
        let steps = Coder::new(session, &translator).noting_places().steps(steps);
        let answer = ask(session, span, &[steps])?;
        let sort = SORTS[answer.cdr().to::<usize>().expect("the library gives a sort")];
        Ok(Evaluated { number: kept::add(answer.car()), sort })
    }

    fn apply(
        &self,
        session: &mut Session,
        transformer: Evaluated,
        form: &Datum,
        call: &mut Invocation,
    ) -> Result<Datum, Raised> {
        let mut input = Input::new(session, call.input);
        let wrapped = input.wrap(form, 0)?;
        let (parts, definition) =
            (input.into_parts(), syntax::context_value(session, call.definition));
        let transformer = kept::get(transformer.number).expect("a transformer is kept for good");
        let answer = ask(session, call.span, &[transformer, wrapped, definition])?;
        Output::new(session, call, &parts).datum(answer.car())
    }

    fn recipe(&self, session: &mut Session, number: usize, span: Span) -> Result<Recipe, String> {
        let object = || kept::get(number).unwrap_or(Value::VOID);
        let answer =
            ask(session, span, &[object(), Value::FALSE]).map_err(|raised| raised.message)?;
        let mut call = session.invocation(span);
        let recipe = Output::new(session, &mut call, &[]).plain(answer.car()).ok();
        match recipe.as_ref().and_then(Datum::list) {
            Some([identity, maker, parts @ ..]) if let Some(identity) = identity.fixnum() => {
                Ok(Recipe {
                    identity: identity as usize,
                    maker: maker.clone(),
                    parts: parts.to_vec(),
                })
            }
            _ => Err(printer::brief(object())),
        }
    }
}

/// The answer to the request that has these `parts`, and which is made for the form at `span`.
fn ask(session: &mut Session, span: Span, parts: &[Value]) -> Result<Pair, Raised> {
    compiler::note_progress(session, span, true);
    let answer = lend(session, || coroutine::wait(syntax::vector(parts)));
    compiler::note_progress(session, span, false);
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
        object: (!session.is_compiling()).then(|| kept::add(object)),
    };
    if raised.is_violation && raised.culprit.is_none() {
        raised.message += &format!(" {}", printer::brief(shown));
    }
    Err(raised)
}
