//! The lines of a fatal message that say where the program was.

use crate::common::{tables::Place, values::error_object::ErrorObject};
use crate::control::backtrace;
use crate::program;

const MOST_LINES: usize = 10;
const MORE: &str = "  ...\n";

/// A place in the source, and how many of the calls in progress were made there.
struct Line {
    place: &'static Place,
    calls: usize,
}

impl Line {
    fn is_at(&self, place: &Place) -> bool {
        let position = |place: &Place| (place.file, place.line, place.column);
        position(self.place) == position(place)
    }
}

/// Where the present raise is. For an `error` that was caught before, the first raise comes first.
pub fn of_raise(error: Option<ErrorObject>) -> String {
    let origin = error.and_then(ErrorObject::site);
    // The error's own site is not among the calls if it was a tail call, or has returned.
    let origin_before = |newest| origin.filter(|&site| Some(site) != newest).into_iter();
    let is_users = |site: &usize| backtrace::is_users(*site);
    let Some(first) = error.and_then(backtrace::abandoned_raise) else {
        let newest = backtrace::sites().find(is_users);
        return newest_calls(origin_before(newest).chain(backtrace::sites()));
    };
    let is_cut_short = first.len() == backtrace::MOST_REMEMBERED;
    let newest = first.iter().copied().find(is_users);
    let mut text = newest_calls(origin_before(newest).chain(first));
    if is_cut_short && !text.ends_with(MORE) {
        text += MORE;
    }
    text + "raised again\n" + &newest_calls(backtrace::sites())
}

/// The newest of `sites` in order, with a count for each run of calls from one place.
pub fn newest_calls(sites: impl Iterator<Item = usize>) -> String {
    let mut lines: Vec<Line> = Vec::new();
    for place in without_echoes(sites).flat_map(program::places) {
        if let Some(line) = lines.last_mut().filter(|line| line.is_at(place)) {
            line.calls += 1;
        } else if lines.len() < MOST_LINES {
            lines.push(Line { place, calls: 1 });
        } else {
            return show(&lines, true);
        }
    }
    show(&lines, false)
}

/// Each place once, newest first, with a count of all its calls, and then the depth. That suits a
/// recursion, which may go round several procedures in any order.
pub fn all_calls(sites: impl Iterator<Item = usize>) -> String {
    let mut lines: Vec<Line> = Vec::new();
    let (mut depth, mut has_more) = (0, false);
    let mut sites = without_echoes(sites).peekable();
    while let Some(site) = sites.next() {
        let mut calls = 1;
        while sites.next_if_eq(&site).is_some() {
            calls += 1;
        }
        // A frame stands for each call that was inlined in it. One of the library's has no place.
        depth += calls * program::places(site).count().max(1);
        for place in program::places(site) {
            if let Some(line) = lines.iter_mut().find(|line| line.is_at(place)) {
                line.calls += calls;
            } else if lines.len() < MOST_LINES {
                lines.push(Line { place, calls });
            } else {
                has_more = true;
            }
        }
    }
    show(&lines, has_more) + &format!("  {depth} calls were in progress\n")
}

/// A library loop that was copied into the user's code has a frame of its own, and already names
/// the calls that its caller's frame would. This drops the caller's.
fn without_echoes(sites: impl Iterator<Item = usize>) -> impl Iterator<Item = usize> {
    let mut previous = None;
    sites.filter(move |&site| {
        let newer = previous.replace(site).filter(|&newer| newer != site);
        let Some(newer) = newer else { return true };
        let Some(own) = program::places(site).next() else { return true };
        !program::places(newer).skip(1).any(|place| std::ptr::eq(place, own))
    })
}

fn show(lines: &[Line], has_more: bool) -> String {
    let mut text = String::new();
    for Line { place, calls } in lines {
        let (file, procedure) = (program::string(place.file), program::string(place.procedure));
        text += &format!("  at {file}:{}:{}", place.line, place.column);
        if !procedure.is_empty() {
            text += &format!(", in {procedure}");
        }
        if *calls > 1 {
            text += &format!(" ({calls} times)");
        }
        text.push('\n');
    }
    if has_more {
        text += MORE;
    }
    text
}
