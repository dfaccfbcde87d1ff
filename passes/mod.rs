//! The passes. None does I/O of its own, and `pipeline.rs` lists them in order.

pub(crate) mod analysis;
pub(crate) mod back;
pub(crate) mod closures;
pub(crate) mod dialects;
pub(crate) mod environments;
pub(crate) mod eoc;
pub(crate) mod front;
pub(crate) mod optimize;
pub mod options;
pub mod pass;
pub mod pipeline;
pub(crate) mod representation;
pub(crate) mod rewrites;
pub(crate) mod x86_64;

use crate::common::expander;
use crate::common::syntax::source::Sources;
use crate::common::{loader::Loader, prelude::*};
use options::Options;

/// What a primitive gives for some numbers, if that can be known before the program runs.
pub type Calculate = fn(Primitive, &[Datum]) -> Option<Datum>;

/// What a pass may ask for besides its input.
pub struct Context<'a> {
    pub options: Options,
    pub expansion: expander::Settings,
    pub names: Names,
    pub sources: &'a mut Sources,
    pub loader: &'a dyn Loader,
    pub warnings: Vec<Diagnostic>,
    pub calculate: Calculate,
}

impl<'a> Context<'a> {
    /// It refuses procedural macros and does no arithmetic, unlike `driver::context`.
    pub fn new(options: Options, sources: &'a mut Sources, loader: &'a dyn Loader) -> Self {
        let (expansion, names, warnings) = Default::default();
        Self { options, expansion, names, sources, loader, warnings, calculate: |_, _| None }
    }
}
