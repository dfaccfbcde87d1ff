//! Finds which procedures each variable may hold, in the whole program.
//!
//! # Method
//!
//! This is 0CFA (Shivers, "Control-Flow Analysis of Higher-Order Languages"). Each variable, and the
//! result of each procedure, is a *node* with a set of procedures. Binding a variable makes an edge,
//! along which they flow. When a procedure reaches the operator of a call, that call gets edges too:
//! from its operands to the parameters, and back from the result.
//!
//! Pairs and vectors are not followed. All that is stored in one goes to a single node, the *heap*,
//! and what is loaded may be anything. A procedure that reaches the heap *escapes*: it may be called
//! from anywhere, with anything. The same goes for a field of a record, but that has a node as well,
//! whose procedures are good guesses at what a load gives.
//!
//! **The lattice.** A node has at most `MOST_TARGETS` procedures, and one of four levels for
//! whatever [else](Others) it may hold. With one procedure more it becomes a *crowd*, which lists
//! none, and lets all that arrive escape. Ashley and Dybvig bound the sets like this in "A Practical
//! and Flexible Flow Analysis for Higher-Order Languages".
//!
//! **The invariant.** A procedure that does not escape is listed at every node that it can reach. So
//! all of its calls are known.
//!
//! **The cost.** Each node changes a bounded number of times, and each call gets a bounded number of
//! edges. So the analysis is linear, where full 0CFA is cubic.

mod graph;
mod survey;

use crate::languages::{prelude::*, sanitized::*};
use graph::{Graph, Node};
pub use graph::{Others, Target, Values};
use survey::{Place, Survey};

/// What is known of a procedure.
pub struct Lambda {
    pub formals: Formals,
    pub free: Vec<Var>,
    /// The first procedure of its `letrec`.
    pub group: Var,
    /// Whether it is used other than by calling its name.
    pub is_value: bool,
}

pub struct Flows {
    /// Outer ones come first.
    pub lambdas: OrderedMap<Var, Lambda>,
    /// The clauses of each `case-lambda` that a global holds.
    pub clauses: HashMap<Label, Vec<Var>>,
    /// Each call of a variable, with its number of operands.
    pub calls: Vec<(Var, usize)>,
    nodes: HashMap<Place, Node>,
    graph: Graph,
}

impl Flows {
    pub fn of(program: &Expr) -> Self {
        Survey::of(program)
    }

    pub fn values(&self, var: Var) -> &Values {
        self.graph.values(self.nodes[&Place::Var(var)])
    }

    pub fn escapes(&self, procedure: Var) -> bool {
        self.graph.has_escaped(procedure)
    }

    /// The variables whose values may outlive the call that binds them. Such a value is returned or
    /// stored, or is held by a closure that is.
    pub fn kept(&self) -> HashSet<Var> {
        let node = |var: &Var| self.nodes[&Place::Var(*var)];
        let held =
            self.lambdas.iter().flat_map(|(f, it)| it.free.iter().map(|x| (node(x), node(f))));
        let is_kept = self.graph.leading_to_stores(held);
        let kept = self.nodes.iter().filter_map(|(place, &node)| match place {
            Place::Var(var) if is_kept[node] => Some(*var),
            _ => None,
        });
        kept.collect()
    }
}
