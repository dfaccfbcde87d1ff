//! The objects that have a tag of their own: pairs, vectors, procedures and records.

use super::memory::{Slots, WORD, allocate, cells, first_word, handle};
use crate::common::layout;
use crate::common::tables::Type;
use crate::common::values::symbols::Symbol;
use crate::common::values::value::Value;

handle!(Pair, Type::Pair.phrase(), |value| value.tag() == layout::PAIR_TAG);
handle!(Vector, Type::Vector.phrase(), |value| value.tag() == layout::VECTOR_TAG);
handle!(Procedure, Type::Procedure.phrase(), |value| value.tag() == layout::PROCEDURE_TAG);
handle!(Record, Type::Record.phrase(), |value| value.tag() == layout::RECORD_TAG);

impl Value {
    pub fn list(items: impl DoubleEndedIterator<Item = Self>) -> Self {
        items.rfold(Self::NULL, |rest, item| Pair::new(item, rest).into())
    }

    pub fn vector(items: &[Self]) -> Self {
        let vector = Vector::new(items.len(), Self::FALSE);
        for (index, &item) in items.iter().enumerate() {
            vector.slots().set(index, item);
        }
        vector.into()
    }

    /// The cars along a chain of pairs. It does not end if the chain is a cycle.
    pub fn items(self) -> impl Iterator<Item = Self> {
        std::iter::successors(self.to::<Pair>(), |pair| pair.cdr().to()).map(Pair::car)
    }
}

impl Pair {
    pub fn new(car: Value, cdr: Value) -> Self {
        let pair = allocate(layout::PAIR_TAG, car.word(), WORD);
        cells(pair, 1, 1)[0].set(cdr);
        Self(pair)
    }

    /// The car, then the cdr.
    pub fn slots(self) -> Slots {
        Slots(cells(self.0, 0, 2))
    }

    pub fn car(self) -> Value {
        self.slots().get(0)
    }

    pub fn cdr(self) -> Value {
        self.slots().get(1)
    }
}

impl Vector {
    pub fn new(length: usize, fill: Value) -> Self {
        let bytes = length.saturating_mul(WORD);
        let vector = Self(allocate(layout::VECTOR_TAG, Value::from(length).word(), bytes));
        vector.slots().fill(fill);
        vector
    }

    /// A new vector of `parts`, one after another.
    pub fn join(parts: &[Slots]) -> Self {
        let length: usize = parts.iter().map(|part| part.len()).sum();
        let vector = Self(allocate(layout::VECTOR_TAG, Value::from(length).word(), length * WORD));
        let mut start = 0;
        for &part in parts {
            vector.slots().range(start..start + part.len()).copy_from(part);
            start += part.len();
        }
        vector
    }

    pub fn slots(self) -> Slots {
        Slots(cells(self.0, 1, (first_word(self.0) >> layout::TAG_BITS) as usize))
    }
}

impl Record {
    pub fn new(record_type: Vector, fields: impl Iterator<Item = Value>) -> Self {
        let fields = Vec::from_iter(fields);
        Self::counted(record_type, fields.len(), fields.into_iter())
    }

    /// The same, when the number of `fields` is known to be `count`.
    pub fn counted(record_type: Vector, count: usize, fields: impl Iterator<Item = Value>) -> Self {
        let record = allocate(layout::RECORD_TAG, record_type.0.word(), count * WORD);
        for (cell, field) in cells(record, 1, count).iter().zip(fields) {
            cell.set(field);
        }
        Self(record)
    }

    pub fn descriptor(self) -> Value {
        cells(self.0, 0, 1)[0].get()
    }

    fn record_type(self) -> Slots {
        Vector(self.descriptor()).slots()
    }

    /// A symbol.
    pub fn type_name(self) -> Value {
        self.record_type().get(layout::RECORD_TYPE_NAME)
    }

    pub fn fields(self) -> Slots {
        let count = self.record_type().get(layout::RECORD_TYPE_SIZE).word() as usize / WORD;
        Slots(cells(self.0, 1, count))
    }

    pub fn is_opaque(self) -> bool {
        optional_slot(self.record_type(), layout::RECORD_TYPE_OPAQUE) != Value::FALSE
    }

    /// Whether its type is the one called `name` in `lib/`. No other has a symbol as its opacity.
    pub fn is_of_library_type(self, name: &str) -> bool {
        optional_slot(self.record_type(), layout::RECORD_TYPE_OPAQUE).to::<Symbol>().is_some()
            && self.type_name().to().map(Symbol::name) == Some(name)
    }

    pub fn is_box(self) -> bool {
        self.is_of_library_type("box")
    }

    pub fn printed_fields(self) -> Slots {
        if self.is_opaque() && !self.is_box() { self.fields().range(0..0) } else { self.fields() }
    }

    /// The uid or `#f` of its type, and then of each ancestor.
    pub fn type_uids(self) -> impl Iterator<Item = Value> {
        let parent =
            |child| optional_slot(child, layout::RECORD_TYPE_PARENT).to().map(Vector::slots);
        let line = std::iter::successors(Some(self.record_type()), move |&child| parent(child));
        line.map(|record_type| optional_slot(record_type, layout::RECORD_TYPE_UID))
    }
}

/// A slot that a short record type leaves out is `#f`.
fn optional_slot(record_type: Slots, index: usize) -> Value {
    if index < record_type.len() { record_type.get(index) } else { Value::FALSE }
}
