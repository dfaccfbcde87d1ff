//! Turns the program's data into the expander's, and back.
//!
//! What the expander quotes unchanged comes back as the very object that went in. For that, and for
//! reports, each part of a form is kept, and its span is made from its number.

use super::kept;
use super::syntax::{self, Output};
use crate::common::expander::evaluator::Invocation;
use crate::common::expander::session::{DEEPEST_EVALUATED, Session};
use crate::common::syntax::datum::{Datum, Foreign, Kind};
use crate::common::syntax::number::Number;
use crate::common::syntax::source::Span;
use crate::identity::IdentityMap;
use crate::objects::{Bytes, Pair, Text, Vector};
use crate::symbols::Symbol;
use crate::value::Value;
use std::collections::HashMap;
use std::rc::Rc;

/// The spans of parts lie from here on, past any file's.
const FIRST_POSITION: u32 = 1 << 30;

pub struct Translator {
    /// The containers among the parts. One that is still being translated has no datum yet. This is
    /// good only until the heap is next collected.
    seen: IdentityMap<Option<Datum>>,
    /// The number of each, by the address of what its datum holds.
    originals: HashMap<*const (), usize>,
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
    pub fn new() -> Self {
        Self {
            seen: IdentityMap::default(),
            originals: HashMap::new(),
            has_foreign: false,
            call: None,
        }
    }

    pub fn datum(&mut self, session: &mut Session, value: Value, depth: usize) -> Datum {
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
        let datum = self.container(session, value, span, depth);
        if let Some(address) = address(&datum).filter(|_| self.call.is_none()) {
            self.originals.insert(address, number);
        }
        self.seen.insert(value, Some(datum.clone()));
        datum
    }

    fn container(
        &mut self,
        session: &mut Session,
        value: Value,
        span: Span,
        depth: usize,
    ) -> Datum {
        let kind = if let Some(kind) = simple(value) {
            kind
        } else if let Some(vector) = value.to::<Vector>().filter(|_| depth < DEEPEST_EVALUATED / 2)
        {
            Kind::Vector(
                vector.slots().iter().map(|it| self.datum(session, it, depth + 1)).collect(),
            )
        } else if syntax::fields(value).is_some() {
            self.has_foreign = true;
            let call = self.call.get_or_insert_with(|| session.invocation(span));
            let datum = Output::new(session, call, &[]).datum_at_once(value);
            return datum.unwrap_or_else(|_| foreign(value, span, true));
        } else if value.to::<Pair>().is_none() {
            return self.foreign(value, span, false);
        } else if depth >= DEEPEST_EVALUATED / 2 || is_circular(value) {
            return self.foreign(value, span, true);
        } else {
            let (mut items, mut rest) = (Vec::new(), value);
            while let Some(pair) = rest.to::<Pair>() {
                items.push(self.datum(session, pair.car(), depth + 1));
                rest = pair.cdr();
            }
            let tail = (rest != Value::NULL).then(|| self.datum(session, rest, depth + 1));
            return Datum::dotted(span, items, tail);
        };
        Datum { span, kind }
    }

    fn foreign(&mut self, value: Value, span: Span, is_code: bool) -> Datum {
        self.has_foreign = true;
        foreign(value, span, is_code)
    }

    /// The object that `(quote datum)` gives.
    pub fn value(&self, datum: &Datum) -> Value {
        self.labelled(datum, &[], &mut HashMap::new())
    }

    /// A container is made before its parts, which may refer to it by one of its `labels`.
    fn labelled(&self, datum: &Datum, labels: &[u32], known: &mut HashMap<u32, Value>) -> Value {
        if let Some(&original) = address(datum).and_then(|it| self.originals.get(&it)) {
            return kept::get(original).unwrap_or(Value::VOID);
        }
        match Foreign::of(datum).map(|foreign| foreign.number) {
            Some(Foreign::EOF) => return Value::EOF,
            Some(number) => {
                return usize::try_from(number).ok().and_then(kept::get).unwrap_or(Value::VOID);
            }
            None => {}
        }
        let value = match &datum.kind {
            Kind::Boolean(truth) => (*truth).into(),
            Kind::Fixnum(number) => Value::fixnum(*number),
            Kind::Number(number) => Number::parse(&number.to_string(), 10)
                .ok()
                .flatten()
                .map_or(Value::FALSE, Value::from),
            Kind::Char(character) => (*character).into(),
            Kind::String(text) => Text::from(&**text).into(),
            Kind::Bytevector(bytes) => Bytes::from(&**bytes).into(),
            Kind::Identifier(identifier) => Symbol::intern(identifier.name.as_str()).into(),
            Kind::List(list) => Value::list(list.items.iter().map(|_| Value::NULL)),
            Kind::Vector(items) => Vector::new(items.len(), Value::NULL).into(),
            Kind::Labelled(label, inner) => {
                return self.labelled(inner, &[labels, &[*label]].concat(), known);
            }
            Kind::Reference(label) => known.get(label).copied().unwrap_or(Value::VOID),
        };
        known.extend(labels.iter().map(|&label| (label, value)));
        match &datum.kind {
            Kind::Vector(items) if let Some(vector) = value.to::<Vector>() => {
                for (index, item) in items.iter().enumerate() {
                    vector.slots().set(index, self.labelled(item, &[], known));
                }
            }
            Kind::List(list) => {
                let pairs = std::iter::successors(value.to::<Pair>(), |pair| pair.cdr().to());
                let pairs: Vec<Pair> = pairs.collect();
                for (pair, item) in pairs.iter().zip(&list.items) {
                    pair.slots().set(0, self.labelled(item, &[], known));
                }
                if let (Some(last), Some(tail)) = (pairs.last(), &list.tail) {
                    last.slots().set(1, self.labelled(tail, &[], known));
                }
            }
            _ => {}
        }
        value
    }
}

/// A datum that stands for `value`, which is kept.
pub fn foreign(value: Value, span: Span, is_code: bool) -> Datum {
    let number = match value {
        Value::VOID => Foreign::VOID,
        Value::EOF => Foreign::EOF,
        _ => kept::add(value) as i64,
    };
    Foreign { number, is_code }.to_datum(span)
}

/// `value`, if it has a written form and holds no other values.
pub fn simple(value: Value) -> Option<Kind> {
    if let Some(text) = value.to::<Text>() {
        return Some(Kind::String(String::from(text).into()));
    }
    let bytes = value.to::<Bytes>().map(|it| it.bytes().iter().map(|byte| byte.get()).collect());
    bytes.map(Kind::Bytevector).or_else(|| atom(value))
}

fn atom(value: Value) -> Option<Kind> {
    Some(match value {
        Value::TRUE | Value::FALSE => Kind::Boolean(value == Value::TRUE),
        Value::NULL => Datum::proper(Span::NONE, Vec::new()).kind,
        _ if let Some(number) = value.as_fixnum() => Kind::Fixnum(number),
        _ if let Some(character) = value.to() => Kind::Char(character),
        _ if let Some(symbol) = value.to::<Symbol>() => Datum::word(symbol.name()).kind,
        // The expander has its own copy of the type.
        _ => {
            let text = value.to::<Number>()?.to_string();
            Kind::Number(Rc::new(crate::common::syntax::number::Number::parse(&text, 10).ok()??))
        }
    })
}

fn address(datum: &Datum) -> Option<*const ()> {
    Some(match &datum.kind {
        Kind::List(list) => Rc::as_ptr(list).cast(),
        Kind::Vector(items) => Rc::as_ptr(items).cast(),
        Kind::String(text) => Rc::as_ptr(text).cast(),
        Kind::Bytevector(bytes) => Rc::as_ptr(bytes).cast(),
        _ => return None,
    })
}

/// Whether the cdrs of `list` go round for ever.
pub fn is_circular(list: Value) -> bool {
    let pairs = || {
        std::iter::successors(list.to::<Pair>(), |pair| pair.cdr().to::<Pair>()).map(Value::from)
    };
    pairs().zip(pairs().skip(1).step_by(2)).any(|(slow, fast)| slow == fast)
}
