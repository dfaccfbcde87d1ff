//! Finds the cell of each location of one procedure.

use super::{Cell, Location};
use crate::common::terminals::notation::Terminal;
use crate::interpreter::forms::{items, key};
use crate::interpreter::linker::Linker;
use crate::languages::facts::{Fact, Facts};
use crate::languages::prelude::*;

pub struct Locations {
    facts: Facts,
    /// From the `locate` form.
    assigned: HashMap<Symbol, Cell>,
    pub frame_slots: usize,
}

impl Locations {
    pub fn new(facts: Facts) -> Self {
        Self { facts, assigned: HashMap::default(), frame_slots: 0 }
    }

    pub fn locate(&mut self, entries: &[Datum], linker: &mut Linker) {
        for entry in entries {
            let [name, place] = items(entry) else {
                continue;
            };
            if let (Some(var), Some(register)) =
                (Var::from_datum(name), Register::from_datum(place))
                && !Register::allocatable(var).contains(&register)
            {
                let allowed: Vec<&str> =
                    Register::allocatable(var).iter().map(|register| register.name()).collect();
                let fault =
                    Diagnostic::error(place.span, format!("`{name}` may not be given `{place}`"));
                linker.faults.push(fault.hint(format!("it may have {}", allowed.join(", "))));
            }
            if self.physical(place).and_then(|cell| self.assigned.insert(key(name), cell)).is_some()
            {
                linker.fault(name, format!("`{name}` is located twice"));
            }
        }
    }

    fn physical(&mut self, place: &Datum) -> Option<Cell> {
        let slot = Slot::from_datum(place).map(|slot| slot.number as usize);
        self.frame_slots = self.frame_slots.max(slot.map_or(0, |number| number + 1));
        let argument =
            || Argument::from_datum(place).map(|argument| Cell::Argument(argument.0 as usize));
        slot.map(Cell::Slot)
            .or_else(|| Register::from_datum(place).map(Cell::Register))
            .or_else(argument)
    }

    /// `None` if `atom` is not a location.
    pub fn find(&mut self, atom: &Datum, linker: &mut Linker) -> Option<Location> {
        let (var, mut name) = (Var::from_datum(atom), key(atom));
        if var.is_none() && !atom.is_form("home") {
            let cell = self.physical(atom)?;
            let has_scratch = self.facts.has(Fact::UsesScratch);
            let is_reserved = match cell {
                Cell::Register(Register::SCRATCH | Register::SECOND_SCRATCH) => !has_scratch,
                Cell::Register(register) => {
                    matches!(register, Register::HEAP | Register::Rsp | Register::FLOAT_SCRATCH)
                }
                _ => false,
            };
            if is_reserved {
                linker.fault(atom, format!("`{atom}` is reserved for the code of later passes"));
            }
            return Some(Location {
                name,
                cell,
                survives_calls: matches!(cell, Cell::Slot(_)),
                is_float: holds_float(atom),
            });
        }
        let mut is_home = var.is_none();
        if let Some(var) = var.filter(|_| {
            self.facts.has(Fact::LocatesVariables) && !self.assigned.contains_key(&name)
        }) {
            (name, is_home) = (key(&Home(var).to_datum()), true);
        }
        let cell = *self.assigned.entry(name).or_insert_with(|| {
            if self.facts.has(Fact::LocatesHomes) {
                linker.fault(
                    atom,
                    format!("`{atom}` has no place in this procedure's `locate` form"),
                );
            }
            self.frame_slots += 1;
            Cell::Slot(self.frame_slots - 1)
        });
        Some(Location {
            name,
            cell,
            survives_calls: is_home || !self.facts.has(Fact::SavesLive),
            is_float: holds_float(atom),
        })
    }
}

/// Whether `location` is for a raw float.
pub fn holds_float(location: &Datum) -> bool {
    Var::from_datum(location)
        .or(Home::from_datum(location).map(|home| home.0))
        .is_some_and(Var::is_float)
        || Register::from_datum(location).is_some_and(Register::is_float)
        || Slot::from_datum(location).is_some_and(|slot| slot.is_float)
}
