//! Calls and returns under the System V convention.
//!
//! Before `prelude-and-conclusion`, the machine does the work of the preludes and conclusions.

use super::memory::stack_index;
use super::word::{Cause, Junk, Kind, Word};
use super::{Flags, Frame, Machine, ROOT_STACK, STACK_TOP};
use crate::common::syntax::diagnostic::counted;
use crate::interpreter::world::{Attempt, Trap};
use crate::languages::eoc::contract::{CALLEE_SAVED, CALLER_SAVED, WORD};
use crate::languages::prelude::*;
use Register::{R15, Rax, Rbp, Rsp};

const ALIGNMENT: i64 = 16;
/// About what an activation takes of the interpreter's memory.
const ACTIVATION_WORDS: usize = 16;

/// A call that has not returned.
pub struct Activation {
    /// The position of its first instruction, and of the call.
    pub entry: usize,
    call: usize,
    /// Where its return address is.
    pub link: i64,
    /// What the callee-saved registers held, and the instructions that had put it there.
    saved: [(Word, u32); CALLEE_SAVED.len()],
    /// How many words each stack had.
    stack_words: usize,
    root_words: usize,
    pub variables: OrderedMap<Var, Word>,
}

impl Frame {
    pub(super) fn root_words(self) -> usize {
        self.roots_beneath + self.roots_above
    }
}

impl Machine<'_, '_, '_> {
    pub(super) fn activation(&mut self) -> &mut Activation {
        self.activations.last_mut().expect("the program ends when `main` returns")
    }

    pub(super) fn start(&mut self) -> Attempt<()> {
        self.set_register(Rsp, Word::number(STACK_TOP));
        if self.code.frame.is_some() {
            self.start_for_unfinished_code();
        }
        self.call(self.code.entry)
    }

    pub(super) fn call(&mut self, entry: usize) -> Attempt<()> {
        self.check_alignment()?;
        let (stack_words, root_words) = (self.stack.len(), self.roots.len());
        self.push_link()?;
        self.activations.push(Activation {
            entry,
            call: self.at,
            link: self.register(Rsp).bits,
            saved: CALLEE_SAVED.map(|it| (self.register(it), self.writers[it as usize] as u32)),
            stack_words,
            root_words,
            variables: OrderedMap::default(),
        });
        self.world.costs.depth = self.world.costs.depth.max(self.activations.len() - 1);
        self.world.has_room_for(self.activations.len() * ACTIVATION_WORDS)?;
        self.enter(entry)
    }

    pub(super) fn check_alignment(&mut self) -> Attempt<()> {
        let excess = self.value(Rsp, Width::Qword)?.bits.rem_euclid(ALIGNMENT);
        if excess == 0 {
            return Ok(());
        }
        self.clue(self.writers[Rsp as usize], "`rsp` is last changed here");
        Err(Trap::Stuck(format!(
            "the stack is misaligned at a call: `rsp` is {excess} more than a multiple of 16"
        )))
    }

    fn push_link(&mut self) -> Attempt<()> {
        self.push(Word::number(self.code.address_of(self.next)))?;
        if let Some(word) = self.stack.get_mut(stack_index(self.registers[Rsp as usize].bits)) {
            word.kind = Kind::Link;
        }
        Ok(())
    }

    /// Starts the newest activation at `entry`, with `rsp` at its return address.
    fn enter(&mut self, entry: usize) -> Attempt<()> {
        self.world.calls += 1;
        (self.next, self.flags) = (entry, Flags::default());
        let activation = self.activation();
        (activation.entry, activation.variables) = (entry, OrderedMap::default());
        let link = activation.link;
        self.stack.truncate(stack_index(link) + 1);
        let Some(frame) = self.code.frame else { return Ok(()) };
        self.push_link()?;
        self.set_register(Rbp, self.register(Rsp));
        let bytes = WORD * frame.stack_words.next_multiple_of(2) as i64;
        self.set_register(Rsp, Word::number(self.register(Rbp).bits - bytes));
        let first_root = (self.activations.len() - 1) * frame.root_words();
        self.roots.truncate(first_root);
        self.set_register(
            R15,
            Word::number(ROOT_STACK + WORD * (first_root + frame.roots_beneath) as i64),
        );
        Ok(())
    }

    /// Checks that the frames are gone and the caller's registers are back, or else sees to it.
    fn leave(&mut self) -> Attempt<()> {
        let &mut Activation { link, saved, .. } = self.activation();
        if self.code.frame.is_some() {
            self.set_register(Rsp, Word::number(link));
        }
        let excess = link.wrapping_sub(self.value(Rsp, Width::Qword)?.bits);
        if excess != 0 {
            let (bytes, side) = (
                counted(excess.unsigned_abs() as usize, "byte"),
                if excess > 0 { "beneath" } else { "above" },
            );
            return Err(Trap::Stuck(format!(
                "the stack is unbalanced: `rsp` is {bytes} {side} the return address"
            )));
        }
        for (register, (word, writer)) in CALLEE_SAVED.into_iter().zip(saved) {
            // The book's `main` takes `r15` for the root stack, and does not give it back.
            if register == R15 && self.activations.len() == 1 {
                continue;
            }
            if self.code.frame.is_none() && self.register(register).bits != word.bits {
                self.clue(self.writers[register as usize], "it is last changed here");
                if let Some(pusher) = self.pushers[register as usize] {
                    self.clue(pusher as usize, "what is popped into it is written here");
                }
                let name = register.name();
                return Err(Trap::Stuck(format!(
                    "it leaves without restoring `{name}`, which is a callee-saved register"
                )));
            }
            self.registers[register as usize] = word;
            (self.writers[register as usize], self.pushers[register as usize]) =
                (writer as usize, None);
        }
        Ok(())
    }

    pub(super) fn tail_jump(&mut self, entry: usize) -> Attempt<()> {
        self.leave()?;
        self.enter(entry)
    }

    pub(super) fn conclude(&mut self) -> Attempt<()> {
        self.leave()?;
        if self.activations.len() == 1 {
            return Err(self.result().map_or_else(|trap| trap, |status| self.exit(status)));
        }
        let Activation { call, link, stack_words, root_words, .. } =
            self.activations.pop().expect("there are two");
        self.set_register(Rsp, Word::number(link + WORD));
        self.roots.truncate(root_words);
        let result = self.register(Rax);
        self.destroy(call, stack_words);
        self.registers[Rax as usize] = result;
        self.next = call + 1;
        Ok(())
    }

    /// A Python program has no result. One that prints is taken to be such; of one that does not,
    /// the caveat lets a caller who knows its language excuse the fault.
    fn result(&mut self) -> Attempt<u8> {
        if let Kind::Junk(Junk { first_read: None, .. }) = self.register(Rax).kind {
            self.world.surroundings.caveat.set(Some("what is left in `rax`"));
            if self.world.surroundings.output_bytes() > 0 {
                return Ok(0);
            }
        }
        Ok(self.value(Rax, Width::Qword)?.bits as u8)
    }

    /// Makes junk of all that the instruction at `call` might have changed, when the stack had so many words.
    pub(super) fn destroy(&mut self, call: usize, stack_words: usize) {
        for register in CALLER_SAVED {
            self.registers[register as usize] = Word::junk(Cause::CallerSaved(call as u32), 0xFE);
        }
        self.flags = Flags::default();
        let kept = stack_index(self.register(Rsp).bits).wrapping_add(1);
        self.stack.truncate(kept);
        self.stack.resize(
            self.stack.len().max(stack_words),
            Word::junk(Cause::BeneathStackPointer(call as u32), 0xFD),
        );
    }
}
