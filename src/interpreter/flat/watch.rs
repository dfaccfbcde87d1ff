//! Shows the state of the back end's machine to a recorder, as registers and frames.

use super::raw::RawCells;
use super::storage::{Flags, Storage, returns_to};
use super::{Cell, Code, Location, Step};
use crate::interpreter::trace::{Binding, MOST_FRAMES, Reading, Recorder, Role, Scene};
use crate::interpreter::world::memory::UNSET;
use crate::interpreter::world::{Attempt, Word, World};
use crate::languages::{facts::Fact, prelude::*};
use std::collections::BTreeMap;

pub struct Watcher<'m, 'r> {
    code: &'m Code<'m>,
    recorder: &'m mut Recorder<'r>,
    /// The procedure that starts at each position.
    procedures: BTreeMap<usize, usize>,
    /// What each procedure calls its slots.
    slots: HashMap<(usize, Cell), Location>,
    /// The name by which each register was last set.
    holders: HashMap<Cell, Symbol>,
    raw: RawCells,
    previous: Option<usize>,
}

impl<'m, 'r> Watcher<'m, 'r> {
    pub fn new(code: &'m Code<'m>, recorder: &'m mut Recorder<'r>) -> Self {
        let procedures = BTreeMap::from_iter(code.starts.iter().map(|(&number, &at)| (at, number)));
        let (mut slots, mut procedure) = (HashMap::default(), 0);
        for (position, instruction) in code.instructions.iter().enumerate() {
            procedure = procedures.get(&position).copied().unwrap_or(procedure);
            for location in instruction.sources().chain(instruction.target) {
                // A slot that variables share goes by its number.
                let known: &mut Location =
                    slots.entry((procedure, location.cell)).or_insert(location);
                if known.name != location.name {
                    *known = location.cell.into();
                }
            }
        }
        let (holders, raw) = Default::default();
        Self { code, recorder, procedures, slots, holders, raw, previous: None }
    }

    /// Records the moment before the instruction at `position`, if that starts a form.
    pub fn watch(
        &mut self, position: usize, storage: &Storage, flags: Option<Flags>, world: &World,
    ) -> Attempt<()> {
        let instruction = &self.code.instructions[position];
        let previous = self.previous.replace(position).map(|at| (at, &self.code.instructions[at]));
        if let Some(target) = previous.and_then(|(_, it)| it.target) {
            self.holders.insert(target.cell, target.name);
        }
        self.raw.advance(instruction, storage);
        let continues = previous
            .is_some_and(|(at, it)| at + 1 == position && std::ptr::eq(it.form, instruction.form));
        let is_implied = matches!(instruction.step, Step::Enter(_) | Step::End)
            || instruction.form.name().is_some()
            || instruction.form.is_form("out-of-line");
        if continues || is_implied || !self.recorder.comes_to(instruction.form, world) {
            return Ok(());
        }
        let mut scene = Scene::default();
        if self.code.facts.has(Fact::FixedArguments) {
            scene.groups.push((Role::Aside, "registers", self.registers(storage, flags, world)));
        }
        self.add_frames(position, storage, &mut scene);
        self.recorder.record(instruction.form, scene, world, |_| None)
    }

    fn registers(&self, storage: &Storage, flags: Option<Flags>, world: &World) -> Vec<Binding> {
        let mut bindings = Vec::new();
        for &register in Register::ALL {
            let own = Location::from(register);
            let name = match self.holders.get(&own.cell).filter(|&&it| it != own.name) {
                Some(variable) => Symbol::new(&format!("{} {variable}", own.name)),
                None => own.name,
            };
            let is_raw = self.raw.has(own.cell);
            bindings.extend(binding(Location { name, ..own }, storage.get(own.cell), is_raw));
        }
        if self.code.facts.has(Fact::MachineInstructions) {
            bindings.push((Register::HEAP.name(), Reading::Address(world.memory.next())));
            bindings.push((Register::Rsp.name(), Reading::Address(storage.pointer())));
            bindings.extend(flags.map(|flags| ("flags", Reading::Text(spell(flags)))));
        }
        bindings
    }

    /// A frame is what lies between two return addresses.
    fn add_frames(&self, mut position: usize, storage: &Storage, scene: &mut Scene) {
        let (mut stack, mut base) = (&storage.stack[..], storage.base);
        for _ in 0..MOST_FRAMES {
            let mut beneath = stack[..base.min(stack.len())].iter().enumerate().rev();
            let found = beneath.find_map(|(at, &word)| Some((at, returns_to(word)?)));
            let Some((at, caller)) = found else { return };
            let procedure = self.procedures.range(..=position).next_back().map_or(0, |(_, &it)| it);
            let (role, title) = self.recorder.frame_of(procedure);
            let slots = stack[at + 1..].iter().enumerate().filter(|_| role == Role::Frame);
            let bindings = slots.filter(|&(_, &word)| word != UNSET).filter_map(|(slot, &word)| {
                let named = self.slots.get(&(procedure, Cell::Slot(slot))).copied();
                let is_raw = self.raw.has(Cell::Slot(at + 1 + slot));
                binding(named.unwrap_or_else(|| Cell::Slot(slot).into()), word, is_raw)
            });
            scene.groups.push((role, title, bindings.collect()));
            let Some(call) = caller.checked_sub(1) else { return };
            (stack, base, position) = (&stack[..at], at, call);
        }
        scene.is_deeper = true;
    }
}

fn binding(location: Location, word: Word, is_raw: bool) -> Option<Binding> {
    let reading = match word {
        UNSET => return None,
        _ if location.is_float => Reading::Float(word),
        _ if returns_to(word).is_some() => Reading::Text("return address"),
        _ if is_raw => Reading::Raw(word),
        _ => Reading::Value(word),
    };
    Some((location.name.as_str(), reading))
}

fn spell(flags: Flags) -> &'static str {
    let all = [
        (flags.zero, "zero"),
        (flags.sign, "sign"),
        (flags.carry, "carry"),
        (flags.overflow, "overflow"),
        (flags.parity, "parity"),
    ];
    let set = Vec::from_iter(all.into_iter().filter(|flag| flag.0).map(|flag| flag.1));
    if set.is_empty() { "none" } else { Symbol::new(&set.join(" ")).as_str() }
}
