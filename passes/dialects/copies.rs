//! The variables in which a lifted lambda keeps what it takes out of its closure.
//!
//! They could have the names of the free variables themselves, but then names would not be unique.

use crate::languages::prelude::*;
use crate::languages::{eoc_closures, l4, typed_closures};

/// As a rewrite, it replaces each free variable by its copy.
pub struct Copies(OrderedMap<Var, Var>);

impl Copies {
    pub fn of(free: &[Var], names: &mut Names) -> Self {
        Self(free.iter().map(|&var| (var, names.named(var.name))).collect())
    }

    /// Each copy, after the position of its free variable.
    pub fn numbered(&self) -> impl DoubleEndedIterator<Item = (usize, Var)> {
        self.0.values().copied().enumerate()
    }

    fn replace(&self, var: Var) -> Var {
        self.0.get(&var).copied().unwrap_or(var)
    }
}

macro_rules! rewrites {
    ($($language:ident),*) => {$(
        impl $language::Rewrite for Copies {
            fn var(&mut self, var: Var) -> Var {
                self.replace(var)
            }
        }
    )*};
}

rewrites!(l4, typed_closures, eoc_closures);
