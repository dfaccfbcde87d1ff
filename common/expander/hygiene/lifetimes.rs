//! Puts marks, scopes and meanings in [regions](super::regions), and frees them.

use super::regions::{Contents, Slot};
use super::{Environment, Meaning, units::History};
use crate::common::prelude::*;

/// How far an [`Environment`] had grown.
pub struct Checkpoint {
    marks: usize,
    scopes: usize,
    replaced: usize,
}

impl Environment {
    pub fn checkpoint(&self) -> Checkpoint {
        let (marks, scopes) = (self.marks.recent.len(), self.scopes.recent.len());
        Checkpoint { marks, scopes, replaced: self.replaced.len() }
    }

    pub fn open_region(&mut self) -> Checkpoint {
        if let Some(keeper) = self.regions.keeper {
            self.regions.open(keeper);
        }
        self.checkpoint()
    }

    /// Gives its contents, if they can be freed at once.
    pub fn close_region(&mut self, opened: &Checkpoint) -> Option<Contents> {
        let (keeper, contents) = (self.regions.keeper?, self.regions.contents()?);
        contents.marks = self.marks.recent.split_off(opened.marks);
        contents.scopes = self.scopes.recent.split_off(opened.scopes);
        self.regions.close(keeper)
    }

    /// Syntax that is bound other than by an import is new.
    pub(super) fn note_binding(&mut self, meaning: Meaning, is_imported: bool) {
        if is_imported {
            self.regions.need_meaning(meaning);
        } else if meaning.holds_syntax() {
            self.regions.own(meaning);
        }
    }

    /// Gives a top-level variable its cell. If it `is_plain`, any later form can name it.
    pub(super) fn note_top_level(&mut self, meaning: Meaning, is_plain: bool) {
        if let Meaning::Variable(var) = meaning {
            self.regions.cell(var);
            if !is_plain {
                self.regions.own(meaning);
            }
        }
    }

    /// Keeps the definitions made in open units `since` then, or else gives their names back their
    /// old meanings.
    pub fn settle(&mut self, since: &Checkpoint, keeps: bool) {
        let mut recent = None;
        for (unit, key, old) in self.replaced.split_off(since.replaced).into_iter().rev() {
            let own_marks = || HashSet::from_iter(self.marks.recent[since.marks..].iter().copied());
            if !keeps {
                self.units[unit].restore(key, old);
            } else if key.mark != 0
                && recent.get_or_insert_with(own_marks).contains(&key.mark)
                && let Some(contents) = self.regions.contents()
            {
                contents.hidden.push((unit, key));
            } else if let Some(entry) = self.units[unit].history(key).and_then(History::latest) {
                // A name with an older mark needs whatever has that mark, as this region does.
                let held = match key.mark {
                    0 => self.regions.handle_of(entry.meaning),
                    _ => self.regions.innermost(),
                };
                self.regions.put(self.units[unit].region, Slot::Name(key), held);
            }
        }
    }

    /// All the names that are in use, while no region is open.
    pub fn symbols(&self) -> HashSet<Symbol> {
        let of_units = self.units.iter().flat_map(|(_, unit)| unit.keys()).map(|key| key.name);
        of_units.chain(self.regions.symbols()).collect()
    }

    /// Frees all that is in `dead` regions but macros and files.
    pub fn free(&mut self, dead: &[Contents]) {
        for &(unit, key) in dead.iter().flat_map(|it| &it.hidden) {
            self.units[unit].restore(key, History::default());
        }
        for Contents { marks, scopes, units, meanings, .. } in dead {
            marks.iter().for_each(|&mark| _ = self.marks.all.remove(mark as usize));
            scopes.iter().for_each(|&rib| _ = self.scopes.all.remove(rib as usize));
            units.iter().for_each(|&unit| _ = self.units.remove(unit));
            meanings.iter().for_each(|&meaning| self.regions.disown(meaning));
        }
    }
}
