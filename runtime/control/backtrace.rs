//! The calls in progress, and which of them an error is blamed on.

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
