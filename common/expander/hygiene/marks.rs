//! The marks that macros leave on the identifiers that they introduce.
//!
//! A mark says where to look for an identifier that nothing around it binds. One use of a macro
//! may take identifiers from templates in several scopes, which need a mark each, and yet a binding
//! of one must capture the others. Such marks share a *colour*, and bindings go by that.

use super::scopes::{CORE, Scope};
use super::slab::Slab;
use crate::common::syntax::datum::Identifier;

#[derive(Clone, Copy)]
pub struct Mark {
    /// The mark that the identifier had in the template.
    pub old: u32,
    pub scope: Scope,
    /// The first mark of its colour.
    pub colour: u32,
    /// Only the bindings from this number on can capture it; see [`Marks::kept`].
    pub first_binding: u64,
}

pub struct Marks {
    pub(super) all: Slab<Mark>,
    /// Those that have been made, and are not yet part of a region.
    pub(super) recent: Vec<u32>,
}

impl Marks {
    pub fn new() -> Self {
        let mut marks = Self { all: Slab::default(), recent: Vec::new() };
        marks.fresh(0, CORE);
        marks
    }

    pub fn get(&self, mark: u32) -> Mark {
        self.all[mark as usize]
    }

    fn add(&mut self, mark: Mark) -> u32 {
        *self.recent.push_mut(self.all.add(mark) as u32)
    }

    /// What a binding of `identifier` goes by. Equal keys are `bound-identifier=?`.
    pub fn key(&self, identifier: Identifier) -> Identifier {
        Identifier { mark: self.get(identifier.mark).colour, ..identifier }
    }

    /// A mark of a new colour, for an identifier that has the mark `old` in `scope`.
    pub fn fresh(&mut self, old: u32, scope: Scope) -> u32 {
        self.add(Mark { old, scope, colour: self.all.next() as u32, first_binding: 0 })
    }

    /// A mark for an identifier of the user's that one macro has kept, and another gives back. It
    /// has its old colour, but the bindings that it has been carried past do not capture it.
    pub(super) fn kept(&mut self, old: u32, scope: Scope, first_binding: u64) -> u32 {
        self.add(Mark { old, scope, colour: self.get(old).colour, first_binding })
    }
}

/// The marks made for one use of a macro.
#[derive(Default)]
pub struct Renamer(Vec<u32>);

impl Renamer {
    /// The mark that stands in for `old` in a template that is in `scope`.
    fn mark(&mut self, marks: &mut Marks, old: u32, scope: Scope) -> u32 {
        let mut colour = None;
        for &made in self.0.iter().rev() {
            let mark = marks.get(made);
            if (mark.old, mark.scope) == (old, scope) {
                return made;
            }
            if marks.get(mark.old).colour == marks.get(old).colour {
                colour = Some(mark.colour);
            }
        }
        let made = marks.fresh(old, scope);
        marks.all[made as usize].colour = colour.unwrap_or(made);
        self.0.push(made);
        made
    }

    pub fn rename(&mut self, marks: &mut Marks, old: Identifier, scope: Scope) -> Identifier {
        Identifier { mark: self.mark(marks, old.mark, scope), ..old }
    }
}
