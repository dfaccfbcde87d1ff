//! Reads the tables that the compiler wrote into this executable.

use crate::common::tables::{FrameMapHeader, Place, Program, Site, StringHeader};
use crate::global::{Global, global};
use std::slice;

static PROGRAM: Global<Option<&Program>> = global(None);

/// # Safety
/// `program` must be the compiler's tables; every function below relies on it.
pub unsafe fn install(program: &'static Program) {
    PROGRAM.set(Some(program));
}

pub fn tables() -> &'static Program {
    PROGRAM.get().expect("start-up installs the tables")
}

pub fn string(offset: u32) -> &'static str {
    // SAFETY: offsets come from the tables, and lead to a length and that many bytes of UTF-8.
    unsafe {
        let start = tables().strings.add(offset as usize);
        let header = start.cast::<StringHeader>();
        let length = header.read_unaligned().bytes as usize;
        str::from_utf8_unchecked(slice::from_raw_parts(header.add(1).cast(), length))
    }
}

pub fn symbols() -> &'static [u32] {
    // SAFETY: the compiler wrote the table and its length.
    PROGRAM.get().map_or(&[], |program| unsafe {
        slice::from_raw_parts(program.symbols, program.symbol_count)
    })
}

pub fn sites() -> &'static [Site] {
    // SAFETY: the compiler wrote the table and its length.
    unsafe { slice::from_raw_parts(tables().sites, tables().site_count) }
}

/// Where a site is in the user's code: first in its own procedure, then in each that it was inlined
/// into.
pub fn places(site: usize) -> impl Iterator<Item = &'static Place> {
    let place = |number: u32| {
        let index = number.checked_sub(1)? as usize;
        // SAFETY: a place's number that is not zero is one more than an index into the table.
        Some(unsafe { &*tables().places.add(index) })
    };
    std::iter::successors(place(sites()[site].place), move |inner| place(inner.caller))
}

/// The index of the site that returns to `address`.
pub fn site_index(address: usize) -> Option<usize> {
    sites().binary_search_by_key(&address, |site| site.return_address as usize).ok()
}

/// What a frame holds while its call is in progress.
#[derive(Clone, Copy)]
pub struct FrameMap {
    /// Not counting the return address.
    pub words: usize,
    /// A bit for each register that holds a value, by hardware number.
    pub registers: u32,
    pub values: &'static [u32],
    pub floats: &'static [u32],
}

#[inline]
pub fn frame_map(site: &Site) -> FrameMap {
    // SAFETY: the site's index leads to a map, laid out as `Program::frame_maps` says.
    unsafe {
        let start = tables().frame_maps.add(site.frame_map as usize);
        let start = start.cast::<FrameMapHeader>();
        let header = start.read();
        let slots = (header.value_count + header.float_count) as usize;
        let (values, floats) = slice::from_raw_parts(start.add(1).cast::<u32>(), slots)
            .split_at(header.value_count as usize);
        FrameMap { words: header.words as usize, registers: header.registers, values, floats }
    }
}
