//! The names of gensyms.
//!
//! A gensym's name has a pretty part, which `symbol->string` and `display` show, and a unique part.
//! It is interned by the whole, so it can pass through text and the expander and stay itself. Most
//! gensyms are never printed, so one starts as a [`Stem`], and is named when first it must be.

use crate::common::syntax::lexical::{GENSYM_SEPARATOR, gensym_parts};
use std::cell::{Cell, OnceCell};
use std::hash::{BuildHasher, RandomState};

/// Starts the unique part of a gensym that `write` shows by its pretty part alone.
const QUIET: char = '%';

/// What a gensym's pretty part is to be.
pub enum Stem {
    /// Chez Scheme's: this, or else `g0` and so on.
    Chez(Option<Box<str>>),
    /// A script's: this or else `g`, and then `%1` and so on.
    Everyday(Option<Box<str>>),
}

/// What a running program's gensyms share.
pub struct Gensyms {
    /// Starts each unique part. Unless it is set it is random, so that the gensyms which another run
    /// has written to a file are not this one's.
    pub origin: OnceCell<String>,
    /// `(print-gensym)`
    pub are_written_in_full: Cell<bool>,
    named: Cell<u64>,
    numbered: Cell<u64>,
}

impl Gensyms {
    pub const fn with_origin(origin: OnceCell<String>) -> Self {
        let (named, numbered) = (Cell::new(0), Cell::new(0));
        Self { origin, are_written_in_full: Cell::new(true), named, numbered }
    }

    /// A name that no other symbol has.
    pub fn name(&self, stem: &Stem) -> String {
        let next = |count: &Cell<u64>| count.replace(count.get() + 1);
        let mut name = match stem {
            Stem::Chez(Some(pretty)) => pretty.to_string(),
            Stem::Chez(None) => format!("g{}", next(&self.numbered)),
            Stem::Everyday(prefix) => {
                format!("{}%{}", prefix.as_deref().unwrap_or("g"), next(&self.numbered) + 1)
            }
        };
        name.push(GENSYM_SEPARATOR);
        if let Stem::Everyday(_) = stem {
            name.push(QUIET);
        }
        let origin = self.origin.get_or_init(|| format!("u{:x}", RandomState::new().hash_one(())));
        format!("{name}{origin}-{}", next(&self.named))
    }

    /// Whether the symbol called `name` is a gensym that `write` shows as `#{pretty unique}`.
    pub fn writes_unique_part(&self, name: &str) -> bool {
        self.are_written_in_full.get()
            && gensym_parts(name).is_some_and(|(_, unique)| !unique.starts_with(QUIET))
    }
}
