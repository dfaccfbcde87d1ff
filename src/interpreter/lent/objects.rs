//! Stands in for the runtime's heap, for the length of one service.

use super::convert::FromValue;
use super::value::Value;
use crate::common::layout::{self, Kind, OBJECT_TAG, TAG_BITS};
use crate::common::tables::Type;
use std::cell::{Cell, RefCell};
use std::rc::Rc;

pub enum Contents {
    Words(Kind, Box<[u64]>),
    Fields(Kind, Fields),
    Characters(Box<[Cell<char>]>),
    /// An object of no interest to these services, as the interpreter knows it.
    Foreign(i64),
}

thread_local! {
    static HEAP: RefCell<Vec<Rc<Contents>>> = const { RefCell::new(Vec::new()) };
}

/// Does `work`, and then frees the objects that it has made.
///
/// # Safety
/// No reference into an object may outlast `work`, and `work` must not come here again.
pub unsafe fn with_heap<T>(work: impl FnOnce() -> T) -> T {
    let result = work();
    HEAP.with_borrow_mut(Vec::clear);
    result
}

/// Any word, as a value.
pub fn value(word: i64) -> Value {
    // SAFETY: nothing here follows a pointer. An object is a position, which is checked.
    unsafe { Value::from_word(word) }
}

#[derive(Clone, Copy)]
pub struct Object(usize);

#[derive(Clone, Copy)]
pub struct Fields(pub [Value; 2]);

impl Fields {
    pub fn get(self, index: usize) -> Value {
        self.0[index]
    }
}

impl Object {
    pub fn new(contents: Contents) -> Self {
        HEAP.with_borrow_mut(|heap| {
            heap.push(Rc::new(contents));
            Self(heap.len() - 1)
        })
    }

    pub fn contents(self) -> &'static Contents {
        // SAFETY: the contents do not move, and stay until `with_heap` ends.
        HEAP.with_borrow(|heap| unsafe { &*std::ptr::from_ref(&*heap[self.0]) })
    }

    pub fn with_words(kind: Kind, words: &[u64]) -> Self {
        Self::new(Contents::Words(kind, words.into()))
    }

    pub fn with_fields(kind: Kind, fields: &[Value; 2]) -> Self {
        Self::new(Contents::Fields(kind, Fields(*fields)))
    }

    pub fn of_kind(value: Value, kind: Kind) -> Option<Self> {
        value.to::<Self>().filter(|object| object.is(kind))
    }

    pub fn is(self, kind: Kind) -> bool {
        matches!(self.contents(), Contents::Words(own, _) | Contents::Fields(own, _) if *own == kind)
    }

    pub fn words(self) -> &'static [u64] {
        match self.contents() {
            Contents::Words(_, words) => words,
            _ => unreachable!("its kind has been checked"),
        }
    }

    pub fn fields(self) -> Fields {
        match self.contents() {
            Contents::Fields(_, fields) => *fields,
            _ => unreachable!("its kind has been checked"),
        }
    }
}

impl FromValue for Object {
    const EXPECTED: &'static str = "an object";

    fn from_value(value: Value) -> Option<Self> {
        (value.tag() == OBJECT_TAG).then_some(Self((value.word() >> TAG_BITS) as usize))
    }
}

impl From<Object> for Value {
    fn from(object: Object) -> Self {
        value((object.0 as i64) << TAG_BITS | OBJECT_TAG)
    }
}

#[derive(Clone, Copy)]
pub struct Text(Object);

impl Text {
    pub fn of(characters: impl Iterator<Item = char>) -> Self {
        Self(Object::new(Contents::Characters(characters.map(Cell::new).collect())))
    }

    pub fn from_ascii(bytes: &[u8]) -> Self {
        Self::of(bytes.iter().map(|&byte| byte.into()))
    }

    pub fn chars(self) -> &'static [Cell<char>] {
        match self.0.contents() {
            Contents::Characters(characters) => characters,
            _ => unreachable!("its kind has been checked"),
        }
    }
}

impl FromValue for Text {
    const EXPECTED: &'static str = Type::String.phrase();

    fn from_value(value: Value) -> Option<Self> {
        let is_text = |object: &Object| matches!(object.contents(), Contents::Characters(_));
        value.to().filter(is_text).map(Self)
    }
}

impl From<Text> for Value {
    fn from(text: Text) -> Self {
        text.0.into()
    }
}

impl From<Text> for String {
    fn from(text: Text) -> Self {
        text.chars().iter().map(Cell::get).collect()
    }
}

impl Value {
    pub fn as_flonum(self) -> Option<f64> {
        if self.tag() == layout::FLONUM_TAG {
            return Some(layout::self_untag(self.word()));
        }
        Object::of_kind(self, Kind::Flonum).map(|boxed| f64::from_bits(boxed.words()[0]))
    }
}

impl From<f64> for Value {
    fn from(number: f64) -> Self {
        let boxed = || Object::with_words(Kind::Flonum, &[number.to_bits()]).into();
        layout::self_tag(number).map_or_else(boxed, value)
    }
}
