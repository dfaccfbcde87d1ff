//! Integers as strings of bits, in two's complement with the sign repeated for ever.

use super::integer::Integer;
use std::ops::{BitAnd, BitOr, BitXor, Not, Shl, Shr};

/// Defines an operator that `i64` and dashu both have.
macro_rules! bitwise_operator {
    ($trait:ident, $method:ident) => {
        impl $trait for Integer {
            type Output = Self;

            fn $method(self, other: Self) -> Self {
                match (self.as_fixnum(), other.as_fixnum()) {
                    (Some(left), Some(right)) => left.$method(right).into(),
                    _ => self.on_bignums(other, $trait::$method, $trait::$method),
                }
            }
        }
    };
}

bitwise_operator!(BitAnd, bitand);
bitwise_operator!(BitOr, bitor);
bitwise_operator!(BitXor, bitxor);

impl Not for Integer {
    type Output = Self;

    fn not(self) -> Self {
        Self::from(-1i64) - self
    }
}

impl Shl<usize> for Integer {
    type Output = Self;

    fn shl(self, count: usize) -> Self {
        match self.as_fixnum() {
            Some(small) if count <= i64::BITS as usize => (i128::from(small) << count).into(),
            _ => (self.to_big() << count).into(),
        }
    }
}

/// Rounds down.
impl Shr<usize> for Integer {
    type Output = Self;

    fn shr(self, count: usize) -> Self {
        match self.as_short() {
            Some(short) => (short >> count.min(i128::BITS as usize - 1)).into(),
            None => (self.to_big() >> count).into(),
        }
    }
}
