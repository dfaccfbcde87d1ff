//! Saves in the frame each variable that a call would destroy, and reloads it when it is next used.
//!
//! A call may change every register. Saves go only on the paths that do call, so a procedure's
//! quick exit touches no memory. Each reload gets a new name, which leaves the register allocator
//! short, independent ranges. Variables are also saved when there are too few registers for them.
//!
//!     (procedure f$1 (exactly 1)
//!       (entry$2 (set! x.3 rdi) (call f$1 1) (set! y.4 rdi) (set! rdi (fx+ x.3 y.4)) (return)))
//!  => (procedure f$1 (exactly 1)
//!       (entry$2
//!         (set! (home x.3) rdi)
//!         (call f$1 1)
//!         (set! y.4 rdi)
//!         (set! x.5 (home x.3))
//!         (set! rdi (fx+ x.5 y.4))
//!         (return)))

mod block;
mod residents;

use crate::languages::{conventional::*, prelude::*};
use crate::passes::analysis::graph::{BasicBlock, Graph};
use crate::passes::analysis::liveness::{Liveness, Steps};
use crate::passes::{Context, pass::Outcome};
use residents::{Resident, Residents};

/// # Method
///
/// This is the spilling half of register allocation, done before colouring. At each point, a live
/// variable is either a *resident*, which is in a register and may also be saved, or only in its
/// home. The invariant is that no resident crosses a call, and that there are never more residents
/// than registers. So the conflict graph is sparse, and nearly always colours.
///
/// The blocks are taken once each, in order:
///
/// 1. Choose the residents at the start. A block with one way in inherits them. A join takes those
///    that arrive on some path and may be read before the next call, and those that arrive on all.
///    A loop's head has yet to see its jumps back, so it goes by what the loop reads and whether it
///    calls.
/// 2. Walk the block backwards, to learn whether each value is read before the next call, and
///    whether it outlives that call. This also drops assignments that are dead.
/// 3. Walk it forwards. Reload a variable just before it is read, and save it as soon as a call in
///    this block is certain. If there is no room, the least recently used resident leaves.
///
/// Then each edge gets the saves, moves and reloads that turn the state at its source into the
/// state at its target, in a new block if the source branches. So any choice in step 1 is correct,
/// and nothing is iterated. Beyond two liveness analyses, the cost is the size of the code times
/// the number of registers.
///
/// The plan is that of Braun and Hack, "Register Spilling and Live-Range Splitting for SSA-Form
/// Programs", who evict by the distance to the next use. Saving only on paths that call is from
/// Burger, Waddell and Dybvig, "Register Allocation Using Lazy Saves, Eager Restores, and Greedy
/// Shuffling".
pub fn save_call_live(mut program: Program, context: &mut Context) -> Outcome<Program> {
    for procedure in &mut program.procedures {
        save(procedure, &mut context.names)?;
    }
    Ok(program)
}

fn vars<'a>(locations: impl IntoIterator<Item = &'a Location>) -> impl Iterator<Item = Var> {
    let var = |&location| if let Location::Var(var) = location { Some(var) } else { None };
    locations.into_iter().filter_map(var)
}

fn save(procedure: &mut Procedure, names: &mut Names) -> Result<(), Diagnostic> {
    let facts = Facts::of(&procedure.blocks);
    // Only a dump that was edited can get this far with such a fault.
    if let Some(unbound) = vars(&facts.live.at_start[0]).next() {
        let message = format!("`{unbound}` is used in {}, where it is not bound", procedure.label);
        return Err(Diagnostic::error(procedure.span, message));
    }
    let (mut starts, mut ends) = (Vec::new(), Vec::new());
    for (at, block) in procedure.blocks.iter_mut().enumerate() {
        starts.push(facts.residents_at_start(at, &ends, names));
        let live_out = facts.live.at_end(&facts.graph, at);
        ends.push(block::convert(block, starts[at].clone(), vars(&live_out), names));
    }

    // Where an edge leaves variables in one state and its target expects another, make up the
    // difference.
    let mut edge_blocks: Vec<Vec<Block>> = vec![Vec::new(); starts.len() + 1];
    for (from, block) in procedure.blocks.iter_mut().enumerate() {
        let (span, successors) = (block.exit.span(), &facts.graph.successors[from]);
        let repair = |to| at(span, || ends[from].change_to(&starts[to], &facts.live_vars(to)));
        if let [only] = successors[..] {
            block.instructions.extend(repair(only));
            continue;
        }
        for (&to, target) in successors.iter().zip(block.targets_mut()) {
            let moves = repair(to);
            if !moves.is_empty() {
                let is_cold = facts.graph.is_cold[from] || facts.graph.is_cold[to];
                let cold = is_cold.then_some(Cold::Cold);
                let edge = names.label("edge");
                let next = std::mem::replace(target, edge);
                let block = at(span, || block! { (,edge ,cold ,@moves (jump ,next)) });
                edge_blocks[to.max(from + 1)].push(block);
            }
        }
    }
    let mut blocks = std::mem::take(&mut procedure.blocks).into_iter();
    for edges in edge_blocks {
        procedure.blocks.extend(edges);
        procedure.blocks.extend(blocks.next());
    }
    Ok(())
}

/// What is known of a procedure before it is changed.
struct Facts {
    graph: Graph,
    live: Liveness<Location>,
    /// What may be used before the next call.
    wanted: Liveness<Location>,
    reassigned: HashSet<Location>,
    /// For each position, how many blocks before it make a call.
    calling_blocks: Vec<usize>,
}

impl Facts {
    fn of(blocks: &[Block]) -> Self {
        let graph = Graph::of(blocks);
        let mut written = HashSet::default();
        let hot = blocks.iter().filter(|block| block.cold.is_none());
        let writes = hot.flat_map(Steps::steps).filter_map(|step| step.written());
        let mut calling_blocks = vec![0];
        for (at, block) in blocks.iter().enumerate() {
            let calls = block.steps().any(|step| step.is_call());
            calling_blocks.push(calling_blocks[at] + usize::from(calls));
        }
        Self {
            live: Liveness::of(blocks, &graph),
            wanted: Liveness::before_calls(blocks, &graph),
            reassigned: writes.filter(|&location| !written.insert(location)).collect(),
            calling_blocks,
            graph,
        }
    }

    fn live_vars(&self, block: usize) -> HashSet<Var> {
        vars(&self.live.at_start[block]).collect()
    }

    /// Chooses what is in registers when `block` starts, given the `ends` of the blocks before it.
    fn residents_at_start(&self, block: usize, ends: &[Residents], names: &mut Names) -> Residents {
        let (live, predecessors) = (self.live_vars(block), &self.graph.predecessors[block]);
        let before: Vec<&Residents> =
            predecessors.iter().filter_map(|&from| ends.get(from)).collect();
        if let ([only], 1) = (&before[..], predecessors.len()) {
            return only.iter().filter(|resident| live.contains(&resident.var)).collect();
        }
        let wanted: OrderedSet<Var> = vars(&self.wanted.at_start[block]).collect();
        let loop_end = self.graph.loop_end(block);
        let loop_calls =
            loop_end.is_some_and(|end| self.calling_blocks[end + 1] > self.calling_blocks[block]);
        let residents = before.iter().flat_map(|end| end.iter());
        let arriving = residents.map(|resident| resident.var).filter(|var| live.contains(var));
        // A loop without calls reloads what it uses once, before it starts.
        let preloaded = wanted.iter().copied().filter(|_| loop_end.is_some() && !loop_calls);
        let candidates: OrderedSet<Var> = arriving.chain(preloaded).collect();
        let always_arrives =
            |var: Var| loop_end.is_none() && before.iter().all(|end| end.find(var).is_some());
        let is_chosen = |var: &Var| wanted.contains(var) || always_arrives(*var);
        let resident = |var: Var| {
            let arrives_saved =
                before.iter().all(|end| end.find(var).is_none_or(|resident| resident.is_saved));
            // A loop with calls saves what it never changes once, before it starts.
            let is_saved = if loop_end.is_some() {
                !self.reassigned.contains(&var.into()) && (arrives_saved || loop_calls)
            } else {
                arrives_saved
            };
            // Cold code uses names of its own, so that its needs do not constrain the rest.
            let name = if self.graph.is_cold[block] { names.like(var) } else { var };
            Resident { var, name, is_saved }
        };
        candidates.into_iter().filter(is_chosen).map(resident).collect()
    }
}
