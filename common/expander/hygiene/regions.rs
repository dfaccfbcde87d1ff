//! Lets the program's own collector decide what the expander in it may forget.
//!
//! **Idea.** Each form of `eval`, each environment, each library and each loaded file has a *region*,
//! which owns the marks, scopes, macros and text that are made for it. A region has a *holder* in the
//! program's heap, and so do a variable's cell and a transformer. The expander knows those only by
//! weak *handles*. Whatever needs a region holds its holder:
//!
//! | This | Holds |
//! |---|---|
//! | An environment | For each name, its cell, or else the region that made its meaning |
//! | The root | The latest library of each name, and all that is built in |
//! | A region | Its environment, its file, and the region of each macro, library and syntax object that it has used |
//! | A syntax object | The region that made it |
//! | Evaluated code | The cells that it uses |
//!
//! So values go at the next collection, cycles through environments included, and a later
//! [sweep](crate::common::expander::Expander::sweep) frees the regions whose handles have broken.
//!
//! **Invariant.** An identifier gets into a form only from its text, a macro, a module or a syntax
//! object. So what a region's marks and scopes refer to is in it or in one that it holds, and no
//! datum need be searched.
//!
//! Nothing holds the region of most forms, and such a region is freed as it closes. The compiler has
//! no [`Keeper`], and nothing here happens in it.

use super::{Meaning, scopes::Rib};
use crate::common::prelude::*;
use crate::common::syntax::{datum::Identifier, symbol::Loan};

pub type Handle = usize;

/// The holder that never dies. It stands for the innermost region while none is open.
pub const ROOT: Handle = 0;

/// The program's heap. Whatever is made in it is held by the innermost open holder.
pub trait Keeper {
    /// Makes a holder. It is not held by the one around it, but lives at least until it is closed.
    fn open(&self) -> Handle;
    fn close(&self);
    /// Gives up a handle that nothing has, without waiting for it to break.
    fn release(&self, handle: Handle);
    /// Makes a cell with no value.
    fn cell(&self) -> Handle;
    fn hold(&self, holder: Handle, held: Handle);
    /// The same, in place of what `holder` had in that `slot`.
    fn put(&self, holder: Handle, slot: usize, held: Handle);
    fn is_alive(&self, handle: Handle) -> bool;
    /// If `datum` stands for a list or a vector that was too large to copy, its outermost part.
    fn unfold(&self, datum: &Datum) -> Option<Datum>;
}

/// What a holder holds one of at a time.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Slot {
    Name(Identifier),
    /// Of the first meaning, with the second as its key.
    Property(Meaning, Meaning),
    Library(Symbol),
    /// The definition of a library.
    Offer(Symbol),
}

/// What a region owns.
#[derive(Default)]
pub struct Contents {
    pub marks: Vec<u32>,
    pub scopes: Vec<Rib>,
    pub units: Vec<usize>,
    pub meanings: Vec<Meaning>,
    /// The top-level names that have one of its marks, with their units.
    pub hidden: Vec<(usize, Identifier)>,
    /// By where they start.
    pub files: Vec<u32>,
    /// The names that it has asked for. Other regions may have them too.
    pub symbols: Vec<Symbol>,
}

struct Open {
    handle: Handle,
    needs: HashSet<Handle>,
    is_held: bool,
    /// That of the symbols of the region around it.
    outer_loan: Option<Loan>,
    contents: Contents,
}

#[derive(Default)]
pub struct Regions {
    pub keeper: Option<&'static dyn Keeper>,
    /// Innermost last.
    open: Vec<Open>,
    closed: HashMap<Handle, Contents>,
    /// A plain variable of an environment has none, since its cell is all that there is of it.
    owners: HashMap<Meaning, Handle>,
    cells: HashMap<Var, Handle>,
    slots: HashMap<Handle, OrderedMap<Slot, Handle>>,
}

impl Regions {
    pub fn is_any_open(&self) -> bool {
        !self.open.is_empty()
    }

    pub fn innermost(&self) -> Handle {
        self.open.last().map_or(ROOT, |open| open.handle)
    }

    /// The innermost region, which something in the heap is about to hold.
    pub fn share(&mut self) -> Handle {
        self.note_held(self.innermost());
        self.innermost()
    }

    /// Those of the innermost region, unless that is the root.
    pub(super) fn contents(&mut self) -> Option<&mut Contents> {
        Some(&mut self.open.last_mut()?.contents)
    }

    pub(super) fn open(&mut self, keeper: &dyn Keeper) {
        let (needs, is_held, contents) = Default::default();
        let (handle, outer_loan) = (keeper.open(), Symbol::start_loan());
        self.open.push(Open { handle, needs, is_held, outer_loan, contents });
    }

    /// Gives its contents, if they can be freed at once.
    pub(super) fn close(&mut self, keeper: &dyn Keeper) -> Option<Contents> {
        let Open { handle, is_held, outer_loan, mut contents, .. } = self.open.pop()?;
        contents.symbols = Symbol::end_loan(outer_loan);
        keeper.close();
        if !is_held {
            keeper.release(handle);
            return Some(contents);
        }
        self.closed.insert(handle, contents);
        None
    }

    fn note_held(&mut self, held: Handle) {
        if let Some(open) = self.open.iter_mut().rfind(|open| open.handle == held) {
            open.is_held = true;
        }
    }

    pub fn hold(&mut self, holder: Handle, held: Handle) {
        if let Some(keeper) = self.keeper.filter(|_| held != holder && held != ROOT) {
            self.note_held(held);
            keeper.hold(holder, held);
        }
    }

    /// Has the innermost region hold `held`.
    pub fn need(&mut self, held: Handle) {
        if self.open.last_mut().is_some_and(|open| open.needs.insert(held)) {
            self.hold(self.innermost(), held);
        }
    }

    pub fn put(&mut self, holder: Handle, slot: Slot, held: Handle) {
        let Some(keeper) = self.keeper else { return };
        let slots = self.slots.entry(holder).or_default();
        if held != ROOT || slots.contains_key(&slot) {
            keeper.put(holder, slots.insert_full(slot, held).0, held);
            self.note_held(held);
        }
    }

    /// Has the innermost region hold what the root has in `slot`.
    pub fn need_slot(&mut self, slot: Slot) {
        if let Some(&held) = self.slots.get(&ROOT).and_then(|slots| slots.get(&slot)) {
            self.need(held);
        }
    }

    /// What must be held for `meaning` to stay in use.
    pub fn handle_of(&self, meaning: Meaning) -> Handle {
        let cell = if let Meaning::Variable(var) = meaning { self.cells.get(&var) } else { None };
        self.owners.get(&meaning).or(cell).copied().unwrap_or(ROOT)
    }

    pub fn need_meaning(&mut self, meaning: Meaning) {
        if meaning.holds_syntax() || matches!(meaning, Meaning::Variable(_)) {
            self.need(self.handle_of(meaning));
        }
    }

    /// `meaning` is new, and is part of the innermost region.
    pub fn own(&mut self, meaning: Meaning) {
        if let Some(open) = self.open.last_mut() {
            open.contents.meanings.push(meaning);
            self.owners.insert(meaning, open.handle);
        }
    }

    /// The file that starts there is part of the innermost region.
    pub fn own_file(&mut self, start: u32) {
        if let Some(contents) = self.contents() {
            contents.files.push(start);
        }
    }

    pub fn has_cell(&self, var: Var) -> bool {
        self.cells.contains_key(&var)
    }

    /// The cell of `var`. If it has none yet, the innermost region holds the new one.
    pub fn cell(&mut self, var: Var) -> Handle {
        let Some(keeper) = self.keeper else { return ROOT };
        *self.cells.entry(var).or_insert_with(|| keeper.cell())
    }

    pub fn cells(&self) -> impl Iterator<Item = (Var, Handle)> {
        self.cells.iter().map(|(&var, &cell)| (var, cell))
    }

    /// Takes out the regions and the variables whose handles are `broken`.
    pub fn take_dead(&mut self, broken: &HashSet<Handle>) -> (Vec<Contents>, Vec<Var>) {
        self.slots.retain(|holder, _| !broken.contains(holder));
        let regions = broken.iter().filter_map(|handle| self.closed.remove(handle)).collect();
        (regions, self.cells.extract_if(|_, cell| broken.contains(cell)).map(|it| it.0).collect())
    }

    /// The names that the regions, the variables and the root's slots have.
    pub(super) fn symbols(&self) -> impl Iterator<Item = Symbol> {
        let paths =
            self.slots.get(&ROOT).into_iter().flatten().filter_map(|(slot, _)| match slot {
                Slot::Library(path) | Slot::Offer(path) => Some(*path),
                _ => None,
            });
        let of_regions = self.closed.values().flat_map(|it| &it.symbols).copied();
        of_regions.chain(self.cells.keys().map(|var| var.name)).chain(paths)
    }

    pub(super) fn disown(&mut self, meaning: Meaning) {
        self.owners.remove(&meaning);
    }
}
