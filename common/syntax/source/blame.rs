//! Which procedure an error in the library's code should name.
//!
//! It is the one by which control last came into the library. To find it, walk outwards through the
//! calls in progress, taking the name of each procedure that the user's code mentions. Stop at the
//! user's own code, or at an unknown call of such a procedure: in `(map even? '(a))` that is the
//! call which `map` makes of its argument.
//!
//! The compiler takes the steps through inlined calls, and leaves one [`Blame`] for each site. The
//! runtime takes those from frame to frame, in `runtime/control/raise.rs`, only after a failure.

use super::Span;
use crate::common::collections::HashMap;
use crate::common::syntax::symbol::Symbol;

/// One step of the walk. By default the walk ends, and the name stays as it is.
#[derive(Clone, Copy, Default)]
pub struct Blame {
    /// It replaces the name found so far.
    pub name: Option<Symbol>,
    /// Whether what runs inside this call is sure to be the callee's own work.
    pub calls_by_name: bool,
    /// Whether the walk goes on to the caller.
    pub defers: bool,
    /// Whether an unknown call may lead here from the user's choice of a procedure.
    pub may_be_entered: bool,
    /// Whether it is in a file that is [exempt](Blames::exempt).
    pub runs_user_code: bool,
}

impl Blame {
    /// A call in the user's code. `stays` is whether the callee never tail-calls unknown code.
    pub fn of_call(callee: Symbol, stays: bool) -> Self {
        Self { name: Some(callee), calls_by_name: stays, ..Self::default() }
    }

    /// This step and then its caller's, as one.
    pub fn within(self, caller: Self) -> Self {
        if !self.defers || self.may_be_entered && !caller.calls_by_name {
            return Self { defers: false, ..self };
        }
        Self { name: caller.name.or(self.name), calls_by_name: self.calls_by_name, ..caller }
    }
}

/// The step for each call and primitive, wherever it may be inlined.
#[derive(Default)]
pub struct Blames {
    steps: HashMap<(u32, u32), Blame>,
    /// The library's files that do the work of the user's code, as the evaluator does. The walk
    /// ends there as it does in that code.
    pub exempt: Vec<Span>,
}

impl Blames {
    pub fn note(&mut self, span: Span, blame: Blame) {
        if !self.is_exempt(span) {
            self.steps.insert((span.start, span.end), blame);
        }
    }

    /// Whether the code at `span` is the user's, or does the work of the user's.
    pub fn is_users_work(&self, span: Span) -> bool {
        !span.is_library() || self.is_exempt(span)
    }

    fn is_exempt(&self, span: Span) -> bool {
        self.exempt.iter().any(|file| (file.start..file.end).contains(&span.start))
    }

    pub fn at(&self, span: Span) -> Blame {
        let last = || Blame { runs_user_code: self.is_exempt(span), ..Blame::default() };
        self.steps.get(&(span.start, span.end)).copied().unwrap_or_else(last)
    }
}
