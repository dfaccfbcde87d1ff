//! A record of a run, for stepping through it: a picture of the machine before each step.
//!
//! Only the steps of code that has a [place](Places) are recorded, so the library is stepped over.
//! Pictures repeat nearly all their parts, and each part is kept once and known by its position.

mod deeds;
mod heap;

pub use deeds::Deed;

use super::linker::Legend;
use super::world::{Attempt, Trap, Word, World};
use crate::languages::prelude::*;
use std::ops::Range;

/// A picture has only the newest frames, and the last variables of each.
pub const MOST_FRAMES: usize = 8;
const MOST_BINDINGS: usize = 24;

/// Where each form is in the text that is shown. Forms are told apart by their addresses.
pub type Places = HashMap<*const Datum, Range<usize>>;

#[derive(Default)]
pub struct Trace {
    pub moments: Vec<Moment>,
    pub deeds: Vec<Deed>,
    pub values: OrderedSet<Shown>,
    pub groups: OrderedSet<Group>,
    /// Whether the run was stopped because there was no room for another moment.
    pub is_full: bool,
}

pub struct Moment {
    /// Of the form that is about to act.
    pub place: Range<usize>,
    pub output_bytes: usize,
    /// Whether there are frames beneath those in the picture.
    pub is_deeper: bool,
    /// The registers and the frames, newest first, and then the objects that they lead to.
    pub groups: Vec<usize>,
}

#[derive(PartialEq, Eq, Hash)]
pub struct Shown {
    /// `None` where nothing has been put.
    pub word: Option<Word>,
    pub text: String,
    pub nature: Nature,
}

/// What a word has turned out to be.
#[derive(Clone, Copy, PartialEq, Eq, Hash, serde::Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Nature {
    Value,
    /// A pointer to an object that may be in the picture.
    Link,
    Code,
    Float,
    /// A number or an address, whose low bits are no tag.
    Raw,
}

/// Some named words.
#[derive(PartialEq, Eq, Hash)]
pub struct Group {
    pub role: Role,
    pub title: &'static str,
    pub cells: Vec<(&'static str, usize)>,
    /// How many more there are.
    pub left_out: usize,
}

/// A [`Group`] that has its words themselves.
pub struct Described {
    pub role: Role,
    pub title: &'static str,
    pub words: Vec<(&'static str, Shown)>,
    pub left_out: usize,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Role {
    Frame,
    LibraryFrame,
    /// Registers, global variables, or operands that have been evaluated.
    Aside,
    /// With the pointer to it.
    Object(Word),
    /// The same, for one in the space that a collection is leaving.
    OldObject(Word),
}

/// How a word is to be read.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Reading {
    Value(Word),
    Float(Word),
    /// It may be a pointer or code, and is otherwise only a number.
    Raw(Word),
    Address(Word),
    Text(&'static str),
}

pub type Binding = (&'static str, Reading);

/// What a machine has outside the heap.
#[derive(Default)]
pub struct Scene {
    pub groups: Vec<(Role, &'static str, Vec<Binding>)>,
    pub is_deeper: bool,
}

pub struct Recorder<'a> {
    places: &'a Places,
    legend: &'a Legend<'a>,
    most_moments: usize,
    /// The position of each value whose text cannot change.
    known: HashMap<Reading, usize>,
    ledger: deeds::Ledger,
    pub trace: Trace,
}

impl<'a> Recorder<'a> {
    pub fn new(places: &'a Places, legend: &'a Legend<'a>, most_moments: usize) -> Self {
        let (known, ledger, trace) = Default::default();
        Self { places, legend, most_moments, known, ledger, trace }
    }

    pub fn places(&self) -> &'a Places {
        self.places
    }

    pub fn shows(&self, form: &Datum) -> bool {
        self.places.contains_key(&std::ptr::from_ref(form))
    }

    /// The run has come to `form`. This says whether that is shown.
    pub fn comes_to(&mut self, form: &Datum, world: &World) -> bool {
        self.end_step(world);
        self.shows(form)
    }

    pub fn end_step(&mut self, world: &World) {
        self.ledger.end_step(world, &mut self.trace.deeds);
    }

    /// Whether a procedure is the user's, and its name.
    pub fn frame_of(&self, procedure: usize) -> (Role, &'static str) {
        match self.legend.procedures.get(procedure).copied().flatten() {
            _ if procedure == 0 => (Role::Frame, "top level"),
            Some(name) if self.shows(name) => (Role::Frame, name.name().unwrap_or("lambda")),
            name => (Role::LibraryFrame, name.and_then(Datum::name).unwrap_or("lambda")),
        }
    }

    /// Adds the moment before `form`, which is shown. `captured` gives what a closure can see,
    /// while that is not yet among its words.
    pub fn record(
        &mut self, form: &Datum, mut scene: Scene, world: &World,
        captured: impl Fn(Word) -> Option<Vec<Binding>>,
    ) -> Attempt<()> {
        self.check_room()?;
        let globals = self.legend.globals.iter().filter(|(label, _)| self.shows(label));
        let globals = Vec::from_iter(globals.filter_map(|&(label, address)| {
            Some((label.name()?, Reading::Value(world.memory.load(address).ok()?)))
        }));
        if !globals.is_empty() {
            scene.groups.push((Role::Aside, "globals", globals));
        }
        let (mut groups, mut reached) = (Vec::new(), OrderedSet::default());
        for (role, title, mut bindings) in scene.groups {
            let left_out = bindings.len().saturating_sub(MOST_BINDINGS);
            bindings.drain(..left_out);
            let cells = self.cells(bindings, &world.memory, &mut reached);
            groups.push(self.trace.groups.insert_full(Group { role, title, cells, left_out }).0);
        }
        groups.extend(self.objects(reached, &world.memory, captured));
        self.add_moment(form, groups, scene.is_deeper, world);
        Ok(())
    }

    /// The same for a machine that has a memory of its own, and so says itself what each word is.
    pub fn record_described(
        &mut self, form: &Datum, described: Vec<Described>, is_deeper: bool, world: &World,
    ) -> Attempt<()> {
        self.check_room()?;
        let Trace { values, groups, .. } = &mut self.trace;
        let each = described.into_iter().map(|Described { role, title, words, left_out }| {
            let cells = words.into_iter().map(|(name, shown)| (name, values.insert_full(shown).0));
            groups.insert_full(Group { role, title, cells: cells.collect(), left_out }).0
        });
        let groups = each.collect();
        self.add_moment(form, groups, is_deeper, world);
        Ok(())
    }

    fn check_room(&mut self) -> Attempt<()> {
        self.trace.is_full = self.trace.moments.len() == self.most_moments;
        if self.trace.is_full { Err(Trap::OutOfSteps) } else { Ok(()) }
    }

    fn add_moment(&mut self, form: &Datum, groups: Vec<usize>, is_deeper: bool, world: &World) {
        self.ledger.begin_step(self.trace.moments.len(), form.span, world);
        let place = self.places[&std::ptr::from_ref(form)].clone();
        let output_bytes = world.surroundings.output_bytes();
        self.trace.moments.push(Moment { place, output_bytes, is_deeper, groups });
    }
}
