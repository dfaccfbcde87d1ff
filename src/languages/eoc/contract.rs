//! What the book's compilers and its runtime agree on. `teaching/eoc/runtime.c` has the other side.

use crate::languages::machine::Register::{self, *};

pub const WORD: i64 = 8;
/// The exit status after an error that the program traps.
pub const TRAPPED: u8 = 255;

pub const ARGUMENTS: [Register; 6] = [Rdi, Rsi, Rdx, Rcx, R8, R9];
pub const CALLER_SAVED: [Register; 9] = [Rax, Rcx, Rdx, Rsi, Rdi, R8, R9, R10, R11];
pub const CALLEE_SAVED: [Register; 6] = [Rbx, Rbp, R12, R13, R14, R15];
/// The registers that a variable may have, in the order of their colours. Of the others, `rax` and
/// `r11` are scratch, and `r15` is the top of the root stack.
pub const ALLOCATABLE: [Register; 11] = [Rcx, Rdx, Rsi, Rdi, R8, R9, R10, Rbx, R12, R13, R14];

/// The first word of an object. Bit 0 is set, unless the collector has put a new address there.
///
/// | Bits | A tuple's | An array's |
/// |---|---|---|
/// | 1 | The length, as far as bit 6 | Whether the elements are pointers |
/// | 2 | | The length, as far as bit 61 |
/// | 7 to 56 | Which slots hold pointers | |
/// | 57 to 61 | A closure's arity | |
/// | 62 | 0 | 1 |
#[derive(Clone, Copy)]
pub struct Header(pub i64);

impl Header {
    pub const LENGTH_SHIFT: i64 = 1;
    pub const LENGTH_MASK: i64 = 63;
    const POINTERS_SHIFT: usize = 7;
    pub const MOST_SLOTS: usize = 50;
    pub const ARITY_SHIFT: i64 = 57;
    pub const ARITY_MASK: i64 = 31;
    pub const ARRAY_LENGTH_SHIFT: i64 = 2;
    const ARRAY: i64 = 1 << 62;
    /// The size of a longer array might not fit in a word.
    pub const MOST_ELEMENTS: i64 = 1 << 56;

    /// `pointers` says, for each slot, whether it holds one.
    pub fn tuple(pointers: &[bool], arity: i64) -> Self {
        let mask = pointers.iter().rev().fold(0, |mask, &it| mask << 1 | i64::from(it));
        let length = pointers.len() as i64;
        Self(
            arity << Self::ARITY_SHIFT
                | mask << Self::POINTERS_SHIFT
                | length << Self::LENGTH_SHIFT
                | 1,
        )
    }

    /// With no length yet.
    pub fn array(has_pointers: bool) -> Self {
        Self(Self::ARRAY | i64::from(has_pointers) << 1 | 1)
    }

    pub fn is_forwarding(self) -> bool {
        self.0 & 1 == 0
    }

    pub fn is_array(self) -> bool {
        self.0 & Self::ARRAY != 0
    }

    pub fn length(self) -> usize {
        let length = match self.is_array() {
            true => (self.0 & (Self::ARRAY - 1)) >> Self::ARRAY_LENGTH_SHIFT,
            false => self.0 >> Self::LENGTH_SHIFT & Self::LENGTH_MASK,
        };
        usize::try_from(length).unwrap_or(usize::MAX)
    }

    pub fn has_pointer_in(self, slot: usize) -> bool {
        self.0 >> if self.is_array() { 1 } else { Self::POINTERS_SHIFT + slot } & 1 == 1
    }
}
