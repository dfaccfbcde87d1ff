//! What a closure's code does on entry, before the procedure itself starts.

use super::{Attempt, Word, World, fixnum};
use super::{errors::WRONG_COUNT, memory::CASE_LAMBDA};
use crate::common::values::complaints;
use crate::common::values::failure::Failure;
use crate::languages::prelude::*;

/// A closure that can take a call, with the number and the arity of its procedure.
type Clause = (Word, usize, Arity);

impl World<'_> {
    /// Chooses a clause, counts the `arguments`, the closure included, and gathers a rest list.
    /// Gives the procedure to run.
    pub fn enter(&mut self, code: Word, arguments: &mut Vec<Word>) -> Attempt<usize> {
        let (first, count) = (arguments.first().copied().unwrap_or(0), arguments.len());
        let Some((closure, procedure, arity)) = self.clause_for(code, first, count as i64)? else {
            let clauses = self.clauses(code, first)?;
            let name = self.memory.name_of(first).unwrap_or_default();
            let arities =
                clauses.iter().map(|(.., it)| (it.required.saturating_sub(1), it.has_rest));
            let given = count.saturating_sub(1).into();
            let failure = Failure::new(complaints::wrong_count(arities), &[given]);
            return Err(self.failure(name, Some(WRONG_COUNT), failure.into_cause()));
        };
        if code == CASE_LAMBDA {
            arguments.splice(..count.min(1), [closure]);
        }
        if arity.has_rest {
            let rest = arguments.split_off(arity.required as usize);
            arguments.push(self.memory.list(&rest));
        }
        Ok(procedure)
    }

    /// The first clause that takes `count` arguments, the closure included.
    pub(super) fn clause_for(
        &self, code: Word, closure: Word, count: i64,
    ) -> Attempt<Option<Clause>> {
        let accepts = |&(.., Arity { required, has_rest }): &Clause| {
            count == i64::from(required) || has_rest && count > i64::from(required)
        };
        Ok(match code {
            CASE_LAMBDA => self.clauses(code, closure)?.into_iter().find(accepts),
            _ => Some(self.clause(code, closure)?).filter(accepts),
        })
    }

    fn clauses(&self, code: Word, closure: Word) -> Attempt<Vec<Clause>> {
        if code != CASE_LAMBDA {
            return Ok(vec![self.clause(code, closure)?]);
        }
        let closures = self.memory.elements(self.memory.field(closure, 1)?)?.into_iter();
        closures.map(|closure| self.clause(self.memory.field(closure, 0)?, closure)).collect()
    }

    fn clause(&self, code: Word, closure: Word) -> Attempt<Clause> {
        self.memory.procedure_at(code).map(|(procedure, arity)| (closure, procedure, arity))
    }

    /// The arguments, closure first, of `(apply closure list)`.
    pub fn spread(&self, closure: Word, list: Word) -> Attempt<Vec<Word>> {
        let Some(items) = self.memory.items(list)? else {
            let failure = Failure::new(complaints::not_arguments(), &[self.memory.value(list)?]);
            return Err(self.failure("apply", None, failure.into_cause()));
        };
        Ok([vec![closure], items].concat())
    }

    /// The procedure itself, which is its first argument, does not count.
    pub(super) fn parameter_count(&self, who: &str, procedure: Word) -> Attempt {
        Ok(match self.memory.field(self.checked(who, Type::Procedure, procedure)?, 0)? {
            CASE_LAMBDA => fixnum(0),
            code => fixnum(i64::from(self.memory.procedure_at(code)?.1.required) - 1),
        })
    }
}
