//! Checks the paths through one procedure, whether or not a run would take them.
//!
//! Each location is followed back from its reads to the instructions that set it. Whatever it
//! passes on the way must leave it alone. This shares nothing with the compiler's own liveness
//! analysis, so that a fault there shows here.

use super::{Cell, Instruction, Location, Operand, Step};
use crate::interpreter::world::words::Operation;
use crate::languages::facts::{Fact, Facts};
use crate::languages::prelude::*;

/// The procedure runs from `start` to the end of `all`. The checks of locations are left out for
/// x86-64's instructions, which do not say what they read and write.
pub fn check(all: &[Instruction], start: usize, facts: Facts) -> Vec<Diagnostic> {
    let mut flow = Flow::of(all, start);
    let ends = flow.reached().filter(|(_, instruction)| matches!(instruction.step, Step::End));
    let mut faults: Vec<Diagnostic> = ends
        .map(|(_, end)| {
            Diagnostic::error(end.form.span, "control runs off the end of the code here")
        })
        .collect();
    if facts.has(Fact::MachineInstructions) {
        return faults;
    }
    let mut readers: OrderedMap<Symbol, (Location, Vec<usize>)> = OrderedMap::default();
    let mut allocations = Vec::new();
    for (position, instruction) in flow.reached() {
        // The collector reads what is listed as live.
        let listed = instruction.live.iter().flat_map(|live| live.locations.iter().copied());
        for location in instruction.operands.iter().filter_map(location_of).chain(listed) {
            readers.entry(location.name).or_insert((location, Vec::new())).1.push(position);
        }
        if matches!(
            instruction.step,
            Step::Compute(Operation::Allocate(..) | Operation::Unary(UnaryOperator::FloatToFlonum))
        ) {
            allocations.push(position);
        }
        faults.extend(listed_in_vain(instruction));
    }
    for (location, reads) in readers.into_values() {
        let sets = |instruction: &Instruction| {
            instruction.target.is_some_and(|target| target.name == location.name)
        };
        faults.extend(
            flow.search(reads, sets, |passed, reader| harm(passed, location, reader.form.span)),
        );
    }
    if facts.has(Fact::ChecksHeap) {
        let checks = |instruction: &Instruction| {
            matches!(instruction.step, Step::Compute(Operation::CheckHeap))
                || instruction.form.is_form("heap-full")
        };
        faults.extend(flow.search(allocations, checks, |passed, allocation| {
            let fault = Diagnostic::error(
                allocation.form.span,
                "this allocation can be reached without a heap check",
            );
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
            for next in instruction
                .jump
                .map(|jump| jump - start)
                .into_iter()
                .chain(instruction.falls_through().then_some(position + 1))
            {
                if predecessors[next].is_empty() {
                    work.push(next);
                }
                predecessors[next].push(position);
            }
        }
        Self { instructions, predecessors, visits: vec![0; instructions.len()], searches: 0 }
    }

    fn reached(&self) -> impl Iterator<Item = (usize, &'c Instruction<'c>)> {
        self.instructions
            .iter()
            .enumerate()
            .filter(|&(position, _)| position == 0 || !self.predecessors[position].is_empty())
    }

    /// Walks back from each of `origins` until an instruction `ends` the path, and gives the first
    /// fault that `judge` finds in one that is passed. It is told the origin too.
    fn search(
        &mut self,
        origins: Vec<usize>,
        ends: impl Fn(&Instruction) -> bool,
        judge: impl Fn(&Instruction, &Instruction) -> Option<Diagnostic>,
    ) -> Option<Diagnostic> {
        self.searches += 1;
        for origin in origins {
            let mut work = self.predecessors[origin].clone();
            while let Some(position) = work.pop() {
                let passed = &self.instructions[position];
                if std::mem::replace(&mut self.visits[position], self.searches) == self.searches
                    || ends(passed)
                {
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

fn location_of(operand: &Operand) -> Option<Location> {
    if let Operand::Location(location) = operand { Some(*location) } else { None }
}

/// The fault of an instruction, after which `location` still holds what is needed at `read`.
fn harm(instruction: &Instruction, location: Location, read: Span) -> Option<Diagnostic> {
    let (name, here) = (location.name, instruction.form.span);
    let needed = |fault: Diagnostic| Some(fault.related(read, format!("`{name}` is needed here")));
    match instruction.step {
        Step::Enter(Arity { required, has_rest }) => {
            let count = required as usize + usize::from(has_rest);
            let is_argument = match location.cell {
                Cell::Argument(position) => position < count,
                cell => Register::ARGUMENTS.iter().take(count).any(|&register| {
                    cell == Cell::Register(register) && register.name() == name.as_str()
                }),
            };
            return (!is_argument).then(|| {
                Diagnostic::error(read, format!("`{name}` may be read here before it is set"))
            });
        }
        Step::Call(..) if !location.survives_calls => {
            let fault = Diagnostic::error(
                here,
                format!("this call destroys `{name}`, which is still needed"),
            );
            return needed(
                fault.hint(
                    "a call may change every register; only what is in the frame survives it",
                ),
            );
        }
        _ => {}
    }
    // A copy has its source's value, so the two may share a cell.
    let is_copy = matches!(instruction.step, Step::Compute(Operation::Copy))
        && instruction.operands.iter().filter_map(location_of).any(|source| source.name == name);
    if let Some(target) =
        instruction.target.filter(|target| target.cell == location.cell && !is_copy)
    {
        let cell = Location::from(location.cell).name;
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
    needed(
        Diagnostic::error(live.span, format!("`{name}` is missing from the `live` list here"))
            .hint("the collector keeps and updates only what is listed"),
    )
}

fn listed_in_vain(instruction: &Instruction) -> Option<Diagnostic> {
    let live = instruction.live.as_ref().filter(|_| matches!(instruction.step, Step::Call(..)))?;
    let lost = live.locations.iter().find(|location| !location.survives_calls)?;
    Some(Diagnostic::error(
        live.span,
        format!("`{}` is listed as live across a call, which destroys it", lost.name),
    ))
}
