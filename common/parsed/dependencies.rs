//! Which bindings of a `letrec` refer to which, found in one walk however deeply they nest.

use crate::common::prelude::*;

/// The `letrec`s that enclose a point of the walk, outermost first.
#[derive(Default)]
pub struct Dependencies {
    groups: Vec<Group>,
    /// The group and the position of each variable that they bind.
    places: HashMap<Var, (usize, usize)>,
}

pub struct Group {
    vars: Vec<Var>,
    /// The binding whose init the walk is in.
    inside: Option<usize>,
    /// For each binding, those that its init mentions.
    pub edges: Vec<Vec<usize>>,
    /// For each binding, whether anything mentions it.
    pub is_used: Vec<bool>,
}

impl Dependencies {
    pub fn enter(&mut self, vars: impl Iterator<Item = Var>) {
        let (vars, group) = (Vec::from_iter(vars), self.groups.len());
        let places = (0..).map(|position| (group, position));
        self.places.extend(vars.iter().copied().zip(places));
        let (edges, is_used) = (vec![Vec::new(); vars.len()], vec![false; vars.len()]);
        self.groups.push(Group { vars, inside: None, edges, is_used });
    }

    /// The walk is now in the innermost group's init at `position`, or else in its body.
    pub fn move_to(&mut self, position: Option<usize>) {
        self.groups.last_mut().expect("a group was entered").inside = position;
    }

    /// Notes a mention of `var`. If it is in the init of one of `var`'s own group, gives that one.
    pub fn mention(&mut self, var: Var) -> Option<Var> {
        let &(group, position) = self.places.get(&var)?;
        let group = &mut self.groups[group];
        group.is_used[position] = true;
        group.edges[group.inside?].push(position);
        Some(group.vars[group.inside?])
    }

    pub fn leave(&mut self) -> Group {
        let group = self.groups.pop().expect("a group was entered");
        for var in &group.vars {
            self.places.remove(var);
        }
        group
    }
}
