//! Lets a form be expanded before the definitions that follow it are known.
//!
//! In `(define (f) (filter (count!)))`, a later form may define `filter`. To expand the form again
//! then would run the transformer of `count!` twice. So each variable from outside the form gets a
//! stand-in, which is replaced at the end. Only if a *keyword* has come or gone is there no way but
//! to start again.

use crate::common::expander::prelude::*;
use crate::common::parsed::Rewrite;
use crate::common::terminals::position::here;

/// An identifier, and whether it is in a procedure, where later definitions count for more.
type Use = (Identifier, bool);

#[derive(Clone)]
pub struct Guesses {
    /// That of the form.
    scope: Scope,
    stand_ins: OrderedMap<Use, Var>,
    keywords: OrderedMap<Use, Meaning>,
    /// Whether the form had a fault.
    pub has_failed: bool,
}

impl Guesses {
    pub fn new(scope: Scope) -> Self {
        let (stand_ins, keywords) = Default::default();
        Self { scope, stand_ins, keywords, has_failed: false }
    }

    pub fn names(&self) -> impl Iterator<Item = Symbol> {
        self.stand_ins.keys().chain(self.keywords.keys()).map(|(identifier, _)| identifier.name)
    }
}

impl Expander<'_> {
    /// Whether a later definition could give `name` another meaning here.
    pub(crate) fn must_guess(&self, name: Identifier) -> bool {
        let environment = &self.environment;
        self.phases.timeline.guesses.as_ref().is_some_and(|&Guesses { scope, .. }| {
            let meaning = environment.lookup(name);
            scope.unit == environment.unit
                && (meaning.is_none() || environment.home(name) == scope.unit)
                && meaning == environment.lookup_in(name, scope)
        })
    }

    /// The stand-in for `name`, if it needs one. It has this `meaning` for now.
    pub(crate) fn stand_in(&mut self, name: Identifier, meaning: Option<Meaning>) -> Option<Var> {
        if !self.must_guess(name) || !meaning.is_none_or(Meaning::is_value) {
            return None;
        }
        let stand_ins = &mut self.phases.timeline.guesses.as_mut()?.stand_ins;
        let entry = stand_ins.entry((name, self.environment.lambdas > 0));
        Some(*entry.or_insert_with(|| self.context.names.named(name.name)))
    }

    /// Notes that `name` has been taken to have this `meaning`.
    pub(crate) fn rely_on(&mut self, name: Identifier, meaning: Meaning) {
        let is_open_coded = |index: usize| self.libraries.standard.all[index].open_coding.is_some();
        if self.must_guess(name)
            && (!meaning.is_value()
                || matches!(meaning, Meaning::Deferred(it) if is_open_coded(it)))
            && let Some(guesses) = &mut self.phases.timeline.guesses
        {
            guesses.keywords.insert((name, self.environment.lambdas > 0), meaning);
        }
    }

    /// Does `work` at the top of a form, as if in a procedure or not.
    fn as_used<T>(&mut self, is_in_procedure: bool, work: impl FnOnce(&mut Self) -> T) -> T {
        let outer = replace(&mut self.environment.lambdas, is_in_procedure.into());
        let result = work(self);
        self.environment.lambdas = outer;
        result
    }

    fn meaning_of_use(&mut self, (name, is_in_procedure): Use) -> Option<Meaning> {
        self.as_used(is_in_procedure, |this| this.meaning(name, true))
    }

    pub(super) fn guessed_right(&mut self, guesses: &Guesses) -> bool {
        !guesses.has_failed && self.meanings_hold(guesses)
    }

    /// Whether each keyword means what it did, and no variable has become a keyword.
    pub(super) fn meanings_hold(&mut self, Guesses { stand_ins, keywords, .. }: &Guesses) -> bool {
        keywords.iter().all(|(&used, &meaning)| self.meaning_of_use(used) == Some(meaning))
            && stand_ins.keys().all(|&used| self.meaning_of_use(used).is_none_or(Meaning::is_value))
    }

    /// `code`, with what its stand-ins now stand for.
    pub(super) fn with_meanings(&mut self, code: Expr, guesses: &Guesses) -> Expr {
        let uses = guesses.stand_ins.iter().map(|(&used, &var)| (var, used)).collect();
        Replacing { expander: self, uses }.expr(code)
    }
}

struct Replacing<'e, 'a> {
    expander: &'e mut Expander<'a>,
    uses: HashMap<Var, Use>,
}

fn written(name: Identifier) -> Datum {
    Datum { span: here(), kind: Kind::Identifier(name) }
}

impl Rewrite for Replacing<'_, '_> {
    fn on_ref(&mut self, var: Var) -> Expr {
        let Some(&(name, is_in_procedure)) = self.uses.get(&var) else {
            return self.carry_ref(var).into();
        };
        self.expander.as_used(is_in_procedure, |expander| expander.expr(&written(name)))
    }

    fn on_set(&mut self, var: Var, value: Expr) -> Expr {
        let Some(&(name, is_in_procedure)) = self.uses.get(&var) else {
            return self.carry_set(var, value).into();
        };
        let value = self.expr(value);
        self.expander.as_used(is_in_procedure, |expander| {
            let assignment = expander.assign(here(), &written(name), value);
            expander.faults.recover(assignment).unwrap_or(Expr::constant(here(), Immediate::Void))
        })
    }

    fn on_call(&mut self, callee: Expr, operands: Vec<Expr>) -> Expr {
        let used = callee.as_var().and_then(|var| self.uses.get(&var).copied());
        let Some(Meaning::Operator(operator)) =
            used.and_then(|it| self.expander.meaning_of_use(it))
        else {
            return self.carry_call(callee, operands).into();
        };
        let operands = self.exprs(operands);
        self.expander.operate(here(), operator, operands)
    }
}
