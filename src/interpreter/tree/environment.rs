//! Environments: chains of ribs, one for each binding form that has been entered.

use crate::common::{collections::HashMap, syntax::source::Span};
use crate::interpreter::world::Word;
use std::cell::RefCell;
use std::rc::Rc;

pub struct Rib {
    pub values: RefCell<Vec<Word>>,
    pub outer: Option<Environment>,
    pub shape: usize,
    pub activation: Activation,
}

/// The call in which a rib was made.
#[derive(Clone, Copy, Default)]
pub struct Activation {
    pub procedure: usize,
    /// How many calls were waiting beneath it.
    pub depth: usize,
    /// Of the call that waits for its result.
    pub caller: Span,
}

pub type Environment = Rc<Rib>;

pub fn extend(outer: Environment, shape: usize, values: Vec<Word>) -> Environment {
    let activation = outer.activation;
    Rc::new(Rib { values: RefCell::new(values), shape, activation, outer: Some(outer) })
}

pub fn rib(mut environment: &Environment, ribs_out: usize) -> &Environment {
    for _ in 0..ribs_out {
        environment = environment.outer.as_ref().expect("the resolver counted the ribs");
    }
    environment
}

/// A chain with the same values as `environment`, which shares ribs only with the other `copies`.
pub fn duplicate(
    environment: &Environment, copies: &mut HashMap<*const Rib, Environment>,
) -> Environment {
    if let Some(copy) = copies.get(&Rc::as_ptr(environment)) {
        return copy.clone();
    }
    let outer = environment.outer.as_ref().map(|outer| duplicate(outer, copies));
    let copy = Rc::new(Rib { values: environment.values.clone(), outer, ..**environment });
    copies.insert(Rc::as_ptr(environment), copy.clone());
    copy
}
