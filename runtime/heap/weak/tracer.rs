//! Marking that also notes symbols, and that can follow edges with conditions.
//!
//! An edge with an unmet condition waits in a table, under the object that it waits for. The marker
//! looks there for each word that it meets, and so wakes the edge. An edge waits at most once for
//! each condition, so a chain of ephemerons takes linear time in whatever order they were made.

use crate::common::collections::HashMap;
use crate::common::layout::{PAYLOAD_SHIFT, SYMBOL_BYTE};
use crate::heap::marker::Marker;
use crate::program;

/// Is shown each word that the marker meets.
pub trait Watch {
    fn see(&mut self, word: i64);
}

impl Watch for () {
    fn see(&mut self, _word: i64) {}
}

pub struct Tracer<'a, Watcher = Conditions> {
    marker: &'a mut Marker,
    symbols: Marks,
    watcher: Watcher,
}

impl<'a, Watcher: Watch> Tracer<'a, Watcher> {
    pub fn new(marker: &'a mut Marker, watcher: Watcher) -> Self {
        Self { marker, symbols: Marks::none(), watcher }
    }

    /// # Safety
    /// `root` must be a value.
    #[inline(never)]
    pub unsafe fn mark_from(&mut self, root: i64) {
        let see = |word| {
            self.symbols.see(word);
            self.watcher.see(word);
        };
        // SAFETY: passed on from the caller.
        unsafe { self.marker.mark_seeing(root, see) }
    }

    /// # Safety
    /// `word` must be a value.
    pub unsafe fn has_reached(&self, word: i64) -> bool {
        // SAFETY: passed on from the caller.
        !self.symbols.lacks(word) && unsafe { self.marker.has_reached(word) }
    }

    pub fn symbols(&self) -> &Marks {
        &self.symbols
    }
}

/// The symbols that have been met. The program's own always count.
pub struct Marks {
    first: usize,
    is_met: Vec<bool>,
}

impl Marks {
    fn none() -> Self {
        Self { first: program::symbols().len(), is_met: Vec::new() }
    }

    #[inline(always)]
    fn see(&mut self, word: i64) {
        if let Some(index) = position(word).and_then(|at| at.checked_sub(self.first)) {
            if index >= self.is_met.len() {
                self.is_met.resize(index + 1, false);
            }
            self.is_met[index] = true;
        }
    }

    pub fn has(&self, position: usize) -> bool {
        position < self.first || self.is_met.get(position - self.first) == Some(&true)
    }

    /// Whether `word` is a symbol that has not been met.
    fn lacks(&self, word: i64) -> bool {
        position(word).is_some_and(|position| !self.has(position))
    }
}

#[inline(always)]
fn position(word: i64) -> Option<usize> {
    (word & 0xFF == SYMBOL_BYTE).then_some((word >> PAYLOAD_SHIFT) as usize)
}

struct Edge {
    conditions: [i64; 2],
    target: i64,
    /// Another edge that waits for the same object.
    next: Option<usize>,
}

#[derive(Default)]
pub struct Conditions {
    edges: Vec<Edge>,
    /// For each object that is awaited, the first of a chain of edges.
    waiting: HashMap<i64, usize>,
    /// The chains whose objects have been reached.
    woken: Vec<usize>,
}

impl Watch for Conditions {
    #[inline(always)]
    fn see(&mut self, word: i64) {
        if !self.waiting.is_empty() {
            self.woken.extend(self.waiting.remove(&word));
        }
    }
}

impl Tracer<'_> {
    /// Has `target` marked if ever both `conditions` are. Call [`Self::settle`] after the last.
    ///
    /// # Safety
    /// All three must be values.
    pub unsafe fn add_edge(&mut self, conditions: [i64; 2], target: i64) {
        // SAFETY: passed on from the caller.
        unsafe {
            if !self.has_reached(target) {
                self.watcher.edges.push(Edge { conditions, target, next: None });
                self.follow(self.watcher.edges.len() - 1);
            }
        }
    }

    /// Follows edges until none is left whose conditions hold.
    pub fn settle(&mut self) {
        while let Some(index) = self.watcher.woken.pop() {
            self.watcher.woken.extend(self.watcher.edges[index].next);
            self.follow(index);
        }
    }

    fn follow(&mut self, index: usize) {
        let Edge { conditions, target, .. } = self.watcher.edges[index];
        // SAFETY: an edge holds only values.
        unsafe {
            match conditions.into_iter().find(|&object| !self.has_reached(object)) {
                Some(unmet) => {
                    self.watcher.edges[index].next = self.watcher.waiting.insert(unmet, index)
                }
                None => self.mark_from(target),
            }
        }
    }
}
