//! The variables that are in registers at some point. Any other live variable is in its home.

use crate::languages::{conventional::*, prelude::*};

#[derive(Clone, Copy)]
pub struct Resident {
    pub var: Var,
    /// What it is called since it was last reloaded.
    pub name: Var,
    /// Whether its home holds its value too.
    pub is_saved: bool,
}

/// Least recently used first.
#[derive(Clone)]
pub struct Residents(Vec<Resident>);

/// How many values can be resident. As many floats can be too, in registers of their own.
const CAPACITY: usize = Register::ALLOCATABLE.len();

impl FromIterator<Resident> for Residents {
    fn from_iter<I: IntoIterator<Item = Resident>>(residents: I) -> Self {
        let mut counts = [0; 2];
        let has_room = |resident: &Resident| {
            let count = &mut counts[usize::from(resident.var.is_float())];
            *count += 1;
            *count <= CAPACITY
        };
        Self(residents.into_iter().filter(has_room).collect())
    }
}

impl Resident {
    /// The instruction that saves it, if it needs one.
    pub fn save(&mut self) -> Option<Instruction> {
        (!std::mem::replace(&mut self.is_saved, true))
            .then(|| instruction! { (set! ,(Home(self.var)) ,self.name) })
    }
}

impl Residents {
    pub fn iter(&self) -> impl Iterator<Item = Resident> {
        self.0.iter().copied()
    }

    pub fn iter_mut(&mut self) -> impl Iterator<Item = &mut Resident> {
        self.0.iter_mut()
    }

    pub fn find(&self, var: Var) -> Option<Resident> {
        self.iter().find(|resident| resident.var == var)
    }

    pub fn remove(&mut self, var: Var) -> Option<Resident> {
        Some(self.0.remove(self.0.iter().position(|resident| resident.var == var)?))
    }

    /// Adds the most recently used, and gives the one that had to make room, if any.
    pub fn add(&mut self, resident: Resident) -> Option<Resident> {
        self.0.push(resident);
        let mut rivals =
            self.iter().filter(|other| other.var.is_float() == resident.var.is_float()).peekable();
        let (oldest, count) = (rivals.peek()?.var, rivals.count());
        (count > CAPACITY).then(|| self.remove(oldest))?
    }

    /// The saves, renamings and reloads that turn this state into `next`.
    pub fn change_to(&self, next: &Self, live: &HashSet<Var>) -> Vec<Instruction> {
        let must_save = |resident: &Resident| {
            live.contains(&resident.var) && next.find(resident.var).is_none_or(|then| then.is_saved)
        };
        let saves = self.iter().filter(must_save).filter_map(|mut resident| resident.save());
        let loads = next.iter().filter_map(|then| match self.find(then.var) {
            Some(now) => {
                (now.name != then.name).then(|| instruction! { (set! ,then.name ,now.name) })
            }
            None => Some(instruction! { (set! ,then.name ,(Home(then.var))) }),
        });
        saves.chain(loads).collect()
    }
}
