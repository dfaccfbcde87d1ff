//! The calls in progress, and which of them an error is blamed on.

use crate::common::values::{error_object::ErrorObject, prelude::*};
use crate::control::continuations;
use crate::{program, stack};

/// The site of each call in progress, newest first, including those whose frames are in the heap.
pub fn sites() -> impl Iterator<Item = usize> {
    stack::frames().map(|frame| frame.layout.site).chain(continuations::sites())
}

/// Whether a site is in the user's code, not the library's.
pub fn is_users(site: usize) -> bool {
    program::sites()[site].place != 0
}

/// The newest of `sites` that is in the user's code. An error may well be caught, so this does not
/// search all of a deep recursion of the library's.
pub fn blamed(sites: impl Iterator<Item = usize>) -> Option<usize> {
    const MOST_SEARCHED: usize = 100;
    sites.take(MOST_SEARCHED).find(|&site| is_users(site))
}

/// An error may well be caught for good, so it remembers no more calls than this.
pub const MOST_REMEMBERED: usize = 32;

/// A handler may leave the calls in progress and then raise `error` again. Their sites, unlike their
/// frames, keep nothing alive.
pub fn remember_first_raise(error: ErrorObject) {
    if error.first_raise() == Value::FALSE {
        let remembered = Vector::new(MOST_REMEMBERED, Value::FALSE);
        for (index, site) in sites().take(MOST_REMEMBERED).enumerate() {
            remembered.slots().set(index, site.into());
        }
        error.set_first_raise(remembered.into());
    }
}

/// The sites that `error` remembers, unless its first raise is still in progress.
pub fn abandoned_raise(error: ErrorObject) -> Option<Vec<usize>> {
    let remembered = error.first_raise().to::<Vector>()?.slots();
    let remembered: Vec<usize> = remembered.iter().filter_map(Value::to).collect();
    let mut present = sites().filter(|&site| is_users(site));
    let mut users = remembered.iter().filter(|&&site| is_users(site));
    let is_in_progress = users.all(|&site| present.next() == Some(site));
    (!is_in_progress).then_some(remembered)
}
