//! The top-level forms of the unit that is being expanded, and when each is expanded.
//!
//! A unit is scanned before any of its forms is expanded. But a transformer can tell the order, so
//! a form is expanded *ahead* of that, with [guesses](super::guesses) for what follows it, if
//!
//! - the unit is a program that runs form by form, and a later form is about to run a transformer; or
//! - a transformer needs a variable of the unit, which the form may define or change.
//!
//! Either way the form's code is kept, so the evaluator and the program get the same.

use super::{Phase, changes::Change, evaluator::Step, guesses::Guesses, summaries::Summary};
use crate::common::expander::forms::bodies::{Item, Role};
use crate::common::expander::prelude::*;

/// What a piece of code needs to have been run before it.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Needs {
    pub(super) vars: Vec<Var>,
    /// Whether the code itself mutates anything.
    pub(super) mutates: bool,
    /// The variables that it [changes](Summary::changed).
    pub(super) changed: Vec<Var>,
}

/// What was found when some [`Needs`] were last met. Most later forms change none of it.
pub struct CaughtUp {
    /// How many forms have been looked at.
    pub(super) count: usize,
    /// All that the needs led to, and the state among that.
    pub(super) variables: HashSet<Var>,
    pub(super) state: Vec<Var>,
}

/// It stays empty where there is no evaluator.
#[derive(Default)]
pub struct Timeline {
    pub(super) forms: Vec<Form>,
    /// The forms that define each variable.
    definitions: HashMap<Var, Vec<usize>>,
    /// Whether the unit is expanded form by form.
    pub is_in_order: bool,
    /// Whether the forms being scanned are inside `meta`, and so are no part of the program.
    pub(super) is_meta: bool,
    is_scanned: bool,
    /// How many forms come from earlier forms of the source than the one being scanned.
    settled: usize,
    /// None of the first this many is waiting.
    begun: usize,
    /// The earliest form that is being expanded.
    now: Option<usize>,
    /// Those of the form that is being expanded ahead.
    pub(super) guesses: Option<Guesses>,
    /// The forms that have guessed at each name.
    guessers: HashMap<Symbol, Vec<usize>>,
    pub(super) caught_up: HashMap<Needs, CaughtUp>,
    pub(super) changes: OrderedMap<Var, Change>,
}

pub(super) struct Form {
    pub item: Item,
    phase: Phase,
    code: Code,
    pub summary: Option<Summary>,
    /// Whether the evaluator has run it.
    pub has_run: bool,
    /// A variable that it reads, and that has been changed in the evaluator without it.
    pub missed: Option<Var>,
}

impl Form {
    fn has_replaced(&self, var: Var) -> bool {
        let assigns = self.summary.as_ref().is_some_and(|it| it.assigned.contains(&var));
        self.has_run && (assigns || self.item.role.variable() == Some(var))
    }
}

enum Code {
    Waiting,
    /// It is being expanded, or has been given to the program.
    Absent,
    Guessed(Expr, Guesses),
    Ready(Expr),
}

impl Timeline {
    /// Gives the number of the form, unless it is inside `meta`.
    pub(super) fn add(&mut self, item: &Item, phase: Phase) -> Option<usize> {
        if self.is_meta {
            return None;
        }
        let (number, item, code) = (self.forms.len(), item.clone(), Code::Waiting);
        if let Some(var) = item.role.variable() {
            self.definitions.entry(var).or_default().push(number);
        }
        self.forms.push(Form { item, phase, code, summary: None, has_run: false, missed: None });
        Some(number)
    }

    pub fn defines(&self, var: Var) -> bool {
        self.definitions.contains_key(&var)
    }

    /// The definitions of `var` among the first `count` forms. A transformer can also use a
    /// variable whose first definition is still to come.
    pub(super) fn definitions(&self, var: Var, count: usize) -> &[usize] {
        let Some(all) = self.definitions.get(&var) else { return &[] };
        &all[..all.partition_point(|&number| number < count).max(1)]
    }

    /// How many forms come before the one that is being scanned or expanded.
    pub(super) fn earlier(&self) -> usize {
        self.now.unwrap_or(self.forms.len())
    }

    /// The same, but for those that are from the same form of the source.
    pub(super) fn settled(&self) -> usize {
        self.now.unwrap_or(self.settled)
    }

    /// The next form of the source is about to be scanned.
    pub fn settle(&mut self) {
        self.settled = self.forms.len();
    }

    /// `name` has a new meaning, so what has been worked out from guesses at it no longer holds.
    pub fn note_binding(&mut self, name: Symbol) {
        for &number in self.guessers.get(&name).into_iter().flatten() {
            let Some(summary) = self.forms[number].summary.take() else { continue };
            self.caught_up.clear();
            // A procedure is made again, unless its variable has since got another value.
            if let Role::Definition(var) = self.forms[number].item.role
                && self.forms[number].has_run
                && summary.is_procedure
                && !self.forms.iter().skip(number + 1).any(|form| form.has_replaced(var))
            {
                self.forms[number].has_run = false;
            }
        }
    }

    /// Takes the code of a form, once [all have been expanded](Expander::expand_timeline).
    pub fn take_code(&mut self, number: usize) -> Option<Expr> {
        match replace(&mut self.forms[number].code, Code::Absent) {
            Code::Ready(code) => Some(code),
            _ => None,
        }
    }

    /// If the evaluator has run some of the forms, the steps that run the others.
    pub fn remaining_steps(&self) -> Option<Vec<Step>> {
        let steps = self.forms.iter().filter_map(|form| match &form.code {
            Code::Ready(code) if !form.has_run => Some(step(form.item.role, code.clone())),
            _ => None,
        });
        self.forms.iter().any(|form| form.has_run).then(|| steps.collect())
    }
}

pub(super) fn step(role: Role, code: Expr) -> Step {
    match role.variable() {
        Some(var) => Step::Define(var, code),
        None => Step::Evaluate(code),
    }
}

impl Expander<'_> {
    /// Expands the earlier forms of the source, if that is due before a transformer runs.
    pub(crate) fn keep_order(&mut self) {
        if self.phases.timeline.is_in_order {
            self.expand_first(self.phases.timeline.settled());
        }
    }

    pub(super) fn expand_first(&mut self, count: usize) {
        while self.phases.timeline.begun < count {
            self.phases.timeline.begun += 1;
            self.expand_ahead(self.phases.timeline.begun - 1);
        }
    }

    fn expand_ahead(&mut self, number: usize) {
        let Form { code, item, .. } = &self.phases.timeline.forms[number];
        if let Code::Waiting = code {
            self.at(item.scope, item.position, |this| this.expand_form(number));
        }
    }

    /// Expands all that is left, now that the whole unit has been scanned.
    pub(crate) fn expand_timeline(&mut self) {
        if replace(&mut self.phases.timeline.is_scanned, true) {
            return;
        }
        let outer = self.environment.here();
        for number in 0..self.phases.timeline.forms.len() {
            let form = &mut self.phases.timeline.forms[number];
            self.environment.scopes.go_to(form.item.scope.rib);
            self.environment.position = form.item.position;
            let code = match replace(&mut form.code, Code::Absent) {
                Code::Guessed(code, guesses) if self.guessed_right(&guesses) => {
                    Code::Ready(self.with_meanings(code, &guesses))
                }
                Code::Guessed(..) => Code::Waiting,
                code => code,
            };
            let is_waiting = matches!(code, Code::Waiting);
            self.phases.timeline.forms[number].code = code;
            if is_waiting {
                self.expand_form(number);
            }
        }
        self.environment.scopes.go_to(outer.rib);
    }

    /// The environment must be that of the form.
    fn expand_form(&mut self, number: usize) {
        let timeline = &mut self.phases.timeline;
        let (now, form) = (timeline.earlier().min(number), &mut timeline.forms[number]);
        (form.code, form.summary) = (Code::Absent, None);
        let (Item { span, scope, init, .. }, phase) = (form.item.clone(), form.phase);
        let guesses = (!timeline.is_scanned).then(|| Guesses::new(scope));
        let outer = (timeline.now.replace(now), replace(&mut timeline.guesses, guesses));
        let outer_phase = replace(&mut self.phases.current, phase);
        let (known, libraries) = (self.faults.count(), self.libraries.registry.all().len());

        let code = self.init(span, &init);

        self.phases.current = outer_phase;
        let timeline = &mut self.phases.timeline;
        timeline.now = outer.0;
        let Some(mut guesses) = replace(&mut timeline.guesses, outer.1) else {
            timeline.forms[number].code = Code::Ready(code);
            return;
        };
        // A later definition may cure a fault, unless that is a library's, which is expanded once.
        let is_users = |(_, unit): (_, usize)| !self.environment.units[unit].is_built_in;
        let has_imported = self.libraries.registry.all().skip(libraries).any(is_users);
        if self.faults.count() > known && !has_imported && self.budget.check().is_ok() {
            self.faults.forget_since(known);
            guesses.has_failed = true;
        }
        for name in guesses.names() {
            timeline.guessers.entry(name).or_default().push(number);
        }
        timeline.forms[number].code = Code::Guessed(code, guesses);
    }

    /// The code of a form as things now stand, unless it is being expanded.
    pub(super) fn code_of(&mut self, number: usize) -> Option<Expr> {
        self.expand_ahead(number);
        let Form { code, item, .. } = &self.phases.timeline.forms[number];
        let (code, guesses) = match code {
            Code::Guessed(code, guesses) => (code.clone(), guesses.clone()),
            Code::Ready(code) => return Some(code.clone()),
            Code::Waiting | Code::Absent => return None,
        };
        self.at(item.scope, item.position, |this| {
            if !this.in_phase(Phase::Provisional, |this| this.meanings_hold(&guesses)) {
                this.expand_form(number);
                if let Code::Guessed(code, guesses) = &this.phases.timeline.forms[number].code {
                    return Some(this.provisionally(code.clone(), &guesses.clone()));
                }
                return this.code_of(number);
            }
            Some(this.provisionally(code, &guesses))
        })
    }

    /// Its faults are left for the end of the unit to report.
    fn provisionally(&mut self, code: Expr, guesses: &Guesses) -> Expr {
        let known = self.faults.count();
        let code = self.in_phase(Phase::Provisional, |this| this.with_meanings(code, guesses));
        if self.budget.check().is_ok() {
            self.faults.forget_since(known);
        }
        code
    }
}
