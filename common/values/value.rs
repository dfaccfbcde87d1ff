//! A Scheme value, and the kinds of it that need no memory.

use crate::common::layout::{self, PAYLOAD_SHIFT, TAG_BITS, TAG_MASK};

/// A tagged word. `==` is Scheme's `eq?`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[repr(transparent)]
pub struct Value(i64);

impl Value {
    pub const FALSE: Self = Self(layout::FALSE);
    pub const TRUE: Self = Self(layout::TRUE);
    pub const NULL: Self = Self(layout::NULL);
    pub const VOID: Self = Self(layout::VOID);
    pub const EOF: Self = Self(layout::EOF);
    pub const BROKEN: Self = Self(layout::BROKEN);
    pub const ABSENT: Self = Self(layout::ABSENT);
    pub const FAILED: Self = Self(layout::FAILED);

    /// # Safety
    /// If `word` has a pointer's tag, it must point to an object of that type.
    pub const unsafe fn from_word(word: i64) -> Self {
        Self(word)
    }

    pub const fn word(self) -> i64 {
        self.0
    }

    pub const fn tag(self) -> i64 {
        self.0 & TAG_MASK
    }

    pub const fn is_pointer(self) -> bool {
        layout::is_pointer(self.0)
    }

    /// Where the object starts, if this is a pointer.
    pub const fn address(self) -> usize {
        (self.0 & !TAG_MASK) as usize
    }

    /// `number` must lie between `FIXNUM_MIN` and `FIXNUM_MAX`.
    pub const fn fixnum(number: i64) -> Self {
        Self(number << TAG_BITS)
    }

    pub const fn as_fixnum(self) -> Option<i64> {
        if self.tag() == layout::FIXNUM_TAG { Some(self.0 >> TAG_BITS) } else { None }
    }

    /// The immediate with the given low byte and number.
    pub const fn immediate(byte: i64, payload: usize) -> Self {
        Self((payload as i64) << PAYLOAD_SHIFT | byte | layout::IMMEDIATE_TAG)
    }

    /// The number in an immediate with the given low byte.
    pub const fn payload(self, byte: i64) -> Option<usize> {
        if self.0 & 0xFF == byte { Some((self.0 >> PAYLOAD_SHIFT) as usize) } else { None }
    }
}

impl From<bool> for Value {
    fn from(truth: bool) -> Self {
        if truth { Self::TRUE } else { Self::FALSE }
    }
}

impl From<char> for Value {
    fn from(character: char) -> Self {
        Self::immediate(layout::CHAR_BYTE, character as usize)
    }
}

/// Lengths and indexes, which are far below the greatest fixnum.
impl From<usize> for Value {
    fn from(number: usize) -> Self {
        Self::fixnum(number as i64)
    }
}

impl From<u8> for Value {
    fn from(byte: u8) -> Self {
        Self::fixnum(byte.into())
    }
}

/// The result of a service that always fails.
impl From<std::convert::Infallible> for Value {
    fn from(never: std::convert::Infallible) -> Self {
        match never {}
    }
}

impl From<()> for Value {
    fn from((): ()) -> Self {
        Self::VOID
    }
}
