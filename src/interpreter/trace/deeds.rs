//! What the recorded steps have done: calls, stores, and the making of objects.
//!
//! A pass changes how many steps each of these takes, but seldom what they are or their order. So
//! they are the landmarks by which the page finds a moment again after another pass.

use crate::interpreter::world::{World, memory::UNSET};
use crate::languages::prelude::*;

/// An object that a service has made may be of any size, and only so many of its words count.
const MOST_FILLS: usize = 16;

#[derive(Clone, Copy, PartialEq, serde::Serialize)]
#[serde(rename_all = "lowercase")]
pub enum DeedKind {
    Call,
    /// A change of a variable, or of a word that had a value.
    Store,
    /// An object's allocation, and the filling of its words.
    Make,
}

/// Steps are known by the moments before them.
pub struct Deed {
    pub kind: DeedKind,
    pub first: usize,
    pub last: usize,
    /// The step that fills each word of an object.
    pub fills: Vec<usize>,
}

/// A recorded step, with the counts of what had been done before it.
struct Step {
    moment: usize,
    span: Span,
    calls: u64,
    assignments: u64,
    allocations: usize,
    stores: usize,
}

#[derive(Default)]
pub struct Ledger {
    step: Option<Step>,
    /// For each allocation of the user's code, its deed, and the form that began that.
    makings: HashMap<usize, (usize, Span)>,
}

impl Ledger {
    pub fn begin_step(&mut self, moment: usize, span: Span, world: &World) {
        let (allocations, stores) = (world.memory.allocations(), journal(world).len());
        let &World { calls, assignments, .. } = world;
        self.step = Some(Step { moment, span, calls, assignments, allocations, stores });
    }

    /// Adds to `deeds` what the step in progress has done, if there is one.
    pub fn end_step(&mut self, world: &World, deeds: &mut Vec<Deed>) {
        let Some(step) = self.step.take() else { return };
        let (memory, moment) = (&world.memory, step.moment);
        let single = |kind| Deed { kind, first: moment, last: moment, fills: Vec::new() };
        let mut has_stored = world.assignments > step.assignments;
        for &(address, old) in &journal(world)[step.stores..] {
            let number = memory.allocation_at(address);
            // The course's new memory holds zeros, so only the form can tell a fill from a store.
            let is_fill = old == UNSET
                || old == 0 && self.makings.get(&number).is_some_and(|it| it.1 == step.span);
            has_stored |= !is_fill;
            if is_fill && (number >= step.allocations || self.makings.contains_key(&number)) {
                self.making(number, &step, deeds).fills.push(moment);
            }
        }
        for number in step.allocations..world.last_allocations.unwrap_or(memory.allocations()) {
            let deed = self.making(number, &step, deeds);
            if deed.fills.is_empty() {
                deed.fills = vec![moment; memory.filled_words(number).min(MOST_FILLS)];
            }
        }
        deeds.extend(has_stored.then(|| single(DeedKind::Store)));
        deeds.extend((world.calls > step.calls).then(|| single(DeedKind::Call)));
    }

    /// The making of allocation `number`, in which `step` has a part.
    fn making<'d>(&mut self, number: usize, step: &Step, deeds: &'d mut Vec<Deed>) -> &'d mut Deed {
        let (position, _) = *self.makings.entry(number).or_insert_with(|| {
            deeds.push(Deed {
                kind: DeedKind::Make,
                first: step.moment,
                last: 0,
                fills: Vec::new(),
            });
            (deeds.len() - 1, step.span)
        });
        deeds[position].last = step.moment;
        &mut deeds[position]
    }
}

fn journal<'w>(world: &'w World) -> &'w [(i64, i64)] {
    world.memory.journal.as_deref().unwrap_or_default()
}
