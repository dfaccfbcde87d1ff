//! Replaces each variable and home by its register or slot, and drops the moves that go nowhere.
//!
//!     (procedure f$1 (exactly 1) (locate [x.3 rdi] [(home x.3) fv0])
//!       (entry$2 (set! x.3 rdi) (set! (home x.3) x.3) (return)))
//!  => (procedure f$1 (exactly 1)
//!       (entry$2
//!         (set! fv0 rdi)
//!         (return)))

use crate::languages::{frame_assigned as source, located::*, prelude::*};

pub fn finalize_locations(program: source::Program) -> Program {
    Finalize::default().program(program)
}

#[derive(Default)]
struct Finalize {
    registers: HashMap<Var, Register>,
    slots: HashMap<Home, Slot>,
}

impl FromFrameAssigned for Finalize {
    fn on_procedure(&mut self, old: source::Procedure) -> Procedure {
        self.registers = old.registers.iter().map(|entry| (entry.var, entry.register)).collect();
        self.slots = old.slots.iter().map(|entry| (entry.home, entry.slot)).collect();
        procedure! { (procedure ,old.label ,old.arity ,@(self.blocks(old.blocks))) }
    }

    fn on_var_location(&mut self, var: Var) -> Location {
        match self.registers.get(&var) {
            Some(&register) => register.into(),
            None => self.on_home_location(Home(var)),
        }
    }

    fn on_home_location(&mut self, home: Home) -> Location {
        let Some(&slot) = self.slots.get(&home) else { panic!("{} has no location", home.0) };
        Location::Slot(slot)
    }

    /// Two variables with one value may share a location, which the collector must see only once.
    fn on_live(&mut self, locations: Vec<source::Location>) -> Instruction {
        instruction! { (live ,@(OrderedSet::from_iter(self.locations(locations)))) }
    }

    fn on_block(&mut self, block: source::Block) -> Block {
        let mut block = self.carry_block(block);
        block.instructions.retain(|instruction| !copies_to_itself(instruction));
        block
    }
}

fn copies_to_itself(instruction: &Instruction) -> bool {
    let Instruction::Set(set) = instruction else { return false };
    matches!(&set.value, Operation::Leaf(leaf) if leaf.atom == Atom::Location(set.target))
}
