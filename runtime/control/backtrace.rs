//! The calls in progress, and which of them an error is blamed on.

use crate::common::tables::SiteFlag;
use crate::common::values::{error_object::ErrorObject, prelude::*};
use crate::control::{continuations, places::EvaluatedPlace};
use crate::{program, stack};

/// A call, as a report shows it.
#[derive(Clone, Copy, PartialEq)]
pub enum Call {
    /// By its site.
    Compiled(usize),
    Evaluated(EvaluatedPlace),
}

impl Call {
    fn from_value(value: Value) -> Option<Self> {
        value.to().map(Self::Compiled).or(EvaluatedPlace::from_value(value).map(Self::Evaluated))
    }

    pub fn value(self) -> Value {
        match self {
            Self::Compiled(site) => site.into(),
            Self::Evaluated(place) => place.value(),
        }
    }

    pub fn evaluated(self) -> Option<EvaluatedPlace> {
        if let Self::Evaluated(place) = self { Some(place) } else { None }
    }

    /// Whether it is in the user's code, not the library's.
    pub fn is_users(&self) -> bool {
        !matches!(*self, Self::Compiled(site) if program::sites()[site].place == 0)
    }
}

/// The site of each call in progress, newest first, including those whose frames are in the heap.
pub fn sites() -> impl Iterator<Item = usize> {
    let captured = continuations::captured().map(|(site, _)| site);
    stack::frames().map(|frame| frame.layout.site).chain(captured)
}

fn is_evaluators(site: usize) -> bool {
    program::sites()[site].has(SiteFlag::RunsUserCode)
}

/// The same, each with what [`EvaluatedPlace::of_frame`] says of it.
fn frames() -> impl Iterator<Item = (usize, Option<Option<EvaluatedPlace>>)> {
    let on_stack = stack::frames().map(|frame| {
        let slots = if is_evaluators(frame.layout.site) { frame.layout.map.values } else { &[] };
        // SAFETY: the frame's map says that the slot holds a value.
        let values = slots.iter().map(|&slot| unsafe { frame.slot(slot).cast::<Value>().read() });
        (frame.layout.site, EvaluatedPlace::of_frame(values))
    });
    on_stack.chain(continuations::captured().map(|(site, slots)| {
        (site, EvaluatedPlace::of_frame(slots.iter().filter(|_| is_evaluators(site))))
    }))
}

/// An error may well be caught, so no search goes through all of a deep recursion of the library's.
const MOST_SEARCHED: usize = 100;

/// The latest operation of evaluated code, if the newest frames show that it has not ended: they are
/// its own, or those of the library procedure that it has called.
fn unfinished_operation() -> Option<EvaluatedPlace> {
    let latest = EvaluatedPlace::latest()?;
    for (site, label) in frames().take(MOST_SEARCHED) {
        let name = program::sites()[site].blamed_name().map(program::string);
        if label.is_some() || Call::Compiled(site).is_users() {
            break;
        } else if is_evaluators(site) || name == Some(latest.callee()) {
            return Some(latest);
        }
    }
    None
}

/// The calls in progress that have frames, newest first.
pub fn waiting_calls() -> impl Iterator<Item = Call> {
    frames().map(|(site, label)| label.flatten().map_or(Call::Compiled(site), Call::Evaluated))
}

/// The same, after any operation of evaluated code that has none.
pub fn calls() -> impl Iterator<Item = Call> {
    let newest = || waiting_calls().take(MOST_SEARCHED).find(Call::is_users);
    let operation = unfinished_operation().map(Call::Evaluated);
    operation.filter(|&it| Some(it) != newest()).into_iter().chain(waiting_calls())
}

/// The call that an error is blamed on, as an error object has it. `site` is the one that has failed,
/// if that may have no frame.
pub fn blamed(site: Option<usize>) -> Value {
    let failed = site.and_then(|site| match is_evaluators(site) {
        true => EvaluatedPlace::latest().map(Call::Evaluated),
        false => Some(Call::Compiled(site)),
    });
    let mut calls = failed.into_iter().chain(calls()).take(MOST_SEARCHED);
    calls.find(Call::is_users).map_or(Value::FALSE, Call::value)
}

pub fn origin(error: ErrorObject) -> Option<Call> {
    Call::from_value(error.call())
}

/// An error may well be caught for good, so it remembers no more calls than this.
pub const MOST_REMEMBERED: usize = 32;

/// A handler is about to get `raised`. Its frames will hide whether the latest operation has ended.
/// And it may leave the calls in progress and then raise an error again, so the error remembers them.
/// Unlike their frames, they keep nothing alive.
pub fn before_handler(raised: Value) {
    if unfinished_operation().is_none() {
        EvaluatedPlace::forget_latest();
    }
    if let Some(error) = raised.to::<ErrorObject>().filter(|it| it.first_raise() == Value::FALSE) {
        let remembered = Vector::new(MOST_REMEMBERED, Value::FALSE);
        for (index, call) in calls().take(MOST_REMEMBERED).enumerate() {
            remembered.slots().set(index, call.value());
        }
        error.set_first_raise(remembered.into());
    }
}

/// The calls that `error` remembers, if a handler has had it.
pub fn first_raise(error: ErrorObject) -> Option<Vec<Call>> {
    Some(error.first_raise().to::<Vector>()?.slots().iter().filter_map(Call::from_value).collect())
}

/// Whether the raise that had these `calls` is still in progress.
pub fn is_in_progress(calls: &[Call]) -> bool {
    let are_waiting = |calls: &[Call]| {
        let mut present = waiting_calls().filter(Call::is_users);
        calls.iter().copied().filter(Call::is_users).all(|call| present.next() == Some(call))
    };
    are_waiting(calls) || matches!(calls, [Call::Evaluated(_), others @ ..] if are_waiting(others))
}
