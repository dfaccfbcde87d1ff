//! Turns the program's data into the expander's, and back.
//!
//! A service never collects, so the program's objects stay where they are throughout. What the
//! expander quotes unchanged therefore comes back as the very object that went in.

use crate::identity::IdentityMap;
use crate::objects::{Bytes, Pair, Text, Vector};
use crate::shared::number::Number;
use crate::symbols::Symbol;
use crate::value::Value;
use schist::datum::{Datum, Foreign, Kind};
use schist::expander::session::DEEPEST_EVALUATED;
use schist::source::Span;
use std::collections::HashMap;
use std::rc::Rc;

/// Each part of a form gets a span of its own from here on, past any file's.
const FIRST_POSITION: u32 = 1 << 30;

pub struct Translator {
    /// The parts of the form, by their spans.
    parts: Vec<Value>,
    /// The containers among them. One that is still being translated has no datum yet.
    seen: IdentityMap<Option<Datum>>,
    /// The same the other way, by the address of what a datum holds.
    originals: HashMap<*const (), Value>,
    /// The foreign objects that earlier forms' macros may hold, newest first.
    kept: Value,
    kept_count: usize,
    /// This form's. Their numbers follow those of the kept ones.
    foreign: Vec<Value>,
}

impl Translator {
    pub fn new(kept: Value) -> Self {
        Self {
            parts: Vec::new(),
            seen: IdentityMap::default(),
            originals: HashMap::new(),
            kept,
            kept_count: kept.items().count(),
            foreign: Vec::new(),
        }
    }

    /// The list to keep from now on, if a macro may hold this form's foreign objects.
    pub fn kept_with_own(&self) -> Value {
        self.foreign
            .iter()
            .fold(self.kept, |rest, &object| Pair::new(object, rest).into())
    }

    pub fn part(&self, span: Span) -> Option<Value> {
        self.parts
            .get(span.start.checked_sub(FIRST_POSITION)? as usize)
            .copied()
    }

    pub fn datum(&mut self, value: Value, depth: usize) -> Datum {
        let position = FIRST_POSITION + self.parts.len() as u32;
        let span = Span::new(position, position);
        self.parts.push(value);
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
        let datum = self.container(value, span, depth);
        if let Some(address) = address(&datum) {
            self.originals.insert(address, value);
        }
        self.seen.insert(value, Some(datum.clone()));
        datum
    }

    fn container(&mut self, value: Value, span: Span, depth: usize) -> Datum {
        let kind = if let Some(text) = value.to::<Text>() {
            Kind::String(String::from(text).into())
        } else if let Some(bytes) = value.to::<Bytes>() {
            Kind::Bytevector(bytes.bytes().iter().map(|byte| byte.get()).collect())
        } else if let Some(vector) = value
            .to::<Vector>()
            .filter(|_| depth < DEEPEST_EVALUATED / 2)
        {
            Kind::Vector(
                vector
                    .slots()
                    .iter()
                    .map(|it| self.datum(it, depth + 1))
                    .collect(),
            )
        } else if value.to::<Pair>().is_none() {
            return self.foreign(value, span, false);
        } else if depth >= DEEPEST_EVALUATED / 2 || is_circular(value) {
            return self.foreign(value, span, true);
        } else {
            let (mut items, mut rest) = (Vec::new(), value);
            while let Some(pair) = rest.to::<Pair>() {
                items.push(self.datum(pair.car(), depth + 1));
                rest = pair.cdr();
            }
            let tail = (rest != Value::NULL).then(|| self.datum(rest, depth + 1));
            return Datum::dotted(span, items, tail);
        };
        Datum { span, kind }
    }

    fn foreign(&mut self, value: Value, span: Span, is_code: bool) -> Datum {
        let number = (self.kept_count + self.foreign.len()) as i64;
        self.foreign.push(value);
        Foreign { number, is_code }.to_datum(span)
    }

    /// The object that `(quote datum)` gives.
    pub fn value(&self, datum: &Datum) -> Value {
        self.labelled(datum, &[], &mut HashMap::new())
    }

    /// A container is made before its parts, which may refer to it by one of its `labels`.
    fn labelled(&self, datum: &Datum, labels: &[u32], known: &mut HashMap<u32, Value>) -> Value {
        if let Some(&original) = address(datum).and_then(|it| self.originals.get(&it)) {
            return original;
        }
        if let Some(Foreign { number, .. }) = Foreign::of(datum) {
            let object = match (number as usize).checked_sub(self.kept_count) {
                Some(own) => self.foreign.get(own).copied(),
                None => self.kept.items().nth(self.kept_count - 1 - number as usize),
            };
            return object.unwrap_or(Value::VOID);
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
            Kind::Number(Rc::new(
                schist::shared::number::Number::parse(&text, 10).ok()??,
            ))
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
fn is_circular(list: Value) -> bool {
    let pairs = || {
        std::iter::successors(list.to::<Pair>(), |pair| pair.cdr().to::<Pair>()).map(Value::from)
    };
    pairs()
        .zip(pairs().skip(1).step_by(2))
        .any(|(slow, fast)| slow == fast)
}
