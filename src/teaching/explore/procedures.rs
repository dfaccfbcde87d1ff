//! Each procedure's live ranges and conflict graph, from the analyses that the back end uses.

use super::listing::Locate;
use crate::languages::Program;
use crate::languages::frame_assigned::{Location, Procedure};
use crate::languages::prelude::*;
use crate::passes::analysis::graph::Graph;
use crate::passes::analysis::liveness::{Liveness, Steps, step_back};
use crate::passes::back::assign_registers::conflicts::Conflicts;
use serde_json::{Value, json};
use std::hash::Hash;

/// The user's procedures, as they are once every variable has a place and before it loses its name.
pub fn procedures(programs: &[&Program], locate: Locate) -> Value {
    let assigned = programs.iter().find_map(|program| {
        if let Program::FrameAssigned(program) = program { Some(program) } else { None }
    });
    let line = |datum: Datum| json!({ "text": datum.to_string(), "origin": locate(datum.span) });
    let describe = |procedure: &Procedure| {
        let blocks = procedure.blocks.iter().map(|block| {
            let lines = block.instructions.iter().map(Syntax::print).chain([block.exit.print()]);
            json!({ "label": block.label.to_string(), "lines": Vec::from_iter(lines.map(line)) })
        });
        json!({
            "name": procedure.label.to_string(),
            "blocks": Vec::from_iter(blocks),
            "ranges": ranges(procedure, &Graph::of(&procedure.blocks)),
            "conflicts": conflicts(procedure),
        })
    };
    let all = assigned.into_iter().flat_map(|program| &program.procedures).enumerate();
    // The first is the program itself.
    let shown = all.filter(|(at, procedure)| *at == 0 || !procedure.span.stays_in_library());
    shown.map(|(_, procedure)| describe(procedure)).collect()
}

/// The graph as the allocator built it, before any coalescing, with the colours that it chose.
fn conflicts(procedure: &Procedure) -> Value {
    let (conflicts, places) = (Conflicts::of(&procedure.blocks), places(procedure));
    let nodes = conflicts.vars.iter().zip(&conflicts.nodes).map(|(&var, node)| {
        let forbidden = Register::ALL.iter().filter(|&&it| node.forbidden >> it as u32 & 1 == 1);
        json!({
            "variable": var.to_string(),
            "place": places.get(&var.into()).map_or(String::new(), Datum::to_string),
            "neighbours": Vec::from_iter(&node.neighbours),
            "forbidden": Vec::from_iter(forbidden.map(|register| register.name())),
        })
    });
    json!({ "nodes": Value::from_iter(nodes), "moves": Vec::from_iter(conflicts.moves()) })
}

fn places(procedure: &Procedure) -> HashMap<Location, Datum> {
    let registers = procedure.registers.iter().map(|it| (it.var.into(), it.register.print()));
    let mut places: HashMap<Location, Datum> = registers.collect();
    for entry in &procedure.slots {
        places.insert(entry.home.into(), entry.slot.print());
        places.entry(entry.home.0.into()).or_insert(entry.slot.print());
    }
    places
}

fn ranges(procedure: &Procedure, graph: &Graph) -> Vec<Value> {
    let places = places(procedure);
    let each =
        lifetimes(&procedure.blocks, graph).into_iter().filter_map(|(location, stretches)| {
            let (var, place) = match location {
                Location::Var(var) | Location::Home(Home(var)) => {
                    (Some(var.to_string()), places.get(&location)?.clone())
                }
                Location::Register(register) => (None, register.print()),
                Location::Argument(_) => return None,
            };
            Some(json!({ "variable": var, "place": place.to_string(), "stretches": stretches }))
        });
    each.collect()
}

/// The stretches of moments at which each location is live. Counting through all the blocks,
/// moment `2n` is just before step `n`, and moment `2n + 1` just after it.
pub(super) fn lifetimes<L: Copy + Eq + Hash + 'static>(
    blocks: &[impl Steps<L>], graph: &Graph,
) -> OrderedMap<L, Vec<[usize; 2]>> {
    let liveness = Liveness::of(blocks, graph);
    let mut lifetimes: OrderedMap<L, Vec<[usize; 2]>> = OrderedMap::default();
    let mut moment: usize = blocks.iter().map(|block| 2 * block.steps().count()).sum();
    let mut note = |live: &OrderedSet<L>| {
        moment -= 1;
        for &location in live {
            let stretches = lifetimes.entry(location).or_default();
            match stretches.last_mut() {
                Some([start, _]) if *start == moment + 1 => *start = moment,
                _ => stretches.push([moment, moment + 1]),
            }
        }
    };
    for (at, block) in blocks.iter().enumerate().rev() {
        let mut live = liveness.at_end(graph, at);
        for step in block.steps().rev() {
            note(&live);
            step_back(&mut live, step);
            note(&live);
        }
    }
    lifetimes
}
