//! The files that `load` reads; `runtime/services/eval.rs` describes a source.

use super::{failure, kept, with_expander};
use crate::common::expander::DEEPEST_EVALUATED;
use crate::common::syntax::datum::Datum;
use crate::common::values::failure::{Class, Fallible};
use crate::common::values::objects::{Pair, Vector};

pub fn read(table: Vector, name: &str, line: usize, bytes: &[u8]) -> Fallible<Pair> {
    kept::find_in(table);
    with_expander(|expander| {
        kept::sweep(expander);
        expander.in_region(|expander| {
            let file = expander.read_from_line(name, line, bytes, DEEPEST_EVALUATED / 2);
            let file = file.map_err(|it| failure(Class::Read, &it, expander.context.sources))?;
            expander.share_region();
            Ok(Pair::new((file as usize).into(), kept::holder()))
        })
    })
}

pub fn number(source: Pair) -> u32 {
    source.car().to::<usize>().expect("the library passes only sources") as u32
}

pub fn form(source: Pair, position: usize) -> Option<Datum> {
    with_expander(|expander| expander.forms_of(number(source)).get(position).cloned())
}
