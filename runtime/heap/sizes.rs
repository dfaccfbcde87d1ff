//! What both collectors need to know of an object.

use crate::common::layout::{self, PAYLOAD_SHIFT};
use crate::common::tables::ProcedureHeader;

pub const WORD: usize = layout::WORD as usize;

/// The size in words of an object with this header, the header included.
#[inline(always)]
pub fn with_header(header: i64) -> usize {
    1 + ((header >> PAYLOAD_SHIFT) as usize).div_ceil(WORD)
}

/// The size in words of an object other than a pair.
///
/// # Safety
/// `first` must be the first word of an object with this tag.
#[inline(always)]
pub unsafe fn in_words(tag: i64, first: i64) -> usize {
    // SAFETY: a closure starts with its code, and a record with its type. Copying the type
    // overwrites only the type's first word, so the size can be read from either copy.
    unsafe {
        match tag {
            layout::PROCEDURE_TAG => {
                (*(first as *const ProcedureHeader).sub(1)).closure_bytes as usize / WORD
            }
            layout::VECTOR_TAG => 1 + first as usize / WORD,
            layout::RECORD_TAG => {
                1 + *((first - layout::VECTOR_TAG) as *const usize)
                    .add(1 + layout::RECORD_TYPE_SIZE)
                    / WORD
            }
            _ => with_header(first),
        }
    }
}
