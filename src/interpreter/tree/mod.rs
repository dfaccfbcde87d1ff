//! The languages of nested expressions: Scheme's as far as `Represented`, and the dialects'.
//!
//! A dump of any of them is resolved to one small kind of tree, so a form means the same in every
//! language that has it. Resolving a variable is also the check that it is in scope.

mod closure_checks;
mod closures;
mod course;
mod dialects;
mod environment;
mod eoc;
mod frames;
mod interpreter;
mod letrec;
mod resolve;
mod scope;
mod watch;

pub use interpreter::run;
pub use resolve::resolve;

use super::world::Word;
use super::world::{eoc::Deed, words::Operation};
use crate::languages::prelude::*;

#[derive(Default)]
pub struct Tree<'a> {
    /// By their numbers in memory. The first is the program.
    procedures: Vec<Procedure<'a>>,
    /// The code at each label of a `loop`, which a `goto` goes to.
    joins: Vec<Scoped<'a>>,
    /// The variables of each rib. One with no name holds what the source does not mention.
    shapes: Vec<Vec<Option<&'a Datum>>>,
    /// Whether using a `letrec` variable too early is still the program's error, not a pass's.
    checks_letrec: bool,
    /// Whether `set!` binds a variable of the procedure's frame, as it does once `let` has gone.
    set_binds: bool,
    /// Whether the operands of its operations need not be values.
    has_raw_words: bool,
}

#[derive(Default)]
struct Procedure<'a> {
    /// Whether its closure holds the environment that it was made in.
    is_lexical: bool,
    /// Its rib starts with the parameters.
    body: Scoped<'a>,
}

/// Code that is evaluated in a new rib (see [`Address`]).
#[derive(Default)]
struct Scoped<'a> {
    /// The position of the rib's shape.
    shape: usize,
    node: Node<'a>,
}

/// An environment is a chain of ribs, one for each enclosing binding form.
#[derive(Clone, Copy, Default)]
struct Address {
    ribs_out: usize,
    index: usize,
}

#[derive(Default)]
enum Node<'a> {
    #[default]
    Void,
    Constant(Word),
    /// Counts the boxes that this many assigned variables will need.
    Boxes(usize),
    Variable(Address, &'a Datum),
    Lambda(usize, &'a Datum),
    If(Box<[Node<'a>; 3]>),
    Sequence(Vec<Node<'a>>),
    Apply(Box<Application<'a>>),
}

/// Evaluates its operands from left to right, and then acts on their values.
struct Application<'a> {
    form: &'a Datum,
    action: Action<'a>,
    operands: Vec<Node<'a>>,
}

enum Action<'a> {
    Scheme(Primitive),
    Course(CoursePrimitive),
    L5(L5Primitive),
    Typed(TypedPrimitive),
    Eoc(Deed),
    Words(Operation),
    MakeProcedure {
        procedure: usize,
        slots: i64,
    },
    Assign(Address),
    /// Evaluates this with the operands as a new rib.
    Bind(Scoped<'a>),
    Goto {
        join: usize,
        ribs_out: usize,
    },
    /// Calls the first operand on all the operands: every procedure is its own first argument.
    Call,
    /// Calls the first operand on the others, among which the closure is passed explicitly.
    CallCode,
    /// Calls the code at the address that is the first operand, on the others.
    CallAddress,
    CallDirect(usize),
}

impl<'a> Node<'a> {
    fn apply(form: &'a Datum, action: Action<'a>, operands: impl Into<Vec<Self>>) -> Self {
        Self::Apply(Box::new(Application { form, action, operands: operands.into() }))
    }

    fn primitive(form: &'a Datum, primitive: Primitive, operands: impl Into<Vec<Self>>) -> Self {
        Self::apply(form, Action::Scheme(primitive), operands)
    }

    fn make_procedure(form: &'a Datum, procedure: usize, slots: i64) -> Self {
        Self::apply(form, Action::MakeProcedure { procedure, slots }, [])
    }

    fn choose(test: Self, then: Self, otherwise: Self) -> Self {
        Self::If(Box::new([test, then, otherwise]))
    }
}
