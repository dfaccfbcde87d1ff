//! Runs Scheme while expanding. The expander cannot do that itself, so it asks an [`Evaluator`].
//!
//! There is one under `eval`, which is the running program, and one in the process that
//! `src/driver/macro_process/` starts for the compiler.

use crate::common::expander::hygiene::{Renamer, regions::Handle};
use crate::common::expander::prelude::*;

/// While it works, it may call the public methods of the expander that it is given.
pub trait Evaluator {
    /// Runs `steps`, and keeps the value of the last. `span` is what they are run for.
    fn run(&self, expander: &mut Expander, steps: &[Step], span: Span)
    -> Result<Evaluated, Raised>;

    /// Calls `transformer` on `form`.
    fn apply(
        &self, expander: &mut Expander, transformer: Evaluated, form: &Datum, call: &mut Invocation,
    ) -> Result<Datum, Raised>;

    /// How to make again the object that it keeps by `number`. Fails with a phrase for the object.
    fn recipe(&self, expander: &mut Expander, number: usize, span: Span) -> Result<Recipe, String>;
}

pub enum Step {
    Define(Var, Expr),
    Evaluate(Expr),
}

/// Where a top-level variable of evaluated code is.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Global {
    Cell(Handle),
    /// Its value is at this position in the linkage.
    Constant(usize),
    /// The procedures that read and assign it are.
    Compiled(usize),
}

/// How to make an object; see `lib/schist/remaking.sld`.
pub struct Recipe {
    /// The same for the same object.
    pub identity: usize,
    pub maker: Datum,
    pub parts: Vec<Datum>,
}

/// A value that the evaluator keeps.
#[derive(Clone, Copy)]
pub struct Evaluated {
    pub number: usize,
    pub sort: Sort,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Sort {
    Transformer,
    VariableTransformer,
    CompileTimeValue,
    Other,
}

/// Why the evaluator has no answer.
#[derive(Default)]
pub struct Raised {
    pub message: String,
    /// Whether it is about the form, and not a mistake of the transformer's.
    pub is_violation: bool,
    /// Whether nothing was raised, but control has left the transformer for good.
    pub has_left: bool,
    /// The part of the form that is at fault.
    pub culprit: Option<Span>,
    /// What was being evaluated.
    pub place: Option<Span>,
    /// The number by which the evaluator keeps what was raised.
    pub object: Option<usize>,
}

/// What a syntax object knows besides its datum; see `lib/schist/syntax.sld`.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Context {
    pub mark: u32,
    pub scope: Scope,
    /// The number of the call that it was part of the input of, or zero if it is from a template.
    pub call: usize,
}

/// An identifier, as a syntax object has it.
pub type Name = (Symbol, Context);

/// One call of a transformer.
pub struct Invocation {
    pub span: Span,
    /// That of the form, but for its marks.
    pub input: Context,
    /// Where the macro was defined.
    pub definition: Context,
    /// How many data the output has.
    pub size: usize,
    pub(super) renamer: Renamer,
}
