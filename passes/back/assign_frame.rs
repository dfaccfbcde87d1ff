//! Gives each home a slot in the frame. Homes that are never needed at the same time share one.
//!
//! A home is taken to be busy from its first mention to its last, in the order of the blocks. That
//! is cruder than a conflict graph, but slots are not scarce, and it takes one sweep.
//!
//!     (procedure f$1 (exactly 1) (locate)
//!       (entry$2 (set! (home x.3) rdi) (call f$1 1) (set! rdi (home x.3)) (return)))
//!  => (procedure f$1 (exactly 1)
//!       (locate [(home x.3) fv0])
//!       (entry$2
//!         (set! (home x.3) rdi)
//!         (call f$1 1)
//!         (set! rdi (home x.3))
//!         (return)))

use crate::languages::{frame_assigned::*, prelude::*, registers_assigned as source};
use crate::passes::analysis::graph::Graph;
use crate::passes::analysis::liveness::{Liveness, Steps};
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// # Method
///
/// This is linear scan (Poletto and Sarkar, "Linear Scan Register Allocation"), with no limit on
/// the number of places. The instructions are numbered in order, and a home's interval covers every
/// mention of it, and every start and end of a block at which it is live. So the interval covers
/// any loop that the home must survive, and homes whose intervals do not overlap are never live
/// together.
///
/// The intervals are taken in order of their starts. Each first frees the slots of those that have
/// ended, and then takes the lowest free slot, which keeps frames shallow. After liveness, n homes
/// cost n log n.
pub fn assign_frame(program: source::Program) -> Program {
    Assign.program(program)
}

struct Assign;

impl FromRegistersAssigned for Assign {
    fn on_procedure(&mut self, procedure: source::Procedure) -> Procedure {
        let source::Procedure { label, arity, registers, blocks, .. } = procedure;
        let in_registers: HashSet<Var> = registers.iter().map(|entry| entry.var).collect();
        let (mut free, mut busy, mut slots) = (BinaryHeap::new(), BinaryHeap::new(), Vec::new());
        for (home, (first, last)) in intervals(&blocks, &in_registers) {
            while let Some(&Reverse((end, slot))) = busy.peek()
                && end < first
            {
                free.push(Reverse(slot));
                busy.pop();
            }
            let slot = free.pop().map_or(busy.len() as u32, |Reverse(slot)| slot);
            busy.push(Reverse((last, slot)));
            slots.push(in_slot! { [,home ,(Slot { number: slot, is_float: home.0.is_float() })] });
        }
        procedure! { (procedure ,label ,arity (locate ,@registers ,@slots) ,@blocks) }
    }
}

/// The first and the last moment at which each home is busy, in order of the first.
fn intervals(blocks: &[Block], in_registers: &HashSet<Var>) -> OrderedMap<Home, (usize, usize)> {
    let graph = Graph::of(blocks);
    let liveness = Liveness::of(blocks, &graph);
    let mut intervals: OrderedMap<Home, (usize, usize)> = OrderedMap::default();
    let mut touch = |location: Location, now: usize| match location {
        Location::Var(var) if in_registers.contains(&var) => {}
        Location::Var(var) | Location::Home(Home(var)) => {
            intervals.entry(Home(var)).or_insert((now, now)).1 = now
        }
        _ => {}
    };
    let mut now = 0;
    for (at, block) in blocks.iter().enumerate() {
        for &location in &liveness.at_start[at] {
            touch(location, now);
        }
        for step in block.steps() {
            step.reads(&mut |location| touch(location, now));
            if let Some(location) = step.written() {
                touch(location, now);
            }
            now += 1;
        }
        for location in liveness.at_end(&graph, at) {
            touch(location, now - 1);
        }
    }
    intervals
}
