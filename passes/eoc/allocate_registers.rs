//! Gives each variable a register if it can, and otherwise a slot, by colouring their conflicts.
//!
//! The first eleven colours are the registers. A variable with a later one is *spilled*: to the root
//! stack if it holds a pointer, so that the collector sees it, and otherwise to the frame.
//!
//!     (procedure main$1 (locals [x.3 : Integer] [y.4 : Integer])
//!       (conflicts [x.3 y.4 rcx] [y.4 x.3])
//!       (start$2 (movq 5 x.3) (movq 30 y.4) (addq x.3 y.4) (movq y.4 rax) (jmp conclusion)))
//!  => (procedure main$1 (frame 0 0)
//!       (start$2
//!         (movq 5 rdx)
//!         (movq 30 rcx)
//!         (addq rdx rcx)
//!         (movq rcx rax)
//!         (jmp conclusion)))

use crate::languages::eoc::contract::{ALLOCATABLE, WORD};
use crate::languages::x86_interference::{self as source, Conflict, Location};
use crate::languages::{prelude::*, x86_homes::*};

pub fn allocate_registers(program: source::Program) -> Program {
    Allocate::default().program(program)
}

#[derive(Default)]
struct Allocate {
    homes: HashMap<Var, Arg>,
}

impl FromX86Interference for Allocate {
    fn on_procedure(&mut self, procedure: source::Procedure) -> Procedure {
        let colours = colour(procedure.locals.iter().map(|it| it.var), &procedure.conflicts);
        // The spilled colours that each stack has, in the order of its slots.
        let (mut slots, mut roots) = (OrderedSet::default(), OrderedSet::default());
        for local in &procedure.locals {
            let colour = colours[&local.var];
            let spill = |base: Register, used: &mut OrderedSet<usize>| {
                arg! { (deref ,base ,(-WORD * (1 + used.insert_full(colour).0 as i64))) }
            };
            let home = match ALLOCATABLE.get(colour) {
                Some(&register) => register.into(),
                None if local.declared.is_pointer() => spill(Register::R15, &mut roots),
                None => spill(Register::Rbp, &mut slots),
            };
            self.homes.insert(local.var, home);
        }
        let (slots, roots) = (slots.len() as i64, roots.len() as i64);
        procedure! { (procedure ,procedure.name (frame ,slots ,roots) ,@(self.blocks(procedure.blocks))) }
    }

    fn on_var_arg(&mut self, x: Var) -> Arg {
        self.homes[&x].clone()
    }
}

/// # Method
///
/// A variable's *saturation* is the set of colours that its neighbours have. The most saturated
/// variable has the least choice, so it goes next, and takes the lowest colour that is left. This is
/// Brélaz's DSATUR. Nothing is undone, so it may spill more than it must; finding the fewest colours
/// is NP-complete. Looking for the next variable makes the cost quadratic.
fn colour(variables: impl Iterator<Item = Var>, conflicts: &[Conflict]) -> HashMap<Var, usize> {
    let mut saturation: OrderedMap<Var, HashSet<usize>> =
        variables.map(|x| (x, HashSet::default())).collect();
    let mut neighbours: HashMap<Var, Vec<Var>> = HashMap::default();
    for Conflict { var: x, neighbours: others, .. } in conflicts {
        for &other in others {
            match other {
                Location::Register(register) => {
                    saturation[x].extend(ALLOCATABLE.iter().position(|&it| it == register))
                }
                Location::Var(y) => {
                    neighbours.entry(*x).or_default().push(y);
                    neighbours.entry(y).or_default().push(*x);
                }
            }
        }
    }
    let mut colours = HashMap::default();
    while let Some((&x, taken)) = saturation.iter().max_by_key(|(_, taken)| taken.len()) {
        let colour = (0..).take_while(|colour| taken.contains(colour)).count();
        colours.insert(x, colour);
        saturation.swap_remove(&x);
        for y in neighbours.remove(&x).unwrap_or_default() {
            saturation.entry(y).and_modify(|taken| _ = taken.insert(colour));
        }
    }
    colours
}
