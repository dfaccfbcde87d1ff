//! Replaces an object that never leaves its procedure by a variable for each of its words.
//!
//! Most are the boxes of assigned variables whose loops are now blocks, and the pairs, records and
//! rest lists of inlined calls. A continuation copies variables but shares objects, so in a program
//! that captures continuations, an object that is changed and that outlives a call must stay.
//!
//!     (procedure f$1 (x.2)
//!       (entry$3
//!         (set! box.4 (alloc pair 16)) (minit! word [box.4 -1] 0)
//!         (mset! [box.4 -1] x.2) (set! y.5 (mref word [box.4 -1])) (return y.5)))
//!  => (procedure f$1 (x.2)
//!       (entry$3
//!         (return x.2)))

use crate::languages::{blocks::*, prelude::*};
use crate::passes::analysis::graph::Graph;
use crate::passes::analysis::liveness::{Access, Liveness, step_back};
use crate::passes::rewrites::redundancy::eliminate;

/// Removing one object can free those inside it.
const ROUNDS: usize = 3;

/// # Method
///
/// This is escape analysis and *scalar replacement*, within one procedure and without regard to the
/// order of its instructions. An object is *confined* if its variable is set once, by the
/// allocation, and is used only as the base of loads and stores at fixed offsets. Any other use,
/// even a copy, lets it escape.
///
/// So that variable is the only way to the object. In a loop, each new object replaces the last,
/// which nothing can reach any more, and one variable for each word is still enough. A store
/// becomes an assignment to that variable, and a load becomes a copy of it.
///
/// An object that was stored in a confined one had escaped. Once the copies have been seen through
/// it may be confined too, so the pass repeats, at most `ROUNDS` times. A round is linear, but for
/// the liveness that is needed if the program captures continuations.
pub fn remove_allocations(mut program: Program, names: &mut Names) -> Program {
    let mut captures = Captures(false);
    captures.program(&program);
    for procedure in &mut program.procedures {
        for _ in 0..ROUNDS {
            let objects = confined(procedure, captures.0);
            if objects.is_empty() {
                break;
            }
            let mut replace = Replace { names, objects, words: HashMap::default() };
            for block in &mut procedure.blocks {
                let old = std::mem::take(&mut block.instructions).into_iter();
                block.instructions = old.filter_map(|it| replace.step(it)).collect();
            }
            eliminate(procedure);
        }
    }
    program
}

struct Captures(bool);

impl Visit for Captures {
    fn callee(&mut self, callee: &Callee) {
        self.0 |= matches!(callee, Callee::Routine(Routine::CallWithFrames));
    }
}

#[derive(Default)]
struct Survey {
    allocated: OrderedSet<Var>,
    /// Used other than to reach a word at a fixed offset, or set twice.
    escaping: HashSet<Var>,
    set: HashSet<Var>,
    stored: HashSet<(Atom, i64)>,
    /// The objects with a word that two instructions store: one fills it, so the other changes it.
    changed: HashSet<Atom>,
    loaded: Vec<(Atom, i64)>,
}

impl Survey {
    fn store(&mut self, address: &Address) {
        if !self.stored.insert((address.base, address.offset)) {
            self.changed.insert(address.base);
        }
    }
}

impl Visit for Survey {
    fn var(&mut self, var: &Var) {
        self.escaping.insert(*var);
    }

    fn new_var(&mut self, var: &Var) {
        if !self.set.insert(*var) {
            self.escaping.insert(*var);
        }
    }

    fn address(&mut self, address: &Address) {
        if address.index.is_some() {
            self.carry_address(address);
        }
    }

    fn on_set(&mut self, set: &Set) {
        match &set.value {
            Operation::Allocate(_) => _ = self.allocated.insert(set.target),
            Operation::Load(load) => self.loaded.push((load.address.base, load.address.offset)),
            _ => {}
        }
        self.carry_set(set);
    }

    fn action(&mut self, action: &Action) {
        match action {
            Action::StoreCode(_) => return,
            Action::Store(store) => self.store(&store.address),
            Action::Mutate(store) => self.store(&store.address),
            _ => {}
        }
        self.carry_action(action);
    }
}

/// The objects of `procedure` that can go.
fn confined(procedure: &Procedure, captures: bool) -> HashSet<Var> {
    let mut survey = Survey::default();
    survey.procedure(procedure);
    // A word that is read and never written is on a path that a check cuts off.
    let never_stored = survey.loaded.iter().filter(|word| !survey.stored.contains(word));
    let misread: HashSet<Atom> = never_stored.map(|word| word.0).collect();
    let is_confined =
        |var: &Var| !survey.escaping.contains(var) && !misread.contains(&Atom::Var(*var));
    let mut objects: HashSet<Var> = survey.allocated.iter().copied().filter(is_confined).collect();
    if captures && objects.iter().any(|&var| survey.changed.contains(&var.into())) {
        let graph = Graph::of(&procedure.blocks);
        let liveness = Liveness::of(&procedure.blocks, &graph);
        for (at, block) in procedure.blocks.iter().enumerate() {
            let mut live = liveness.at_end(&graph, at);
            step_back(&mut live, &block.exit);
            for instruction in block.instructions.iter().rev() {
                if instruction.is_call() {
                    for &var in &live {
                        if survey.changed.contains(&var.into()) {
                            objects.remove(&var);
                        }
                    }
                }
                step_back(&mut live, instruction);
            }
        }
    }
    objects
}

struct Replace<'a> {
    names: &'a mut Names,
    objects: HashSet<Var>,
    words: HashMap<(Var, i64), Var>,
}

impl Replace<'_> {
    fn word(&mut self, address: &Address) -> Option<Var> {
        let Atom::Var(object) = address.base else { return None };
        let name = || self.names.named(object.name);
        let word = || *self.words.entry((object, address.offset)).or_insert_with(name);
        self.objects.contains(&object).then(word)
    }

    fn step(&mut self, instruction: Instruction) -> Option<Instruction> {
        let is_gone = |atom| matches!(atom, Atom::Var(var) if self.objects.contains(&var));
        let copy = match &instruction {
            Instruction::Set(set) if self.objects.contains(&set.target) => return None,
            Instruction::Set(set) if let Operation::Load(load) = &set.value => {
                self.word(&load.address).map(|word| (set.target, word.into()))
            }
            Instruction::Action(Action::StoreCode(store)) if is_gone(store.closure) => return None,
            Instruction::Action(Action::Store(store)) => {
                self.word(&store.address).map(|word| (word, store.value))
            }
            Instruction::Action(Action::Mutate(store)) => {
                self.word(&store.address).map(|word| (word, store.value))
            }
            _ => None,
        };
        let span = instruction.span();
        Some(copy.map_or(instruction, |(x, atom)| at(span, || instruction! { (set! ,x ,atom) })))
    }
}
