//! Replaces each variable and home by its register or slot, and drops the moves that go nowhere.
//!
//!     (procedure f$1 (exactly 1) (locate [x.3 rdi] [(home x.3) fv0])
//!       (entry$2 (set! x.3 rdi) (set! (home x.3) x.3) (return)))
//!  => (procedure f$1 (exactly 1)
//!       (entry$2
//!         (set! fv0 rdi)
//!         (return)))

use crate::languages::frame_assigned as source;
use crate::languages::located::{
    Block, FromFrameAssigned, Instruction, Live, Location, Operation, Procedure, Program,
};
use crate::languages::prelude::*;

pub fn finalize_locations(program: source::Program) -> Program {
    Finalize::default().program(program)
}

#[derive(Default)]
struct Finalize {
    registers: HashMap<Var, Register>,
    slots: HashMap<Home, Slot>,
}

impl FromFrameAssigned for Finalize {
    fn procedure(
        &mut self,
        source::Procedure { span, label, arity, registers, slots, blocks }: source::Procedure,
    ) -> Procedure {
        self.registers = registers.iter().map(|entry| (entry.var, entry.register)).collect();
        self.slots = slots.iter().map(|entry| (entry.home, entry.slot)).collect();
        Procedure {
            span,
            label,
            arity,
            blocks: blocks.into_iter().map(|block| self.block(block)).collect(),
        }
    }

    fn on_var_location(&mut self, var: Var) -> Location {
        self.registers
            .get(&var)
            .copied()
            .map_or_else(|| self.on_home_location(Home(var)), Location::from)
    }

    fn on_home_location(&mut self, home: Home) -> Location {
        self.slots
            .get(&home)
            .copied()
            .unwrap_or_else(|| panic!("{} has no location", home.0))
            .into()
    }

    /// Two variables with one value may share a location, which the collector must see only once.
    fn on_live(&mut self, live: source::Live) -> Instruction {
        let Live { span, locations } = self.carry_live(live);
        Live { span, locations: OrderedSet::from_iter(locations).into_iter().collect() }.into()
    }

    fn block(&mut self, block: source::Block) -> Block {
        let mut block = self.carry_block(block);
        block.instructions.retain(|instruction| match instruction {
            Instruction::Set(set) => {
                !matches!(&set.value, Operation::Leaf(leaf) if leaf.atom == set.target.into())
            }
            _ => true,
        });
        block
    }
}
