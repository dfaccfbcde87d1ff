//! From a return address to the layout of the frame that it returns into.

use crate::global::{Unshared, unshared};
use crate::program::{self, FrameMap};
use std::cell::Cell;

#[derive(Clone, Copy)]
pub struct Layout {
    pub return_address: usize,
    pub site: usize,
    pub map: FrameMap,
}

const CACHE_SIZE: usize = 1024;

/// Spares most lookups a search of the sites. It starts as zeros, so it is not in the executable.
static RECENT: Unshared<[Cell<Option<Layout>>; CACHE_SIZE]> =
    unshared([const { Cell::new(None) }; CACHE_SIZE]);

#[inline(always)]
pub fn of(return_address: usize) -> Layout {
    let recent = &RECENT[return_address % CACHE_SIZE];
    if recent.get().is_none_or(|layout| layout.return_address != return_address) {
        look_up(return_address, recent);
    }
    recent.get().expect("it was just looked up")
}

#[cold]
fn look_up(return_address: usize, recent: &Cell<Option<Layout>>) {
    let site = program::site_index(return_address).expect("every call has a site");
    let map = program::frame_map(&program::sites()[site]);
    recent.set(Some(Layout { return_address, site, map }));
}
