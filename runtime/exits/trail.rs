//! The lines of a fatal message that say where the program was.

use crate::common::{tables::Place, values::error_object::ErrorObject};
use crate::control::backtrace::{self, Call};
use crate::control::places::EvaluatedPlace;
use crate::program;

const MOST_LINES: usize = 10;
const MORE: &str = "  ...\n";

/// A place in the source.
#[derive(Clone, Copy)]
enum Spot {
    Compiled(&'static Place),
    Evaluated(EvaluatedPlace),
}

/// A place, and how many of the calls in progress were made there.
struct Line {
    spot: Spot,
    calls: usize,
}

impl Line {
    fn is_at(&self, spot: Spot) -> bool {
        let position = |place: &Place| (place.file, place.line, place.column);
        match (self.spot, spot) {
            (Spot::Compiled(own), Spot::Compiled(other)) => position(own) == position(other),
            (Spot::Evaluated(own), Spot::Evaluated(other)) => {
                (own.span(), own.procedure()) == (other.span(), other.procedure())
            }
            _ => false,
        }
    }
}

/// Where a call is: first in its own procedure, then in each that it was inlined into.
fn spots(call: Call) -> impl Iterator<Item = Spot> {
    let compiled = compiled_places(call).map(Spot::Compiled);
    compiled.chain(call.evaluated().map(Spot::Evaluated))
}

fn compiled_places(call: Call) -> impl Iterator<Item = &'static Place> {
    let site = if let Call::Compiled(site) = call { Some(site) } else { None };
    site.into_iter().flat_map(program::places)
}

/// Where the present raise is. For an `error` that was caught before, the first raise comes first.
pub fn of_raise(error: Option<ErrorObject>) -> String {
    let origin = error.and_then(backtrace::origin);
    // The error's own call is not among the others if it was a tail call, or has returned.
    let origin_before = |newest| origin.filter(|&call| Some(call) != newest).into_iter();
    let Some(first) = error.and_then(backtrace::first_raise) else {
        let newest = backtrace::calls().find(Call::is_users);
        return newest_calls(origin_before(newest).chain(backtrace::calls()));
    };
    let newest = first.iter().copied().find(Call::is_users);
    if backtrace::is_in_progress(&first) {
        // Evaluated handlers may have run since, and so the latest operation may be theirs.
        let waiting = backtrace::waiting_calls().find(Call::is_users);
        let operation = newest.filter(|&call| Some(call) != waiting);
        return newest_calls(
            origin_before(newest).chain(operation).chain(backtrace::waiting_calls()),
        );
    }
    let is_cut_short = first.len() == backtrace::MOST_REMEMBERED;
    let mut text = newest_calls(origin_before(newest).chain(first));
    if is_cut_short && !text.ends_with(MORE) {
        text += MORE;
    }
    text + "raised again\n" + &newest_calls(backtrace::calls())
}

/// The newest of `calls` in order, with a count for each run of them from one place.
pub fn newest_calls(calls: impl Iterator<Item = Call>) -> String {
    let mut lines: Vec<Line> = Vec::new();
    for spot in without_echoes(calls).flat_map(spots) {
        if let Some(line) = lines.last_mut().filter(|line| line.is_at(spot)) {
            line.calls += 1;
        } else if lines.len() < MOST_LINES {
            lines.push(Line { spot, calls: 1 });
        } else {
            return show(&lines, true);
        }
    }
    show(&lines, false)
}

/// Each place once, newest first, with a count of all its calls, and then the depth. That suits a
/// recursion, which may go round several procedures in any order.
pub fn all_calls(all: impl Iterator<Item = Call>) -> String {
    let mut lines: Vec<Line> = Vec::new();
    let (mut depth, mut has_more) = (0, false);
    let mut all = without_echoes(all).peekable();
    while let Some(call) = all.next() {
        let mut calls = 1;
        while all.next_if_eq(&call).is_some() {
            calls += 1;
        }
        // A frame stands for each call that was inlined in it. One of the library's has no place.
        depth += calls * spots(call).count().max(1);
        for spot in spots(call) {
            if let Some(line) = lines.iter_mut().find(|line| line.is_at(spot)) {
                line.calls += calls;
            } else if lines.len() < MOST_LINES {
                lines.push(Line { spot, calls });
            } else {
                has_more = true;
            }
        }
    }
    show(&lines, has_more) + &format!("  {depth} calls were in progress\n")
}

/// A library loop that was copied into the user's code has a frame of its own, and already names
/// the calls that its caller's frame would. This drops the caller's.
fn without_echoes(calls: impl Iterator<Item = Call>) -> impl Iterator<Item = Call> {
    let mut previous = None;
    calls.filter(move |&call| {
        let newer = previous.replace(call).filter(|&newer| newer != call);
        let Some(newer) = newer else { return true };
        let Some(own) = compiled_places(call).next() else { return true };
        !compiled_places(newer).skip(1).any(|place| std::ptr::eq(place, own))
    })
}

fn show(lines: &[Line], has_more: bool) -> String {
    let mut text = String::new();
    for &Line { spot, calls } in lines {
        let (position, procedure) = match spot {
            Spot::Compiled(&Place { file, line, column, procedure, .. }) => {
                let position = (program::string(file).to_owned(), line as usize, column as usize);
                (Some(position), program::string(procedure))
            }
            Spot::Evaluated(place) => {
                let position = place.position().map(|(file, line, at)| (file.into(), line, at));
                (position, place.procedure())
            }
        };
        match position {
            Some((file, line, column)) => text += &format!("  at {file}:{line}:{column}"),
            None => text += "  at a form given to eval",
        }
        if !procedure.is_empty() {
            text += &format!(", in {procedure}");
        }
        if calls > 1 {
            text += &format!(" ({calls} times)");
        }
        text.push('\n');
    }
    if has_more {
        text += MORE;
    }
    text
}
