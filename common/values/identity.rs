//! Tables keyed by `eq?`. Objects move, so such a table is good only until its service returns.

use crate::common::values::value::Value;
use std::collections::HashMap;
use std::hash::{BuildHasherDefault, Hasher};

pub type IdentityMap<T> = HashMap<Value, T, BuildHasherDefault<WordHasher>>;

/// One multiplication a word, where the standard hasher would cost more than the lookup.
#[derive(Default)]
pub struct WordHasher(u64);

/// 2⁶⁴ divided by the golden ratio, whose multiples spread most evenly.
const SPREAD: u64 = 0x9E37_79B9_7F4A_7C15;

impl Hasher for WordHasher {
    fn write_u64(&mut self, word: u64) {
        self.0 = (self.0.rotate_left(23) ^ word).wrapping_mul(SPREAD);
    }

    fn write(&mut self, bytes: &[u8]) {
        for &byte in bytes {
            self.write_u64(byte.into());
        }
    }

    /// A product's high bits are its best, and tables use the low ones.
    fn finish(&self) -> u64 {
        self.0 ^ self.0 >> 32
    }
}
