//! The live ranges and the conflict graphs of Essentials of Compilation, with the homes that they led to.

use super::{listing::Locate, procedures::lifetimes};
use crate::languages::x86_live::Location;
use crate::languages::x86_variables::{Instruction, Procedure};
use crate::languages::{Program, eoc::contract::ALLOCATABLE, prelude::*, x86_homes, x86_variables};
use crate::passes::eoc::accesses::control_flow;
use crate::passes::eoc::{build_interference::build_interference, uncover_live::uncover_live};
use serde_json::{Value, json};

pub fn procedures(programs: &[&Program], locate: Locate) -> Value {
    let before = programs
        .iter()
        .find_map(|it| if let Program::X86Variables(it) = it { Some(it) } else { None });
    let after =
        programs.iter().find_map(|it| if let Program::X86Homes(it) = it { Some(it) } else { None });
    let both = before
        .zip(after)
        .into_iter()
        .flat_map(|(before, after)| before.procedures.iter().zip(&after.procedures));
    both.map(|(before, after)| describe(before, &homes(before, after), locate)).collect()
}

fn describe(procedure: &Procedure, homes: &HashMap<Var, String>, locate: Locate) -> Value {
    let line =
        |it: &Instruction| json!({ "text": it.print().to_string(), "origin": locate(it.span()) });
    let blocks = procedure.blocks.iter().map(|block| {
        json!({ "label": block.label.to_string(), "lines": Vec::from_iter(block.instructions.iter().map(line)) })
    });
    let ranges = lifetimes(&procedure.blocks, &control_flow(&procedure.blocks)).into_iter();
    let ranges = ranges.filter_map(|(location, stretches)| {
        let (variable, place) = match location {
            Location::Var(x) => (Some(x.to_string()), homes.get(&x)?.as_str()),
            Location::Register(Register::R15) => return None,
            Location::Register(register) => (None, register.name()),
        };
        Some(json!({ "variable": variable, "place": place, "stretches": stretches }))
    });
    json!({
        "name": procedure.name.to_string(),
        "blocks": Vec::from_iter(blocks),
        "ranges": Vec::from_iter(ranges),
        "conflicts": conflicts(procedure, homes),
    })
}

fn conflicts(procedure: &Procedure, homes: &HashMap<Var, String>) -> Value {
    let alone =
        x86_variables::Program { span: procedure.span, procedures: vec![procedure.clone()] };
    let graph = build_interference(uncover_live(alone)).procedures.remove(0).conflicts;
    let vars: OrderedSet<Location> = graph.iter().map(|it| it.var.into()).collect();
    let nodes = graph.iter().map(|it| {
        let forbidden = ALLOCATABLE.iter().filter(|&&register| it.neighbours.contains(&register.into()));
        json!({
            "variable": it.var.to_string(),
            "place": homes.get(&it.var).map_or("", String::as_str),
            "neighbours": Vec::from_iter(it.neighbours.iter().filter_map(|it| vars.get_index_of(it))),
            "forbidden": Vec::from_iter(forbidden.map(|register| register.name())),
        })
    });
    let moves =
        procedure.blocks.iter().flat_map(|block| &block.instructions).filter_map(|it| match it {
            Instruction::Instr(it) if it.opcode == Opcode::Movq => it
                .args
                .iter()
                .map(|arg| vars.get_index_of(&arg.location()?))
                .collect::<Option<Vec<_>>>(),
            _ => None,
        });
    json!({ "nodes": Value::from_iter(nodes), "moves": Vec::from_iter(moves) })
}

/// Giving homes changes nothing but the variables, so each has its home in its place.
fn homes(before: &Procedure, after: &x86_homes::Procedure) -> HashMap<Var, String> {
    let old = before.blocks.iter().flat_map(|it| &it.instructions).map(Syntax::print);
    let new = after.blocks.iter().flat_map(|it| &it.instructions).map(Syntax::print);
    let mut homes = HashMap::default();
    for (old, new) in old.zip(new) {
        for (x, home) in old
            .children()
            .zip(new.children())
            .filter_map(|(x, home)| Some((Var::read(x).ok()?, home)))
        {
            let place = match home.operands_of("deref") {
                Some([base, offset]) => format!("{offset}({base})"),
                _ => home.to_string(),
            };
            homes.insert(x, place);
        }
    }
    homes
}
