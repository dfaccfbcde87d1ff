//! The operations of SRFI 151 that need an integer's representation.

use crate::common::values::number::{Integer, check_size};
use crate::common::values::prelude::*;
use dashu_int::ops::UnsignedAbs;

/// `(arithmetic-shift i count)`: to the left if `count` is positive.
pub fn arithmetic_shift(integer: Integer, count: Integer) -> Fallible<Integer> {
    // Any bignum count goes past the end of any integer.
    let distance = count.as_fixnum().unwrap_or(i64::MAX).unsigned_abs();
    let distance = distance.min(isize::MAX as u64) as usize;
    if count.is_negative() || integer.is_zero() {
        return Ok(integer >> distance);
    }
    check_size(integer.bit_length() + distance)?;
    Ok(integer << distance)
}

/// A one for each bit that differs from the sign.
fn without_sign(integer: Integer) -> Integer {
    if integer.is_negative() { !integer } else { integer }
}

/// `(bit-count i)`
/// @shortcut
pub fn bit_count(integer: Integer) -> usize {
    let ones = without_sign(integer);
    match ones.as_fixnum() {
        Some(small) => small.count_ones() as usize,
        None => ones.to_big().unsigned_abs().count_ones(),
    }
}

/// `(integer-length i)`
/// @shortcut
pub fn integer_length(integer: Integer) -> usize {
    without_sign(integer).bit_length()
}

/// The position of a bit.
pub struct BitIndex(usize);

impl FromValue for BitIndex {
    const EXPECTED: &'static str = "a non-negative exact integer";

    fn from_value(value: Value) -> Option<Self> {
        match value.as_fixnum() {
            Some(small) => small.try_into().ok().map(Self),
            // Any bignum is past the end of any integer.
            None => (!value.to::<Integer>()?.is_negative()).then_some(Self(usize::MAX)),
        }
    }
}

/// `(bit-set? index i)`
/// @shortcut
pub fn is_bit_set(index: BitIndex, integer: Integer) -> bool {
    without_sign(integer).bit(index.0) != integer.is_negative()
}

/// `(first-set-bit i)`: -1 for zero.
pub fn first_set_bit(integer: Integer) -> Integer {
    integer.to_big().trailing_zeros().map_or(-1, |index| index as i64).into()
}
