//! Saves and reloads within one block.

use super::residents::{Resident, Residents};
use crate::languages::{conventional::*, prelude::*};
use crate::passes::analysis::liveness::{Access, Steps};

/// What becomes of a variable's value, seen from some point of the block.
#[derive(Clone, Copy, Default)]
struct Future {
    /// It is read before the next call, or it outlives a block that makes no more calls.
    is_wanted: bool,
    /// It is live across the block's next call.
    crosses_call: bool,
}

/// Walks a block backwards.
#[derive(Default)]
struct Lookahead {
    calls_seen: usize,
    /// For each live variable, how many calls had been seen at its furthest read and at its
    /// nearest. A call lies between here and a read if more have been seen since.
    reads: HashMap<Var, (usize, usize)>,
}

impl Lookahead {
    fn future(&self, var: Var) -> Future {
        let future = |&(last, next): &(usize, usize)| Future {
            is_wanted: next == self.calls_seen,
            crosses_call: last < self.calls_seen,
        };
        self.reads.get(&var).map(future).unwrap_or_default()
    }

    fn read(&mut self, var: Var) {
        self.reads.entry(var).or_insert((self.calls_seen, 0)).1 = self.calls_seen;
    }

    /// Passes `step`, unless it is dead code, and gives the futures that follow it.
    fn pass(&mut self, step: &dyn Access<Location>) -> Option<Futures> {
        let mut futures = Futures { written: Future::default(), read: Vec::new() };
        if let Some(Location::Var(var)) = step.written() {
            futures.written = self.future(var);
            if self.reads.remove(&var).is_none() && step.is_pure() {
                return None;
            }
        }
        self.calls_seen += usize::from(step.is_call());
        step.reads(&mut |location| {
            if let Location::Var(var) = location {
                futures.read.push((var, self.future(var)));
            }
        });
        for &(var, _) in &futures.read {
            self.read(var);
        }
        Some(futures)
    }
}

struct Futures {
    written: Future,
    read: Vec<(Var, Future)>,
}

/// Converts `block`, given what is in registers at its start, and gives what is at its end.
pub fn convert(
    block: &mut Block, residents: Residents, live_out: impl Iterator<Item = Var>, names: &mut Names,
) -> Residents {
    let mut lookahead = Lookahead::default();
    for var in live_out {
        lookahead.read(var);
    }
    let mut futures: Vec<Option<Futures>> =
        block.steps().rev().map(|step| lookahead.pass(step)).collect();

    let mut walk = Walk { names, residents, code: Vec::new(), is_cold: block.cold.is_some() };
    for resident in walk.residents.clone().iter() {
        at(block.span, || walk.settle(resident.var, lookahead.future(resident.var)));
    }
    for instruction in std::mem::take(&mut block.instructions) {
        if let Some(futures) = futures.pop().flatten() {
            at(instruction.span(), || walk.step(instruction, &futures));
        }
    }
    if let Some(futures) = futures.pop().flatten() {
        for (var, _) in futures.read {
            at(block.exit.span(), || walk.load(var));
        }
    }
    block.exit = walk.exit(block.exit.clone());
    block.instructions = walk.code;
    walk.residents
}

struct Walk<'a> {
    names: &'a mut Names,
    residents: Residents,
    code: Vec<Instruction>,
    is_cold: bool,
}

/// Renames what is read.
impl Rewrite for Walk<'_> {
    fn on_var_location(&mut self, var: Var) -> Location {
        self.residents.find(var).map_or(Home(var).into(), |resident| resident.name.into())
    }

    fn on_set(&mut self, target: Location, value: Operation) -> Instruction {
        instruction! { (set! ,target ,(self.operation(value))) }
    }
}

impl Walk<'_> {
    fn step(&mut self, instruction: Instruction, futures: &Futures) {
        let is_leaf = |value: &Operation| matches!(value, Operation::Leaf(_));
        let is_move = matches!(&instruction, Instruction::Set(set) if is_leaf(&set.value));
        // A move can read straight from a home.
        for &(var, future) in &futures.read {
            if future.is_wanted || !is_move {
                self.load(var);
            }
        }
        let mut instruction = self.instruction(instruction);
        for &(var, future) in &futures.read {
            self.settle(var, future);
        }
        let Some(Location::Var(var)) = instruction.written() else {
            return self.code.push(instruction);
        };
        self.residents.remove(var);
        let Instruction::Set(set) = &mut instruction else {
            unreachable!("only `set!` writes a variable")
        };
        if !futures.written.is_wanted && is_move && !reads_memory(&set.value) {
            set.target = Home(var).into();
        } else {
            let name = if self.is_cold { self.names.like(var) } else { var };
            set.target = name.into();
            self.admit(Resident { var, name, is_saved: false });
        }
        self.code.push(instruction);
        self.settle(var, futures.written);
    }

    fn admit(&mut self, resident: Resident) {
        if let Some(mut evicted) = self.residents.add(resident)
            && let Some(save) = evicted.save()
        {
            self.code.push(save);
        }
    }

    /// Makes `var` the most recently used resident.
    fn load(&mut self, var: Var) {
        match self.residents.remove(var) {
            Some(resident) => self.admit(resident),
            None => {
                let name = self.names.like(var);
                self.admit(Resident { var, name, is_saved: true });
                self.code.push(instruction! { (set! ,name ,(Home(var))) });
            }
        }
    }

    /// Saves `var` as soon as a call is certain, and frees its register as soon as it can.
    fn settle(&mut self, var: Var, future: Future) {
        if future.crosses_call {
            let resident = self.residents.iter_mut().find(|resident| resident.var == var);
            if let Some(save) = resident.and_then(|resident| resident.save()) {
                self.code.push(save);
            }
        }
        if !future.is_wanted {
            self.residents.remove(var);
        }
    }
}

fn reads_memory(operation: &Operation) -> bool {
    let Operation::Leaf(leaf) = operation else { return false };
    matches!(leaf.atom, Atom::Location(Location::Home(_) | Location::Argument(_)))
}
