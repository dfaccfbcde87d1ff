//! Counts work and depth, so that a macro that never ends is an error and not a hang.

use super::{Expansion, fault};
use crate::common::prelude::*;
use crate::common::syntax::{datum::Kind, source::Sources};

/// How deeply expressions may nest once macros are expanded.
pub const DEEPEST_EXPANSION: usize = 60_000;
/// How much work expansion may do beyond the size of the source, in forms made or visited.
const STEPS: usize = 10_000_000;

pub struct Budget {
    pub depth: usize,
    /// How deep that may go.
    pub deepest: usize,
    left: usize,
    /// The latest form of the user's that has been worked on.
    latest: Span,
    /// Everything still to be expanded fails with this too.
    ending: Option<Diagnostic>,
}

impl Budget {
    pub fn new(deepest: usize, sources: &Sources) -> Self {
        let text = sources.user_bytes();
        Self { depth: 0, deepest, left: STEPS + text, latest: Span::NONE, ending: None }
    }

    pub fn left(&self) -> usize {
        self.left
    }

    pub fn latest(&self) -> Span {
        self.latest
    }

    pub fn earn(&mut self, work: usize) {
        self.left += work;
    }

    pub fn spend(&mut self, span: Span, work: usize) -> Expansion<()> {
        if !span.is_library() && span != Span::NONE {
            self.latest = span;
        }
        if self.ending.is_none() && work <= self.left && self.depth <= self.deepest {
            self.left -= work;
            return Ok(());
        }
        let report = self.ending.get_or_insert_with(|| {
            let limits = format!("{STEPS} steps and a depth of {}", self.deepest);
            fault!(self.latest, "macro expansion does not finish within the limits of {limits}")
                .hint("look for a macro that always expands into another use of itself")
        });
        Err(report.clone())
    }

    /// Pays for a whole datum, which macros can make vast by sharing its parts.
    pub fn spend_on(&mut self, span: Span, datum: &Datum) -> Expansion<()> {
        // Whatever looks inside a label does so only once.
        if let Kind::Labelled(..) = datum.kind {
            return self.spend(span, 1);
        }
        self.depth += 1;
        let outcome = self
            .spend(span, 1)
            .and_then(|()| datum.children().try_for_each(|child| self.spend_on(span, child)));
        self.depth -= 1;
        outcome
    }

    /// Ends the expansion with `fault`.
    pub fn end(&mut self, fault: Diagnostic) -> Diagnostic {
        self.ending.insert(fault).clone()
    }

    /// Fails if the expansion has been ended.
    pub fn check(&self) -> Expansion<()> {
        self.ending.clone().map_or(Ok(()), Err)
    }
}
