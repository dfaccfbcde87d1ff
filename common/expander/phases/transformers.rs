//! Calls of transformers, and what they may ask about identifiers.

use super::evaluator::{Context, Evaluated, Evaluator, Invocation, Name, Raised};
use crate::common::expander::prelude::*;

/// What it may cost to expand one datum of a transformer's output.
const STEPS_PER_DATUM: usize = 8;

impl Expander<'_> {
    /// The evaluator, or the fault that ends an expansion which has none.
    pub(crate) fn evaluator(&mut self, span: Span) -> Expansion<&'static dyn Evaluator> {
        self.budget.check()?;
        // Syntax objects can be stored anywhere.
        self.environment.regions.share();
        self.phases.evaluator.ok_or_else(|| {
            self.phases.first_need = Some(span);
            self.budget.end(fault!(span, "this needs procedural macros, which are turned off"))
        })
    }

    /// The fault for `raised`, where `what` has failed. Under `eval`, it is raised again as the
    /// object that it was.
    pub(crate) fn fault_for(&mut self, raised: Raised, span: Span, what: &str) -> Diagnostic {
        if raised.has_left {
            let fault = fault!(span, "{what} did not return");
            return self.budget.end(fault.hint("a transformer must not call `exit`"));
        }
        let failure = fault!(span, "{what} failed: {}", raised.message);
        let fault = match raised.place {
            _ if raised.is_violation => {
                Diagnostic::error(raised.culprit.unwrap_or(span), raised.message)
            }
            Some(place) if place != span => failure.related(place, "it failed here"),
            _ => failure,
        };
        self.phases.raised.extend(raised.object.map(|object| (fault.clone(), object)));
        fault
    }

    pub(crate) fn transform(
        &mut self, transformer: Evaluated, definition: Scope, form: &Datum, usage: Usage,
    ) -> Expansion<Datum> {
        let evaluator = self.evaluator(form.span)?;
        self.prepare(transformer, form.span)?;
        let mut call = self.invocation(form.span);
        call.definition.scope = definition;
        let outcome = evaluator.apply(self, transformer, form, &mut call);
        // The limits on time and memory are what bound a transformer's output.
        self.budget.earn(call.size * STEPS_PER_DATUM);
        outcome.map_err(|raised| {
            self.fault_for(raised, form.span, &format!("the macro `{}`", usage.keyword(form)))
        })
    }

    /// A new call, at the current place.
    pub fn invocation(&mut self, span: Span) -> Invocation {
        self.phases.calls += 1;
        let definition = Context { mark: 0, scope: self.environment.capture(), call: 0 };
        let input = Context { call: self.phases.calls, ..definition };
        Invocation { span, input, definition, size: 0, renamer: Default::default() }
    }

    /// Identifiers are `bound-identifier=?` if they have the same name and this is the same.
    pub fn colour(&self, context: Context) -> usize {
        2 * self.environment.marks.get(context.mark).colour as usize + usize::from(context.call > 0)
    }

    /// The identifier that a syntax object becomes in the output of `call`.
    pub fn output_name(&mut self, (name, context): Name, call: &mut Invocation) -> Identifier {
        let old = Identifier { name, mark: context.mark };
        match context.call {
            number if number == call.input.call => old,
            0 => call.renamer.rename(&mut self.environment.marks, old, context.scope),
            // It is from the input of an earlier call, and must go on meaning what it did there.
            _ => self.environment.carry(old, context.scope, call.input.scope),
        }
    }

    pub(crate) fn resolve(&mut self, (name, context): Name) -> Option<Meaning> {
        self.meaning_in(Identifier { name, mark: context.mark }, context.scope, true)
    }

    /// `free-identifier=?`
    pub fn same_binding(&mut self, first: Name, second: Name) -> bool {
        match (self.resolve(first), self.resolve(second)) {
            (None, None) => first.0 == second.0,
            (first, second) => first == second,
        }
    }
}
