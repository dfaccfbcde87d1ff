//! Calls the services: the very ones that executables have, or a stand-in for the few that are about
//! an executable's own closures, heap or process.

use super::memory::CASE_LAMBDA;
use super::{Attempt, Trap, Word, World, boolean, fixnum};
use crate::common::layout::{self, ABSENT, TAG_BITS, VOID};
use crate::common::values::convert::{IntoOutcome, argument};
use crate::common::values::failure::{Cause, Fallible};
use crate::common::values::{complaints, result, services as shared};
use crate::common::values::{ports::standard, value::Value};
use crate::languages::prelude::*;

/// It takes all of the service's parameters, the optional ones included.
type Code = fn(&[Value]) -> Fallible<Value>;

include!(concat!(env!("OUT_DIR"), "/shared_services.rs"));

/// How a service ends, if it does not fail.
pub enum Served {
    Value(Word),
    /// With a tail call of the first of these on both, as for a custom port.
    Call([Word; 2]),
}

impl World<'_> {
    pub fn serve(&mut self, service: Service, arguments: &[Word]) -> Attempt<Served> {
        self.serve_as(complaints::public_name(service.name()), service, arguments)
    }

    /// For a primitive called `who` that does its work by a service, and has no custom ports.
    pub(super) fn service(&mut self, who: &str, service: Service, arguments: &[Word]) -> Attempt {
        match self.serve_as(who, service, arguments)? {
            Served::Value(result) => Ok(result),
            Served::Call(_) => Err(Trap::Needs(format!("`{who}` on a custom port"))),
        }
    }

    fn serve_as(&mut self, who: &str, service: Service, arguments: &[Word]) -> Attempt<Served> {
        let mut words = arguments.to_vec();
        words.resize(Primitive::Service(service).signature().most, ABSENT);
        let Some(code) = shared_code(service) else {
            return self.stand_in(who, service, &words).map(Served::Value);
        };
        let values = words.iter().map(|&word| self.memory.value(word));
        let values: Vec<Value> = values.collect::<Attempt<_>>()?;
        self.pay_for(service, &words)?;
        self.note_caveats(service, &words);
        match self.run_shared(|| code(&values))?.map_err(|failure| failure.into_cause()) {
            Ok(result) => Ok(Served::Value(result.word())),
            Err(Cause::Delegated { procedure, request }) => {
                Ok(Served::Call([procedure.word(), request.word()]))
            }
            Err(Cause::Raised(object)) => Err(self.raised_by(service, object.word())),
            Err(cause) => Err(self.failure(who, None, cause)),
        }
    }

    /// Runs code of `common::values` on the program's behalf, and at its cost.
    pub(super) fn run_shared<T>(&mut self, work: impl FnOnce() -> T) -> Attempt<T> {
        let steps_left = self.budget.steps.saturating_sub(self.steps);
        let room = self.budget.words.saturating_sub(self.surroundings.output_bytes());
        let allowance = steps_left.min(room as u64) as usize;
        let (result, deeds) = self.memory.lend(&self.surroundings, allowance, || {
            let result = work();
            // A trace shows the output after each step. A refusal has left its own trap.
            _ = standard::flush_output();
            result
        });
        self.memory.adopt(&deeds)?;
        self.spend(deeds.steps())?;
        deeds.trap.take().map_or(Ok(result), Err)
    }

    fn note_caveats(&self, service: Service, arguments: &[Word]) {
        match service {
            Service::ERROR_OBJECT_MESSAGE | Service::ERROR_OBJECT_IRRITANTS
                if self.causes.contains_key(&arguments[0]) =>
            {
                self.surroundings.note_use_of_wording()
            }
            // These depend on addresses, and on the order in which symbols were first met.
            Service::EQV_HASH | Service::EQUAL_HASH => {
                self.surroundings.caveat.set(Some("the order of a hash table"))
            }
            Service::NEW_GENSYM => self.surroundings.caveat.set(Some("a gensym's unique name")),
            _ => {}
        }
    }

    fn stand_in(&mut self, who: &str, service: Service, arguments: &[Word]) -> Attempt {
        Ok(match (service, arguments) {
            (Service::FLUSH_AND_EXIT | Service::EMERGENCY_EXIT, &[object]) => {
                let object = Some(self.memory.value(object)?).filter(|_| object != ABSENT);
                return Err(Trap::Exit(self.memory.inspect(|| result::exit_status(object))));
            }
            (Service::MAKE_CASE_LAMBDA, &[clauses]) => {
                self.memory.object(layout::PROCEDURE_TAG, &[CASE_LAMBDA, clauses])
            }
            (Service::PARAMETER_COUNT, &[procedure]) => self.parameter_count(who, procedure)?,
            (Service::ACCEPTS, &[procedure, count]) => {
                let code = self.memory.field(self.checked(who, Type::Procedure, procedure)?, 0)?;
                let count = self.checked(who, Type::Fixnum, count)? >> TAG_BITS;
                boolean(self.clause_for(code, procedure, count + 1)?.is_some())
            }
            (Service::MAJOR_COLLECTION_COUNT, []) => fixnum(0),
            (Service::START_UNCHECKED | Service::COLLECT, []) => VOID,
            (Service::WEAKEN_NOTES, _) => VOID,
            (Service::WEAKEN_ENTRIES, _) => {
                self.surroundings.caveat.set(Some("what a weak table has lost"));
                VOID
            }
            (Service::ALLOCATE_UNCHECKED, &[bytes]) => self.allocate_raw(bytes)?,
            (Service::UNCHECKED_RESULT, &[result]) => result,
            _ => return Err(Trap::Needs(format!("`{who}`"))),
        })
    }
}
