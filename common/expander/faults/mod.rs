//! What is wrong with a program. Expansion goes on after a fault, so that one run reports several.

pub mod advice;
pub mod argument_counts;
mod budget;
pub mod shapes;

pub use budget::{Budget, DEEPEST_EXPANSION};

use crate::common::{parsed::Expr, prelude::*};

pub type Expansion<T = Expr> = Result<T, Diagnostic>;

/// An error at a span, with a message as for `format!`.
macro_rules! fault {
    ($span:expr, $($message:tt)*) => { Diagnostic::error($span, format!($($message)*)) };
}

/// Returns such an error.
macro_rules! bail {
    ($($fault:tt)*) => { return Err(fault!($($fault)*)) };
}
pub(crate) use {bail, fault};

/// In the order in which they were found.
#[derive(Default)]
pub struct Faults(Vec<Diagnostic>);

impl Faults {
    pub fn add(&mut self, fault: Diagnostic) {
        self.0.push(fault);
    }

    /// Notes the fault, if there is one, and goes on.
    pub fn recover<T>(&mut self, outcome: Expansion<T>) -> Option<T> {
        outcome.map_err(|fault| self.add(fault)).ok()
    }

    /// Fails with the first of several faults, and notes the others.
    pub fn first_of<T>(&mut self, outcome: Result<T, Vec<Diagnostic>>) -> Expansion<T> {
        outcome.map_err(|mut faults| {
            self.0.extend(faults.drain(1..));
            faults.remove(0)
        })
    }

    pub fn count(&self) -> usize {
        self.0.len()
    }

    /// Takes out the first that has been found since there were `count`.
    pub fn take_first_since(&mut self, count: usize) -> Option<Diagnostic> {
        (self.0.len() > count).then(|| self.0.remove(count))
    }

    pub fn forget_since(&mut self, count: usize) {
        self.0.truncate(count);
    }

    pub fn hint_since(&mut self, count: usize, hint: &str) {
        for fault in &mut self.0[count..] {
            fault.hint = Some(hint.to_owned());
        }
    }

    /// In the order of the text, and each once.
    pub fn into_report(mut self) -> Vec<Diagnostic> {
        self.0.sort_by_key(|fault| fault.span.start);
        self.0.dedup();
        self.0
    }
}
