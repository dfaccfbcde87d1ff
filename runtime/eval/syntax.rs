//! Turns a macro's use into syntax objects, and its transformer's output back.
//!
//! `lib/schist/syntax.sld` describes the objects. Each one made of the input has the number of its
//! part, so what the transformer passes on whole costs nothing to turn back.

use super::data::{self, foreign, simple};
use super::kept;
use super::sharing::{Sharing, Ties};
use crate::common::collections::HashMap;
use crate::common::expander::evaluator::{Context, Invocation, Raised};
use crate::common::expander::{Expander, Maker, Scope};
use crate::common::syntax::datum::{Datum, Kind};
use crate::common::syntax::source::Span;
use crate::common::syntax::symbol::Symbol as Name;
use crate::common::values::objects::{Pair, Record, Slots, Vector};
use crate::common::values::{identity::IdentityMap, symbols::Symbol, value::Value};
use crate::global::{Global, global};

/// The most data in one use of a macro, or in one output. Sharing can make either vast.
const MOST_DATA: usize = 20_000_000;
/// A span is one fixnum, whose low bits are its length.
const LENGTH_BITS: u32 = 28;

/// A constant, which never moves.
static DESCRIPTOR: Global<Value> = global(Value::FALSE);

pub fn initialize(descriptor: Vector) {
    DESCRIPTOR.set(descriptor.into());
}

/// The datum, span, context and part of a syntax object.
pub fn fields(value: Value) -> Option<Slots> {
    let record = value.to::<Record>()?;
    (record.descriptor() == DESCRIPTOR.get()).then(|| record.fields())
}

pub fn span_value(span: Span) -> Value {
    let length = span.end.saturating_sub(span.start).min((1 << LENGTH_BITS) - 1);
    Value::fixnum(i64::from(span.start) << LENGTH_BITS | i64::from(length))
}

pub fn span_of(value: Value) -> Option<Span> {
    let bits = value.as_fixnum()?;
    let start = (bits >> LENGTH_BITS) as u32;
    Some(Span::new(start, start + (bits & ((1 << LENGTH_BITS) - 1)) as u32))
}

pub fn context_value(expander: &Expander, context: Context) -> Value {
    let Context { mark, scope, call } = context;
    let maker = if call > 0 { call as i64 } else { expander.maker() as i64 };
    let numbers =
        [expander.colour(context) as i64, mark.into(), scope.unit as i64, scope.rib.into(), maker];
    Value::vector(&[&numbers.map(Value::fixnum)[..], &[kept::holder()]].concat())
}

/// The context that `value` stands for, or else the path of the library that it is of.
fn context_of(expander: &Expander, value: Value) -> Result<Context, &'static str> {
    let slots = value.to().map(Vector::slots).expect("the library makes contexts");
    let [mark, unit, rib, maker] =
        [1, 2, 3, 4].map(|index| slots.get(index).as_fixnum().unwrap_or(0));
    if maker <= 0 && maker != expander.maker() as i64 {
        return Err(slots.get(5).to().map_or("", Symbol::name));
    }
    let scope = Scope { unit: unit as usize, rib: rib as u32 };
    Ok(Context { mark: mark as u32, scope, call: maker.max(0) as usize })
}

/// The names that had local bindings where a compiled template was, by the library's table of those.
fn lost_names(context: Value) -> Vec<Name> {
    let slots =
        |value: Value| value.to().map(Vector::slots).expect("contexts and rows are vectors");
    let context = slots(context);
    let is_compiled = context.get(4) == Value::fixnum(Maker::Compiler as i64);
    let mut rows = kept::compiled_bindings().items().map(slots).filter(|_| is_compiled);
    let row = rows.find(|row| row.range(0..3).iter().eq(context.range(1..4).iter()));
    let entries = row.into_iter().flat_map(|row| row.get(3).items());
    entries
        .filter_map(|it| Some(Name::new(it.to::<Pair>()?.car().to::<Symbol>()?.name())))
        .collect()
}

/// The name and the context of each of `identifiers`.
pub fn resolve<const N: usize>(
    expander: &mut Expander, identifiers: [(Symbol, Value); N],
) -> [(Name, Context); N] {
    // All are read first, since loading a library may run transformers.
    let read =
        identifiers.map(|(name, context)| (Name::new(name.name()), context_of(expander, context)));
    read.map(|(name, context)| {
        let context = context.unwrap_or_else(|path| expander.context_of_library(path));
        (name, context)
    })
}

type Converted = Result<Datum, Raised>;

fn violation(message: &str) -> Raised {
    Raised { message: message.to_owned(), is_violation: true, ..Raised::default() }
}

pub struct Input<'a, 's> {
    expander: &'a Expander<'s>,
    context: Context,
    /// By their marks.
    contexts: HashMap<u32, Value>,
    /// The syntax objects of the data that have contents, by their addresses.
    wrapped: HashMap<*const (), Value>,
    constants: data::Made,
    pub parts: Vec<Datum>,
}

impl<'a, 's> Input<'a, 's> {
    pub fn new(expander: &'a Expander<'s>, context: Context) -> Self {
        let (contexts, wrapped, constants, parts) = Default::default();
        Self { expander, context, contexts, wrapped, constants, parts }
    }

    pub fn wrap(&mut self, datum: &Datum, depth: usize) -> Result<Value, Raised> {
        if let Some(&known) = datum.address().and_then(|address| self.wrapped.get(&address)) {
            return Ok(known);
        }
        let part = self.parts.len();
        if part > MOST_DATA || depth > self.expander.deepest() {
            return Err(violation("this use of a macro is too large, or nested too deeply"));
        }
        self.parts.push(datum.clone());
        let mut all = |items: &[Datum]| -> Result<Vec<Value>, Raised> {
            items.iter().map(|item| self.wrap(item, depth + 1)).collect()
        };
        let inner = match &datum.kind {
            Kind::List(list) => {
                let (items, tail) = (all(&list.items)?, all(list.tail.as_slice())?.pop());
                let pair = |rest, item| Pair::new(item, rest).into();
                items.into_iter().rfold(tail.unwrap_or(Value::NULL), pair)
            }
            Kind::Vector(items) => Value::vector(&all(items)?),
            Kind::Identifier(identifier) => Symbol::intern(identifier.name.as_str()).into(),
            Kind::Reference(label) if !self.constants.labelled.contains_key(label) => {
                return Err(violation("this use of a macro is circular, or has an unknown label"));
            }
            _ => data::value_among(datum, &mut self.constants),
        };
        let mark = datum.identifier().map_or(0, |identifier| identifier.mark);
        let make = || context_value(self.expander, Context { mark, ..self.context });
        let context = *self.contexts.entry(mark).or_insert_with(make);
        let fields = [inner, span_value(datum.span), context, part.into()];
        let descriptor = DESCRIPTOR.get().to().expect("the library has given it");
        let object = Record::new(descriptor, fields.into_iter()).into();
        self.wrapped.extend(datum.address().map(|address| (address, object)));
        Ok(object)
    }
}

pub struct Output<'a, 's> {
    expander: &'a mut Expander<'s>,
    call: &'a mut Invocation,
    parts: &'a [Datum],
    depth: usize,
    sharing: Sharing,
    /// Whether a `quote` is around the part that is being converted.
    is_quoted: bool,
    /// What stands for each object that has been given a label.
    labelled: IdentityMap<Kind>,
    /// The data of the other objects that are shared, each with the context around it.
    converted: IdentityMap<(Option<Context>, Datum)>,
    /// What the contexts of compiled templates stand for.
    compiled: IdentityMap<Context>,
    /// The libraries whose contexts have been needed, and are not yet loaded.
    missing: Vec<&'static str>,
}

impl<'a, 's> Output<'a, 's> {
    pub fn new(
        expander: &'a mut Expander<'s>, call: &'a mut Invocation, parts: &'a [Datum],
    ) -> Self {
        let (depth, sharing, is_quoted, labelled, converted, compiled, missing) =
            Default::default();
        Self {
            expander,
            call,
            parts,
            depth,
            sharing,
            is_quoted,
            labelled,
            converted,
            compiled,
            missing,
        }
    }

    /// The same for data, in which a symbol needs no context.
    pub fn plain(&mut self, value: Value) -> Converted {
        self.whole(value, Some(self.call.input))
    }

    /// It never waits, and so gives a library that is not loaded no context of its own.
    pub fn datum_at_once(&mut self, value: Value) -> Converted {
        self.whole(value, None)
    }

    pub fn datum(&mut self, value: Value) -> Converted {
        let datum = self.datum_at_once(value);
        if self.missing.is_empty() {
            return datum;
        }
        // Loading one may run transformers, and so move the output.
        let number = kept::add(value);
        for path in std::mem::take(&mut self.missing) {
            self.expander.context_of_library(path);
        }
        self.datum_at_once(kept::get(number).unwrap_or(Value::VOID))
    }

    fn whole(&mut self, value: Value, around: Option<Context>) -> Converted {
        let inside = |value| match fields(value) {
            Some(fields) if self.part(fields).is_some() => Some(Value::FALSE),
            fields => fields.map(|fields| fields.get(0)),
        };
        self.sharing = Sharing::of(value, self.expander.deepest(), &inside);
        (self.labelled, self.converted, self.compiled) = Default::default();
        self.convert(value, around, self.call.span)
    }

    /// The part of this call's input that a syntax object stands for, if any.
    fn part(&self, fields: Slots) -> Option<&'a Datum> {
        let part = self.parts.get(fields.get(3).to::<usize>()?)?;
        (context_of(self.expander, fields.get(2)).ok()?.call == self.call.input.call)
            .then_some(part)
    }

    /// In code a label would hide the shape of a form, so there only a cycle gets one.
    fn needs_label(&self, value: Value) -> bool {
        self.sharing.ties(value) >= if self.is_quoted { Ties::Shared } else { Ties::Circular }
    }

    /// `around` is the context of the innermost syntax object around `value`.
    fn convert(&mut self, value: Value, around: Option<Context>, span: Span) -> Converted {
        self.call.size += 1;
        if self.call.size > MOST_DATA || self.depth > self.expander.deepest() {
            let message = "what this macro gives is too large, or nested too deeply";
            return Err(violation(message));
        }
        if let Some(fields) = fields(value) {
            return self.unwrap(fields);
        }
        if let Some(symbol) = value.to::<Symbol>() {
            let name = Name::new(symbol.name());
            let Some(context) = around else {
                let message = format!(
                    "what this macro gives has the bare symbol `{name}`, where it needs an identifier such as #'{name}"
                );
                return Err(violation(&message));
            };
            let kind = Kind::Identifier(self.expander.output_name((name, context), self.call));
            return Ok(Datum { span, kind });
        }
        self.depth += 1;
        let datum = match self.sharing.ties(value) {
            Ties::None => self.contents(value, around, span),
            _ if self.needs_label(value) => self.with_label(value, around, span),
            _ => self.shared(value, around, span),
        };
        self.depth -= 1;
        datum
    }

    /// `common/expander/forms/labels.rs` says how labels are used.
    fn with_label(&mut self, value: Value, around: Option<Context>, span: Span) -> Converted {
        if !self.labelled.contains_key(&value) {
            let label = self.expander.fresh_label();
            self.labelled.insert(value, Kind::Reference(label));
            let inner = self.contents(value, around, span)?;
            self.labelled.insert(value, Kind::Labelled(label, inner.into()));
        }
        Ok(Datum { span, kind: self.labelled[&value].clone() })
    }

    fn shared(&mut self, value: Value, around: Option<Context>, span: Span) -> Converted {
        if let Some((_, known)) = self.converted.get(&value).filter(|known| known.0 == around) {
            return Ok(known.clone());
        }
        let datum = self.contents(value, around, span)?;
        self.converted.insert(value, (around, datum.clone()));
        Ok(datum)
    }

    /// For the `context` of a template that another expander has put in the library at `path`.
    fn compiled_context(&mut self, context: Value, path: &'static str) -> Context {
        let Some(top) = self.expander.context_if_loaded(path) else {
            self.missing.push(path);
            return self.call.definition;
        };
        *self.compiled.entry(context).or_insert_with(|| match &lost_names(context)[..] {
            [] => top,
            names => self.expander.context_losing(top, names),
        })
    }

    fn unwrap(&mut self, fields: Slots) -> Converted {
        if let Some(part) = self.part(fields) {
            return Ok(part.clone());
        }
        let context = context_of(self.expander, fields.get(2))
            .unwrap_or_else(|path| self.compiled_context(fields.get(2), path));
        // A context that this expander has made under `eval` ends with the holder of its region.
        if let Some(last) = fields.get(2).to().and_then(|it: Vector| it.slots().iter().last())
            && last.to::<Vector>().is_some()
        {
            kept::need(last);
        }
        let span = span_of(fields.get(1)).unwrap_or(self.call.span);
        self.convert(fields.get(0), Some(context), span)
    }

    fn contents(&mut self, value: Value, context: Option<Context>, span: Span) -> Converted {
        if let Some(kind) = simple(value) {
            return Ok(Datum { span, kind });
        }
        if let Some(vector) = value.to::<Vector>() {
            let items = vector.slots().iter().map(|item| self.convert(item, context, span));
            return Ok(Datum { span, kind: Kind::Vector(items.collect::<Result<_, _>>()?) });
        }
        if value.to::<Pair>().is_none() {
            return Ok(foreign(value, span, false));
        }
        let (mut items, mut rest, was_quoted) = (Vec::<Datum>::new(), value, self.is_quoted);
        while let Some(pair) =
            rest.to::<Pair>().filter(|_| items.is_empty() || !self.needs_label(rest))
        {
            self.is_quoted |= matches!(&items[..], [keyword] if keyword.name() == Some("quote"));
            items.push(self.convert(pair.car(), context, span)?);
            (rest, self.is_quoted) = (pair.cdr(), was_quoted);
        }
        let tail = (rest != Value::NULL).then(|| self.convert(rest, context, span));
        Ok(Datum::dotted(span, items, tail.transpose()?))
    }
}
