//! Which variables each place can see, and whether `free` and `assigned` lists tell the truth.

use super::{Address, Node, Scoped};
use crate::interpreter::forms::{blame, key};
use crate::languages::prelude::*;

/// What a procedure may use of the variables bound outside it.
#[derive(Clone, Copy)]
pub enum Sight<'a> {
    Everything,
    /// Those in this `free` list.
    Listed(&'a Datum),
    /// None. The text says what the procedure has instead.
    Nothing(&'static str),
}

struct Boundary<'a> {
    first_rib: usize,
    sight: Sight<'a>,
    /// Of a `free` list: its variables, and whether each has been used.
    listed: HashMap<Symbol, bool>,
}

#[derive(Default)]
pub struct Scope<'a> {
    /// A place with no name holds a procedure that the source does not mention.
    ribs: Vec<Vec<Option<&'a Datum>>>,
    /// The rib and the index of each binding of a name, innermost last.
    bindings: HashMap<Symbol, Vec<(usize, usize)>>,
    boundaries: Vec<Boundary<'a>>,
    /// The first `set!` of each variable.
    assignments: HashMap<Symbol, Span>,
    /// The ribs that have been left.
    pub shapes: Vec<Vec<Option<&'a Datum>>>,
    pub faults: Vec<Diagnostic>,
}

impl<'a> Scope<'a> {
    pub fn depth(&self) -> usize {
        self.ribs.len()
    }

    pub fn push(&mut self, vars: impl IntoIterator<Item = Option<&'a Datum>>) {
        self.ribs.push(Vec::new());
        for var in vars {
            self.add(self.ribs.len() - 1, var);
        }
    }

    fn add(&mut self, rib: usize, var: Option<&'a Datum>) {
        if let Some(var) = var {
            self.bindings.entry(key(var)).or_default().push((rib, self.ribs[rib].len()));
        }
        self.ribs[rib].push(var);
    }

    /// Leaves the innermost rib, whose scope is `node`.
    pub(super) fn pop(&mut self, node: Node<'a>) -> Scoped<'a> {
        let rib = self.ribs.pop().unwrap_or_default();
        for var in rib.iter().flatten() {
            self.bindings.entry(key(var)).or_default().pop();
        }
        self.shapes.push(rib);
        Scoped { shape: self.shapes.len() - 1, node }
    }

    /// Starts on a procedure, whose first rib comes next.
    pub fn enter(&mut self, sight: Sight<'a>) {
        let mut listed = HashMap::default();
        if let Sight::Listed(list) = sight {
            for var in list.children() {
                if listed.insert(key(var), false).is_some() {
                    self.faults.push(blame(var, "is in this `free` list twice"));
                }
            }
        }
        self.boundaries.push(Boundary { first_rib: self.ribs.len(), sight, listed });
    }

    pub fn leave(&mut self) {
        let Some(Boundary { sight, listed, .. }) = self.boundaries.pop() else { return };
        let Sight::Listed(list) = sight else { return };
        for var in list.children() {
            if listed[&key(var)] {
                // The enclosing procedure needs it too, to make this one's closure.
                self.find(var);
            } else {
                let fault = blame(var, "is in this `free` list, but is not free in the lambda");
                let hint = "list only the variables that the lambda uses and does not bind";
                self.faults.push(fault.hint(hint));
            }
        }
    }

    fn innermost(&self, var: &Datum) -> Option<(usize, usize)> {
        self.bindings.get(&key(var))?.last().copied()
    }

    pub fn binds(&self, var: &Datum) -> bool {
        self.innermost(var).is_some()
    }

    pub fn find(&mut self, var: &Datum) -> Address {
        let Some((rib, index)) = self.innermost(var) else {
            self.faults.push(blame(var, "is not in scope here"));
            return Address::default();
        };
        // The search goes on outwards only past lists that lack the variable.
        for boundary in self.boundaries.iter_mut().rev().take_while(|it| it.first_rib > rib) {
            match boundary.sight {
                Sight::Everything => break,
                Sight::Listed(list) => {
                    if boundary.listed.insert(key(var), true).is_some() {
                        break;
                    }
                    let message = format!("`{var}` is missing from this `free` list");
                    let fault = Diagnostic::error(list.span, message);
                    self.faults.push(fault.related(var.span, "the lambda needs it here"));
                }
                Sight::Nothing(instead) => {
                    let fault = blame(var, "is bound outside this procedure, which cannot see it");
                    self.faults.push(fault.hint(format!("the code has only {instead}")));
                    break;
                }
            }
        }
        Address { ribs_out: self.ribs.len() - 1 - rib, index }
    }

    pub fn assign(&mut self, var: &Datum) -> Address {
        self.assignments.entry(key(var)).or_insert(var.span);
        self.find(var)
    }

    /// For a `set!` that binds `var` for the rest of the procedure.
    pub fn introduce(&mut self, var: &'a Datum) -> Address {
        let first_rib = self.boundaries.last().map_or(0, |boundary| boundary.first_rib);
        if self.innermost(var).is_none_or(|(rib, _)| rib < first_rib) {
            self.add(first_rib, Some(var));
        }
        self.find(var)
    }

    /// Checks the `assigned` list of the innermost rib, once its scope has been walked.
    pub fn check_assigned(&mut self, list: Option<&Datum>) {
        let mut listed: OrderedMap<Symbol, &Datum> =
            list.into_iter().flat_map(Datum::children).map(|var| (key(var), var)).collect();
        for var in self.ribs.last().into_iter().flatten().flatten() {
            let Some(&assignment) = self.assignments.get(&key(var)) else { continue };
            if listed.swap_remove(&key(var)).is_none() {
                let missing = || format!("`{var}` is missing from this `assigned` list");
                let fault = match list {
                    Some(list) => Diagnostic::error(list.span, missing()),
                    None => blame(var, "is bound by `letrec`, so it may not be assigned"),
                };
                self.faults.push(fault.related(assignment, "it is assigned here"));
            }
        }
        let fault = "is in this `assigned` list, but is not both bound here and assigned";
        self.faults.extend(listed.values().map(|var| blame(var, fault)));
    }
}
