//! Turns a form that the program gives to `eval` into the expander's data.
//!
//! What the expander quotes unchanged comes back as the very object that went in. For that, and for
//! reports, each part of a form is kept, and its span is made from its number.

use super::data::{Originals, atom, foreign, is_circular, simple};
use super::kept;
use super::syntax::{self, Output};
use crate::common::expander::evaluator::Invocation;
use crate::common::expander::{DEEPEST_EVALUATED, Expander};
use crate::common::syntax::datum::{Datum, Kind};
use crate::common::syntax::source::Span;
use crate::common::values::objects::{Pair, Vector};
use crate::common::values::{identity::IdentityMap, value::Value};

/// The spans of parts lie from here on, past any file's.
const FIRST_POSITION: u32 = 1 << 30;

#[derive(Default)]
pub struct Translator {
    /// The containers among the parts. One that is still being translated has no datum yet. This is
    /// good only until the heap is next collected.
    seen: IdentityMap<Option<Datum>>,
    pub originals: Originals,
    /// Whether a datum refers to a kept object.
    pub has_foreign: bool,
    /// For the syntax objects in the form.
    call: Option<Invocation>,
}

/// The part of a form that has this span.
pub fn part(span: Span) -> Option<Value> {
    kept::get(span.start.checked_sub(FIRST_POSITION)? as usize)
}

impl Translator {
    pub fn datum(&mut self, expander: &mut Expander, value: Value, depth: usize) -> Datum {
        let number = kept::add(value);
        let position = FIRST_POSITION + number as u32;
        let span = Span::new(position, position);
        if let Some(kind) = atom(value) {
            return Datum { span, kind };
        }
        match self.seen.insert(value, None) {
            Some(Some(shared)) => {
                self.seen.insert(value, Some(shared.clone()));
                return shared;
            }
            Some(None) => return self.foreign(value, span, true),
            None => {}
        }
        let datum = self.container(expander, value, span, depth);
        if self.call.is_none() {
            self.originals.add(&datum, number);
        }
        self.seen.insert(value, Some(datum.clone()));
        datum
    }

    fn container(
        &mut self, expander: &mut Expander, value: Value, span: Span, depth: usize,
    ) -> Datum {
        let is_too_deep = depth >= DEEPEST_EVALUATED / 2;
        let kind = if let Some(kind) = simple(value) {
            kind
        } else if let Some(vector) = value.to::<Vector>().filter(|_| !is_too_deep) {
            let items = vector.slots().iter().map(|it| self.datum(expander, it, depth + 1));
            Kind::Vector(items.collect())
        } else if syntax::fields(value).is_some() {
            self.has_foreign = true;
            let call = self.call.get_or_insert_with(|| expander.invocation(span));
            let datum = Output::new(expander, call, &[]).datum_at_once(value);
            return datum.unwrap_or_else(|_| foreign(value, span, true));
        } else if value.to::<Pair>().is_none() {
            return self.foreign(value, span, false);
        } else if is_too_deep || is_circular(value) {
            return self.foreign(value, span, true);
        } else {
            let (mut items, mut rest) = (Vec::new(), value);
            while let Some(pair) = rest.to::<Pair>() {
                items.push(self.datum(expander, pair.car(), depth + 1));
                rest = pair.cdr();
            }
            let tail = (rest != Value::NULL).then(|| self.datum(expander, rest, depth + 1));
            return Datum::dotted(span, items, tail);
        };
        Datum { span, kind }
    }

    fn foreign(&mut self, value: Value, span: Span, is_code: bool) -> Datum {
        self.has_foreign = true;
        foreign(value, span, is_code)
    }
}
