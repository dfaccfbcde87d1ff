//! The stacks that a run has captured. The program knows each by its position.
//!
//! As in an executable, a second capture of the same frames gives the same value. `trace` knows a
//! tail call by that.

use super::world::{Attempt, Trap, Word, fixnum};
use crate::common::layout::TAG_BITS;

#[derive(Default)]
pub struct Continuations<Stack> {
    all: Vec<Capture<Stack>>,
    /// The deepest capture whose frames are all still waiting.
    waiting: Option<usize>,
}

struct Capture<Stack> {
    stack: Stack,
    depth: usize,
    /// What was waiting when this was made.
    beneath: Option<usize>,
}

impl<Stack> Continuations<Stack> {
    /// The value for a stack of this `depth`, if those frames have been captured already.
    pub fn known(&self, depth: usize) -> Option<Word> {
        let position = self.waiting.filter(|&it| self.all[it].depth == depth)?;
        Some(fixnum(position as i64))
    }

    pub fn add(&mut self, stack: Stack, depth: usize) -> Word {
        let position = self.all.len();
        let beneath = self.waiting.replace(position);
        self.all.push(Capture { stack, depth, beneath });
        fixnum(position as i64)
    }

    /// Must be told whenever the stack gets shallower.
    pub fn note_return_to(&mut self, depth: usize) {
        while let Some(position) = self.waiting
            && self.all[position].depth > depth
        {
            self.waiting = self.all[position].beneath;
        }
    }

    /// The stack that the run is to go on with.
    pub fn resume(&mut self, frames: Word) -> Attempt<&Stack> {
        let position = (frames >> TAG_BITS) as usize;
        let message = "it returns to something that is not captured frames";
        let capture = self.all.get(position).ok_or_else(|| Trap::stuck(message))?;
        self.waiting = Some(position);
        Ok(&capture.stack)
    }
}
