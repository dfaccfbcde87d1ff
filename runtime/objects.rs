//! Typed handles on heap objects. All access to their memory goes through [`cells`].
//!
//! A handle, or a slice from one, is good until the service that holds it returns.

use crate::convert::FromValue;
use crate::heap;
use crate::shared::layout::{self, Kind, PAYLOAD_SHIFT};
use crate::shared::tables::{ProcedureHeader, Type};
use crate::value::Value;
use std::cell::Cell;

const WORD: usize = layout::WORD as usize;

/// `count` cells of `object`, from its word number `first`.
fn cells<T>(object: Value, first: usize, count: usize) -> &'static [Cell<T>] {
    // SAFETY: each caller below has checked the tag and takes the count from the object's layout.
    // Nothing moves until the service returns, and cells allow aliased writes.
    unsafe {
        std::slice::from_raw_parts((object.address() + first * WORD) as *const Cell<T>, count)
    }
}

fn first_word(object: Value) -> i64 {
    cells::<i64>(object, 0, 1)[0].get()
}

/// A new object with the given first word, and `payload_bytes` that the caller must fill.
#[inline(always)]
fn allocate(tag: i64, first: i64, payload_bytes: usize) -> Value {
    let address = heap::allocate(payload_bytes.saturating_add(2 * WORD - 1) & !(WORD - 1));
    // SAFETY: the memory is new, and gets its layout here and in the caller.
    let object = unsafe { Value::from_word(address as i64 | tag) };
    cells::<i64>(object, 0, 1)[0].set(first);
    object
}

/// The value-holding words of an object. Every store goes through the write barrier.
#[derive(Clone, Copy)]
pub struct Slots(&'static [Cell<Value>]);

impl Slots {
    pub fn len(self) -> usize {
        self.0.len()
    }

    pub fn is_empty(self) -> bool {
        self.0.is_empty()
    }

    pub fn get(self, index: usize) -> Value {
        self.0[index].get()
    }

    pub fn set(self, index: usize, value: Value) {
        self.0[index].set(value);
        heap::note_store(&self.0[index]);
    }

    pub fn iter(self) -> impl DoubleEndedIterator<Item = Value> + ExactSizeIterator {
        self.0.iter().map(Cell::get)
    }

    pub fn range(self, range: std::ops::Range<usize>) -> Self {
        Self(&self.0[range])
    }

    pub fn split_first(self) -> Option<(Value, Self)> {
        self.0
            .split_first()
            .map(|(first, others)| (first.get(), Self(others)))
    }

    pub fn fill(self, value: Value) {
        self.0.iter().for_each(|slot| slot.set(value));
        if heap::is_young(value) {
            heap::note_stores(self.0);
        }
    }

    /// Copies slots of the same number, which may overlap these.
    pub fn copy_from(self, source: Self) {
        copy_cells(source.0, self.0);
        heap::note_stores(self.0);
    }
}

/// Copies between slices of one length, which may overlap.
pub fn copy_cells<T: Copy>(source: &[Cell<T>], target: &[Cell<T>]) {
    assert_eq!(source.len(), target.len());
    // SAFETY: the lengths agree, and cells may be written through a shared reference.
    unsafe { std::ptr::copy(source.as_ptr(), target.as_ptr().cast_mut(), source.len()) }
}

/// Declares a handle on the values that pass a test.
macro_rules! handle {
    ($(#[$doc:meta])* $name:ident, $expected:expr, $test:expr) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub struct $name(Value);

        impl FromValue for $name {
            const EXPECTED: &'static str = $expected;

            fn from_value(value: Value) -> Option<Self> {
                let test: fn(Value) -> bool = $test;
                test(value).then_some(Self(value))
            }
        }

        impl From<$name> for Value {
            fn from(handle: $name) -> Value {
                handle.0
            }
        }
    };
}

handle!(Pair, Type::Pair.phrase(), |value| value.tag()
    == layout::PAIR_TAG);
handle!(Vector, Type::Vector.phrase(), |value| value.tag()
    == layout::VECTOR_TAG);
handle!(Procedure, Type::Procedure.phrase(), |value| value.tag()
    == layout::PROCEDURE_TAG);
handle!(Record, Type::Record.phrase(), |value| value.tag()
    == layout::RECORD_TAG);
handle!(
    /// Anything with a header.
    Object, "an object", |value| value.tag() == layout::OBJECT_TAG
);
handle!(
    /// A Scheme string.
    Text, Type::String.phrase(), |value| Object::of_kind(value, Kind::String).is_some()
);
handle!(
    /// A bytevector.
    Bytes, Type::Bytevector.phrase(), |value| Object::of_kind(value, Kind::Bytevector).is_some()
);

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
        let vector = Self(allocate(
            layout::VECTOR_TAG,
            Value::from(length).word(),
            length.saturating_mul(WORD),
        ));
        vector.slots().fill(fill);
        vector
    }

    /// A new vector of `parts`, one after another.
    pub fn join(parts: &[Slots]) -> Self {
        let length: usize = parts.iter().map(|part| part.len()).sum();
        let vector = Self(allocate(
            layout::VECTOR_TAG,
            Value::from(length).word(),
            length * WORD,
        ));
        let mut start = 0;
        for &part in parts {
            vector
                .slots()
                .range(start..start + part.len())
                .copy_from(part);
            start += part.len();
        }
        vector
    }

    pub fn slots(self) -> Slots {
        Slots(cells(
            self.0,
            1,
            (first_word(self.0) >> layout::TAG_BITS) as usize,
        ))
    }
}

impl Procedure {
    /// A closure with one free variable.
    ///
    /// # Safety
    /// `code` must be a procedure's entry, after a header that says so.
    pub unsafe fn new(code: usize, free: Value) -> Self {
        let closure = allocate(layout::PROCEDURE_TAG, code as i64, WORD);
        cells(closure, 1, 1)[0].set(free);
        Self(closure)
    }

    pub fn header(self) -> &'static ProcedureHeader {
        // SAFETY: a header lies before every entry that a closure can hold.
        unsafe { &*(first_word(self.0) as *const ProcedureHeader).sub(1) }
    }

    pub fn free_variables(self) -> Slots {
        Slots(cells(
            self.0,
            1,
            self.header().closure_bytes as usize / WORD - 1,
        ))
    }
}

impl Record {
    fn record_type(self) -> Slots {
        Vector(cells(self.0, 0, 1)[0].get()).slots()
    }

    /// A symbol.
    pub fn type_name(self) -> Value {
        self.record_type().get(layout::RECORD_TYPE_NAME)
    }

    pub fn fields(self) -> Slots {
        Slots(cells(
            self.0,
            1,
            self.record_type().get(layout::RECORD_TYPE_SIZE).word() as usize / WORD,
        ))
    }

    pub fn printed_fields(self) -> Slots {
        let is_opaque = self.record_type().len() > layout::RECORD_TYPE_OPAQUE;
        if is_opaque {
            self.fields().range(0..0)
        } else {
            self.fields()
        }
    }
}

impl Object {
    /// A raw object whose payload the caller must fill.
    fn raw(kind: Kind, bytes: usize) -> Self {
        assert!(Kind::is_raw(kind as i64));
        Self(allocate(layout::OBJECT_TAG, kind.header(bytes), bytes))
    }

    /// A raw object that holds `words`.
    pub fn with_words(kind: Kind, words: &[u64]) -> Self {
        let object = Self::raw(kind, size_of_val(words));
        object
            .payload()
            .iter()
            .zip(words)
            .for_each(|(cell, &word)| cell.set(word));
        object
    }

    /// An object that holds values.
    #[inline(always)]
    pub fn with_fields<const N: usize>(kind: Kind, fields: &[Value; N]) -> Self {
        let bytes = size_of_val(fields);
        assert!(
            bytes < heap::LARGE_OBJECT_BYTES,
            "only a young object can be filled with no barrier"
        );
        let object = Self(allocate(layout::OBJECT_TAG, kind.header(bytes), bytes));
        cells(object.0, 1, 1)[0].set(*fields);
        object
    }

    pub fn of_kind(value: Value, kind: Kind) -> Option<Self> {
        value.to::<Self>().filter(|object| object.is(kind))
    }

    pub fn is(self, kind: Kind) -> bool {
        first_word(self.0) as u8 == kind as u8
    }

    fn payload<T>(self) -> &'static [Cell<T>] {
        cells(
            self.0,
            1,
            (first_word(self.0) >> PAYLOAD_SHIFT) as usize / size_of::<T>(),
        )
    }

    /// The payload of an object made by [`Object::with_words`].
    pub fn words(self) -> &'static [u64] {
        let cells = self.payload::<u64>();
        // SAFETY: a cell has the layout of its contents, and numbers never change once made.
        unsafe { std::slice::from_raw_parts(cells.as_ptr().cast(), cells.len()) }
    }

    /// The payload of an object made by [`Object::with_fields`].
    pub fn fields(self) -> Slots {
        assert!(!Kind::is_raw(first_word(self.0)));
        Slots(self.payload())
    }

    /// Some of [`Object::fields`], without a look at the header.
    ///
    /// # Safety
    /// The object must have at least `count` fields.
    pub unsafe fn first_fields(self, count: usize) -> Slots {
        Slots(cells(self.0, 1, count))
    }
}

impl Text {
    pub fn new(length: usize, fill: char) -> Self {
        let text = Self(Object::raw(Kind::String, length.saturating_mul(size_of::<char>())).0);
        text.chars().iter().for_each(|cell| cell.set(fill));
        text
    }

    /// A new string of `parts`, one after another.
    pub fn join(parts: &[&[Cell<char>]]) -> Self {
        Self(join(Kind::String, parts))
    }

    /// Decodes `bytes`, with U+FFFD for whatever is not UTF-8.
    #[inline]
    pub fn from_utf8(bytes: &[u8]) -> Self {
        if !bytes.is_ascii() {
            return String::from_utf8_lossy(bytes).as_ref().into();
        }
        let text = Self(Object::raw(Kind::String, bytes.len() * size_of::<char>()).0);
        text.chars()
            .iter()
            .zip(bytes)
            .for_each(|(cell, &byte)| cell.set(byte.into()));
        text
    }

    /// [`Text::from_utf8`], for bytes in the heap.
    pub fn decoding(bytes: &[Cell<u8>]) -> Self {
        // SAFETY: a cell has the layout of its contents, and decoding writes only to a new string.
        Self::from_utf8(unsafe { std::slice::from_raw_parts(bytes.as_ptr().cast(), bytes.len()) })
    }

    pub fn chars(self) -> &'static [Cell<char>] {
        Object(self.0).payload()
    }
}

impl From<&str> for Text {
    fn from(string: &str) -> Self {
        let text = Self::new(string.chars().count(), '\0');
        text.chars()
            .iter()
            .zip(string.chars())
            .for_each(|(cell, character)| cell.set(character));
        text
    }
}

impl From<Text> for String {
    fn from(text: Text) -> Self {
        text.chars().iter().map(Cell::get).collect()
    }
}

impl From<String> for Value {
    fn from(string: String) -> Self {
        Text::from(string.as_str()).into()
    }
}

impl Bytes {
    pub fn new(length: usize, fill: u8) -> Self {
        let bytes = Self(Object::raw(Kind::Bytevector, length).0);
        bytes.bytes().iter().for_each(|cell| cell.set(fill));
        bytes
    }

    /// A new bytevector of `parts`, one after another.
    pub fn join(parts: &[&[Cell<u8>]]) -> Self {
        Self(join(Kind::Bytevector, parts))
    }

    /// A new bytevector of `characters` in UTF-8.
    pub fn encoding(characters: &[Cell<char>]) -> Self {
        let characters = characters.iter().map(Cell::get);
        if characters.clone().map(char::len_utf8).sum::<usize>() > characters.len() {
            return characters.collect::<String>().as_bytes().into();
        }
        let bytes = Self(Object::raw(Kind::Bytevector, characters.len()).0);
        bytes
            .bytes()
            .iter()
            .zip(characters)
            .for_each(|(cell, ascii)| cell.set(ascii as u8));
        bytes
    }

    pub fn bytes(self) -> &'static [Cell<u8>] {
        Object(self.0).payload()
    }
}

impl From<&[u8]> for Bytes {
    fn from(slice: &[u8]) -> Self {
        let bytes = Self(Object::raw(Kind::Bytevector, slice.len()).0);
        bytes
            .bytes()
            .iter()
            .zip(slice)
            .for_each(|(cell, &byte)| cell.set(byte));
        bytes
    }
}

fn join<T: Copy + 'static>(kind: Kind, parts: &[&[Cell<T>]]) -> Value {
    let object = Object::raw(kind, parts.iter().map(|part| size_of_val(*part)).sum());
    let mut rest = object.payload::<T>();
    for part in parts {
        copy_cells(part, &rest[..part.len()]);
        rest = &rest[part.len()..];
    }
    object.0
}
