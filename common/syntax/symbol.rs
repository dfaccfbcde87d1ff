//! Interned strings, so that names are small, copyable and quick to compare.

use crate::common::collections::OrderedSet;
use serde::{Deserialize, Deserializer, Serialize, Serializer};
use std::fmt;
use std::sync::{LazyLock, PoisonError, RwLock};

/// Only ever grows, and the number that a string gets shows in no output.
static STRINGS: LazyLock<RwLock<OrderedSet<&str>>> = LazyLock::new(RwLock::default);

#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Symbol(u32);

impl Symbol {
    pub fn new(text: &str) -> Self {
        let mut strings = STRINGS.write().unwrap_or_else(PoisonError::into_inner);
        let known = strings.get_index_of(text);
        Self(known.unwrap_or_else(|| strings.insert_full(String::from(text).leak()).0) as u32)
    }

    pub fn as_str(self) -> &'static str {
        STRINGS.read().unwrap_or_else(PoisonError::into_inner)[self.0 as usize]
    }
}

impl fmt::Display for Symbol {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(self.as_str())
    }
}

impl fmt::Debug for Symbol {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(self.as_str())
    }
}

/// By its spelling, since each process numbers its own symbols.
impl Serialize for Symbol {
    fn serialize<S: Serializer>(&self, out: S) -> Result<S::Ok, S::Error> {
        out.serialize_str(self.as_str())
    }
}

impl<'de> Deserialize<'de> for Symbol {
    fn deserialize<D: Deserializer<'de>>(input: D) -> Result<Self, D::Error> {
        <&str>::deserialize(input).map(Self::new)
    }
}
