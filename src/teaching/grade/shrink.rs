//! Makes a program smaller, for as long as a submission still fails on it.

use super::comparison::read;
use super::samples::Sample;
use super::verdict::Failure;
use crate::driver::dump;
use crate::languages::prelude::*;

/// Each try runs the submission once.
const MOST_TRIES: usize = 150;

/// Only a program that `is_sound` is tried. `retry` gives its failure, if that is like the first.
pub fn shrink(
    sample: &Sample, mut failure: Failure, is_sound: &dyn Fn(&Sample) -> bool,
    retry: &mut dyn FnMut(&Sample) -> Option<Failure>,
) -> Failure {
    let Some(mut program) = read(&String::from_utf8_lossy(&sample.source)) else { return failure };
    let (mut place, mut tries, mut has_shrunk) = (0, 0, false);
    while tries < MOST_TRIES {
        let Some(candidates) = part(&program, place).map(simpler) else {
            // A change far in may have freed something nearer the top.
            if !std::mem::take(&mut has_shrunk) {
                break;
            }
            place = 0;
            continue;
        };
        let smaller = candidates.into_iter().find_map(|candidate| {
            let program = replaced(&program, &mut place.clone(), &candidate);
            let sample = Sample { source: dump::lay_out(&program).into(), ..sample.clone() };
            if tries == MOST_TRIES || !is_sound(&sample) {
                return None;
            }
            tries += 1;
            Some((program, retry(&sample)?))
        });
        match smaller {
            Some(found) => ((program, failure), has_shrunk) = (found, true),
            None => place += 1,
        }
    }
    failure
}

/// What might stand for `form`, smallest first: a constant, a form inside it, or all but one part.
fn simpler(form: &Datum) -> Vec<Datum> {
    let Some(items) = form.list() else { return Vec::new() };
    let mut candidates = vec![Datum::integer(0)];
    for child in items {
        candidates.push(child.clone());
        candidates
            .extend(child.children().filter_map(|binding| binding.children().last()).cloned());
    }
    let without = |at: usize| Datum::proper(Span::NONE, [&items[..at], &items[at + 1..]].concat());
    candidates.extend((0..items.len()).map(without));
    candidates.sort_by_cached_key(|it| it.to_string().len());
    candidates.dedup_by_key(|it| it.to_string());
    candidates
}

/// Parts are numbered in the order of the text.
fn part(program: &Datum, place: usize) -> Option<&Datum> {
    let mut parts = Vec::new();
    program.walk(&mut |part| parts.push(part));
    parts.get(place).copied()
}

fn replaced(form: &Datum, place: &mut usize, new: &Datum) -> Datum {
    *place = place.wrapping_sub(1);
    if *place == usize::MAX {
        new.clone()
    } else {
        form.map_children(|it| replaced(it, place, new))
    }
}
