//! Checks the paths through one procedure, whether or not a run would take them.
//!
//! Each location is followed back from its reads to the instructions that set it. Whatever it
//! passes on the way must leave it alone. This shares nothing with the compiler's own liveness
//! analysis, so that a fault there shows here.

use super::{Cell, Instruction, Location, Step};
use crate::interpreter::forms::parameter_count;
use crate::interpreter::world::words::Operation::{self, Allocate, Unary};
use crate::languages::facts::{Fact, Facts};
use crate::languages::prelude::*;

/// The procedure runs from `start` to the end of `all`. The checks of locations are left out for
/// x86-64's instructions, which do not say what they read and write.
pub fn check(all: &[Instruction], start: usize, facts: Facts) -> Vec<Diagnostic> {
    let mut flow = Flow::of(all, start);
    let ends = flow.reached().filter(|(_, instruction)| matches!(instruction.step, Step::End));
    let message = "control runs off the end of the code here";
    let mut faults = Vec::from_iter(ends.map(|(_, end)| Diagnostic::error(end.form.span, message)));
    if facts.has(Fact::MachineInstructions) {
        return faults;
    }
    let mut readers: OrderedMap<Symbol, (Location, Vec<usize>)> = OrderedMap::default();
    let mut allocations = Vec::new();
    for (position, instruction) in flow.reached() {
        // The collector reads what is listed as live.
        let listed = instruction.live.iter().flat_map(|live| live.locations.iter().copied());
        for location in instruction.sources().chain(listed) {
            readers.entry(location.name).or_insert((location, Vec::new())).1.push(position);
        }
        if let Step::Compute(Allocate(..) | Unary(UnaryOperator::FloatToFlonum)) = instruction.step
        {
            allocations.push(position);
        }
        faults.extend(listed_in_vain(instruction));
    }
    for (location, reads) in readers.into_values() {
        let sets = |it: &Instruction| it.target.is_some_and(|target| target.name == location.name);
        let fault = flow.search(reads, sets, |passed, read| harm(passed, location, read.form.span));
        faults.extend(fault);
    }
    if facts.has(Fact::ChecksHeap) {
        let checks = |instruction: &Instruction| {
            matches!(instruction.step, Step::Compute(Operation::CheckHeap))
                || instruction.form.is_form("heap-full")
        };
        faults.extend(flow.search(allocations, checks, |passed, allocation| {
            let message = "this allocation can be reached without a heap check";
            let fault = Diagnostic::error(allocation.form.span, message);
            matches!(passed.step, Step::Enter(_) | Step::Call(..))
                .then(|| fault.related(passed.form.span, "there is none after this"))
        }));
    }
    faults
}

struct Flow<'c> {
    instructions: &'c [Instruction<'c>],
    /// Only those that can be reached count.
    predecessors: Vec<Vec<usize>>,
    /// The number of the latest search to pass each instruction.
    visits: Vec<usize>,
    searches: usize,
}

impl<'c> Flow<'c> {
    fn of(all: &'c [Instruction<'c>], start: usize) -> Self {
        let instructions = &all[start..];
        let (mut predecessors, mut work) = (vec![Vec::new(); instructions.len()], vec![0]);
        while let Some(position) = work.pop() {
            let instruction = &instructions[position];
            let after = instruction.falls_through().then_some(position + 1);
            for next in instruction.jump.map(|jump| jump - start).into_iter().chain(after) {
                if predecessors[next].is_empty() {
                    work.push(next);
                }
                predecessors[next].push(position);
            }
        }
        Self { instructions, predecessors, visits: vec![0; instructions.len()], searches: 0 }
    }

    fn reached(&self) -> impl Iterator<Item = (usize, &'c Instruction<'c>)> {
        let all = self.instructions.iter().enumerate();
        all.filter(|&(position, _)| position == 0 || !self.predecessors[position].is_empty())
    }

    /// Walks back from each of `origins` until an instruction `ends` the path, and gives the first
    /// fault that `judge` finds in one that is passed. It is told the origin too.
    fn search(
        &mut self, origins: Vec<usize>, ends: impl Fn(&Instruction) -> bool,
        judge: impl Fn(&Instruction, &Instruction) -> Option<Diagnostic>,
    ) -> Option<Diagnostic> {
        self.searches += 1;
        for origin in origins {
            let mut work = self.predecessors[origin].clone();
            while let Some(position) = work.pop() {
                let passed = &self.instructions[position];
                let visit = std::mem::replace(&mut self.visits[position], self.searches);
                if visit == self.searches || ends(passed) {
                    continue;
                }
                if let fault @ Some(_) = judge(passed, &self.instructions[origin]) {
                    return fault;
                }
                work.extend(&self.predecessors[position]);
            }
        }
        None
    }
}

/// The fault of an instruction, after which `location` still holds what is needed at `read`.
fn harm(instruction: &Instruction, location: Location, read: Span) -> Option<Diagnostic> {
    let (name, here) = (location.name, instruction.form.span);
    let needed = |fault: Diagnostic| Some(fault.related(read, format!("`{name}` is needed here")));
    match instruction.step {
        Step::Enter(arity) => {
            let count = parameter_count(arity);
            let is_argument = match location.cell {
                Cell::Argument(position) => position < count,
                cell => Register::ARGUMENTS.iter().take(count).any(|&register| {
                    cell == Cell::Register(register) && register.name() == name.as_str()
                }),
            };
            let message = || format!("`{name}` may be read here before it is set");
            return (!is_argument).then(|| Diagnostic::error(read, message()));
        }
        Step::Call(..) if !location.survives_calls => {
            let message = format!("this call destroys `{name}`, which is still needed");
            let hint = "a call may change every register; only what is in the frame survives it";
            return needed(Diagnostic::error(here, message).hint(hint));
        }
        _ => {}
    }
    // A copy has its source's value, so the two may share a cell.
    let is_copy = matches!(instruction.step, Step::Compute(Operation::Copy))
        && instruction.sources().any(|source| source.name == name);
    if let Some(target) = instruction.target.filter(|it| it.cell == location.cell && !is_copy) {
        let cell = location.cell.name();
        let message = format!(
            "`{}` and `{name}` conflict: both are in `{cell}`, and this sets one while the other is live",
            target.name
        );
        return needed(Diagnostic::error(here, message));
    }
    let live = instruction.live.as_ref().filter(|_| !matches!(location.cell, Cell::Argument(_)))?;
    if live.locations.iter().any(|listed| listed.cell == location.cell) {
        return None;
    }
    let message = format!("`{name}` is missing from the `live` list here");
    let hint = "the collector keeps and updates only what is listed";
    needed(Diagnostic::error(live.span, message).hint(hint))
}

fn listed_in_vain(instruction: &Instruction) -> Option<Diagnostic> {
    let live = instruction.live.as_ref().filter(|_| matches!(instruction.step, Step::Call(..)))?;
    let lost = live.locations.iter().find(|location| !location.survives_calls)?;
    let message = format!("`{}` is listed as live across a call, which destroys it", lost.name);
    Some(Diagnostic::error(live.span, message))
}
