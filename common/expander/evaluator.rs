//! Runs Scheme while expanding. The expander cannot do that itself, so it asks an [`Evaluator`].
//!
//! There is one under `eval`, which is the running program, and one in the process that
//! `src/driver/macro_process/` starts for the compiler. `phases.rs` decides what it must run.

use super::environment::{Meaning, Scope};
use super::macros::Usage;
use super::marks::Renamer;
pub use super::remaking::Recipe;
use super::session::{Session, Step};

use super::{Expander, Expansion};
use crate::common::prelude::*;
use crate::common::syntax::datum::Identifier;

/// While it works, it may call the public methods of the session that it is given.
pub trait Evaluator {
    /// Runs `steps`, and keeps the value of the last. `span` is what they are run for.
    fn run(&self, session: &mut Session, steps: &[Step], span: Span) -> Result<Evaluated, Raised>;

    /// Calls `transformer` on `form`.
    fn apply(
        &self,
        session: &mut Session,
        transformer: Evaluated,
        form: &Datum,
        call: &mut Invocation,
    ) -> Result<Datum, Raised>;

    /// How to make again the object that it keeps by `number`. Fails with a phrase for the object.
    fn recipe(&self, session: &mut Session, number: usize, span: Span) -> Result<Recipe, String>;
}

/// A value that the evaluator keeps.
#[derive(Clone, Copy)]
pub struct Evaluated {
    pub number: usize,
    pub sort: Sort,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Sort {
    Transformer,
    VariableTransformer,
    CompileTimeValue,
    Other,
}

/// Why the evaluator has no answer.
#[derive(Default)]
pub struct Raised {
    pub message: String,
    /// Whether it is about the form, and not a mistake of the transformer's.
    pub is_violation: bool,
    /// Whether nothing was raised, but control has left the transformer for good.
    pub has_left: bool,
    /// The part of the form that is at fault.
    pub culprit: Option<Span>,
    /// What was being evaluated.
    pub place: Option<Span>,
    /// The number by which the evaluator keeps what was raised.
    pub object: Option<usize>,
}

/// What a syntax object knows besides its datum; see `lib/schist/syntax.sld`.
#[derive(Clone, Copy)]
pub struct Context {
    pub mark: u32,
    pub scope: Scope,
    /// The number of the call that it was part of the input of, or zero if it is from a template.
    pub call: usize,
}

/// One call of a transformer.
pub struct Invocation {
    pub span: Span,
    /// That of the form, but for its marks.
    pub input: Context,
    /// Where the macro was defined.
    pub definition: Context,
    /// How many data the output has.
    pub size: usize,
    renamer: Renamer,
}

impl Raised {
    /// `what` completes "the error is in ...".
    pub(super) fn into_fault(self, span: Span, what: &str) -> Diagnostic {
        if self.is_violation {
            return Diagnostic::error(self.culprit.unwrap_or(span), self.message);
        }
        let fault = Diagnostic::error(span, format!("{what} failed: {}", self.message));
        match self.place.filter(|&place| place != span) {
            Some(place) => fault.related(place, "it failed here"),
            None => fault,
        }
    }
}

impl Expander<'_> {
    /// The evaluator, or the fault that ends an expansion which has none.
    pub(super) fn evaluator(&mut self, span: Span) -> Expansion<&'static dyn Evaluator> {
        if let Some(fault) = &self.exhausted {
            return Err(fault.clone());
        }
        if let Some(session) = &self.session {
            // Syntax objects can be stored anywhere.
            self.environment.lasting += 1;
            return Ok(session.evaluator);
        }
        let fault = Diagnostic::error(span, "this needs procedural macros, which are turned off");
        (self.phases.first_need, self.work) = (Some(span), usize::MAX / 2);
        Err(self.exhausted.insert(fault).clone())
    }

    /// The fault for `raised`. Under `eval`, it is raised again as the object that it was.
    pub(super) fn fault_for(&mut self, raised: Raised, span: Span, what: &str) -> Diagnostic {
        if raised.has_left {
            let fault = Diagnostic::error(span, format!("{what} did not return"));
            self.work = usize::MAX / 2;
            return self.exhausted.insert(fault.hint("a transformer must not call `exit`")).clone();
        }
        let object = raised.object;
        let fault = raised.into_fault(span, what);
        if let Some(session) = &mut self.session {
            session.raised.extend(object.map(|object| (fault.clone(), object)));
        }
        fault
    }

    pub(super) fn transform(
        &mut self,
        transformer: Evaluated,
        definition: Scope,
        form: &Datum,
        usage: Usage,
    ) -> Expansion<Datum> {
        let evaluator = self.evaluator(form.span)?;
        self.catch_up(form.span)?;
        let mut call = self.invocation(form.span);
        call.definition.scope = definition;
        let outcome = evaluator.apply(self, transformer, form, &mut call);
        // The limits on time and memory are what bound a transformer's output.
        self.earned += call.size * STEPS_PER_DATUM;
        outcome.map_err(|raised| {
            let what = format!("the macro `{}`", usage.keyword(form));
            self.fault_for(raised, form.span, &what)
        })
    }

    /// A new call, at the current place.
    pub fn invocation(&mut self, span: Span) -> Invocation {
        self.phases.calls += 1;
        let scope = self.environment.capture();
        Invocation {
            span,
            input: Context { mark: 0, scope, call: self.phases.calls },
            definition: Context { mark: 0, scope, call: 0 },
            size: 0,
            renamer: Renamer::default(),
        }
    }

    /// Identifiers are `bound-identifier=?` if they have the same name and this is the same.
    pub fn colour(&self, context: Context) -> usize {
        2 * self.environment.marks.get(context.mark).colour as usize + usize::from(context.call > 0)
    }

    /// The identifier that a syntax object becomes in the output of `call`.
    pub fn identifier_for(
        &mut self,
        name: Symbol,
        context: Context,
        call: &mut Invocation,
    ) -> Identifier {
        let old = Identifier { name, mark: context.mark };
        if context.call == call.input.call {
            return old;
        }
        let environment = &mut self.environment;
        if context.call == 0 {
            return call.renamer.rename(&mut environment.marks, old, context.scope);
        }
        // It is from the input of an earlier call, and must go on meaning what it did there.
        let there = environment.lookup_in(old, context.scope);
        if there.is_none() || there == environment.lookup_in(old, call.input.scope) {
            return old;
        }
        Identifier {
            name,
            mark: environment.marks.kept(old.mark, context.scope, environment.bindings),
        }
    }

    pub(super) fn resolve(&mut self, (name, context): (Symbol, Context)) -> Option<Meaning> {
        self.meaning_in(Identifier { name, mark: context.mark }, context.scope)
    }

    /// `free-identifier=?`
    pub fn same_binding(&mut self, first: (Symbol, Context), second: (Symbol, Context)) -> bool {
        match (self.resolve(first), self.resolve(second)) {
            (None, None) => first.0 == second.0,
            (first, second) => first == second,
        }
    }
}

/// What it may cost to expand one datum of a transformer's output.
const STEPS_PER_DATUM: usize = 8;
