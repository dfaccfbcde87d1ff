//! Turns what the expander makes into the evaluator's language; see `lib/schist/evaluator.sld`.
//!
//! This is the compiler in small, and for the same reason: a closure holds only its free variables,
//! and a frame only those that are live, so evaluated code is safe for space.
//!
//! | File | Job | Like the passes |
//! |---|---|---|
//! | `boxes` | Finds the variables that cannot be copied | `uncover-assigned`, `purify-letrec` |
//! | `normal` | Boxes those, and names the result of each call | `convert-assignments`, `remove-complex-opera*` |
//! | `uses` | Finds which variables are free in each part | `uncover-free`, `uncover-live` |
//! | `layout` | Makes flat closures, and chooses what each frame keeps | `convert-closures`, `save-call-live` |
//! | `places` | Says where each operation is, for backtraces | |

mod boxes;
mod layout;
mod normal;
mod places;
mod uses;

use super::data::{Made, Originals};
use crate::common::expander::{Expander, evaluator::Step};
use crate::common::prelude::Datum;
use crate::common::values::{symbols::Symbol, value::Value};
use layout::Position;
use std::ops::Range;

/// A variable that is never assigned, by its number.
type Local = usize;

/// Code in which no operand makes a call.
struct Node {
    form: Form,
    /// Whether it may run other code, for as long as that likes.
    calls: bool,
}

enum Form {
    Local(Local),
    /// The evaluator's node that starts with `head`, and ends with the operands.
    Operation {
        head: Vec<Value>,
        operands: Vec<Node>,
    },
    /// The same, for one that ends in a tail call.
    Call {
        place: Value,
        head: Vec<Value>,
        operands: Vec<Node>,
    },
    If(Box<[Node; 3]>),
    Bind {
        local: Local,
        init: Box<Node>,
        body: Box<Part>,
    },
    /// The list of all the values of the node, of which there must be `count` if that is given.
    Gather {
        place: Value,
        count: Option<usize>,
        node: Box<Node>,
    },
    /// `own` is the variable by which it refers to itself.
    Procedure {
        name: Value,
        own: Option<Local>,
        clauses: Vec<Clause>,
    },
}

struct Clause {
    formals: Vec<Local>,
    has_rest: bool,
    body: Part,
}

/// A node whose free variables matter.
struct Part {
    node: Node,
    /// The numbers of the uses of variables in it; see `uses.rs`.
    uses: Range<usize>,
}

/// The code of `steps`. If the last `is_tail`, its tail call leaves no frame.
pub fn of_steps(
    expander: &mut Expander, steps: &[Step], originals: &Originals, is_tail: bool,
) -> Value {
    let mut made = Made::default();
    let mut constant = |datum: &Datum| originals.value_among(datum, &mut made);
    list(steps.iter().enumerate().map(|(index, step)| {
        let mut node = normal::of_step(expander, step, &mut constant);
        let uses = uses::number(&mut node);
        let position = match index + 1 == steps.len() {
            true if is_tail => Position::Tail,
            true => Position::Last,
            false => Position::Inner,
        };
        layout::lay_out(&node, &uses, position)
    }))
}

fn list(items: impl IntoIterator<Item = Value>) -> Value {
    Value::list(Vec::from_iter(items).into_iter())
}

fn symbol(name: &str) -> Value {
    Symbol::intern(name).into()
}
