//! The functions and the variables of the book's runtime.

use super::heap::Heap;
use super::word::{Kind, Word};
use super::{Machine, ROOT_STACK};
use crate::interpreter::world::{Attempt, Trap};
use crate::languages::eoc::contract::{ARGUMENTS, WORD};
use crate::languages::prelude::*;

/// For a program that has no prelude to ask for them.
const USUAL_ROOT_BYTES: i64 = 1 << 30;
const USUAL_HEAP_BYTES: i64 = 1 << 16;
/// A collection is provoked only while all of them have looked at fewer words than this, and two for
/// each step. So a large heap makes a run no more than a few times slower.
const FREE_COLLECTING: u64 = 100_000;

impl Machine<'_, '_, '_> {
    pub(super) fn start_for_unfinished_code(&mut self) {
        self.heap = Some(Heap::new(USUAL_ROOT_BYTES, USUAL_HEAP_BYTES));
    }

    fn argument(&mut self, position: usize) -> Attempt<i64> {
        Ok(self.value(ARGUMENTS[position], Width::Qword)?.bits)
    }

    pub(super) fn call_runtime(&mut self, function: RuntimeFunction) -> Attempt<()> {
        self.check_alignment()?;
        let mut result = None;
        match function {
            RuntimeFunction::ReadInt => result = Some(self.world.read_int()?),
            RuntimeFunction::PrintInt => {
                let number = self.argument(0)?;
                self.world.surroundings.print(&number.to_string());
            }
            RuntimeFunction::PrintBool => {
                let truth = self.argument(0)?;
                self.world.surroundings.print(if truth == 0 { "#f" } else { "#t" });
            }
            RuntimeFunction::Exit => {
                let status = self.argument(0)?;
                return Err(self.exit(status as u8));
            }
            RuntimeFunction::Initialize => {
                let sizes = [self.argument(0)?, self.argument(1)?];
                if sizes.iter().any(|size| !(WORD..1 << 32).contains(size) || size % WORD != 0) {
                    return Err(Trap::stuck(
                        "`initialize` needs two sizes in bytes, each a multiple of 8",
                    ));
                }
                if self.code.frame.is_none()
                    && self.heap.replace(Heap::new(sizes[0], sizes[1])).is_some()
                {
                    return Err(Trap::stuck("it calls `initialize` again, which loses the heap"));
                }
            }
            RuntimeFunction::Collect => {
                let (top, bytes) = (self.argument(0)?, self.argument(1)?);
                self.collect(top, bytes)?;
            }
        }
        self.destroy(self.at, self.stack.len());
        if let Some(number) = result {
            self.set_register(Register::Rax, Word::number(number));
        }
        Ok(())
    }

    /// A wrong header is a fault even if no collection has come to read it.
    pub(super) fn exit(&mut self, status: u8) -> Trap {
        match self.heap.as_ref().map(|heap| heap.space.objects(true)) {
            Some(Err((culprit, deed))) => self.blame(culprit, deed),
            _ => Trap::Exit(status),
        }
    }

    pub(super) fn started_heap(&mut self) -> Attempt<&mut Heap> {
        self.heap
            .as_mut()
            .ok_or_else(|| Trap::stuck("it uses the heap before it has called `initialize`"))
    }

    pub(super) fn runtime_variable(&mut self, variable: RuntimeVariable) -> Attempt<Word> {
        let steps = self.world.steps;
        let heap = self.started_heap()?;
        Ok(match variable {
            RuntimeVariable::FromspaceBegin => heap.space.pointer(0),
            RuntimeVariable::FreePointer => heap.space.pointer(heap.space.free),
            RuntimeVariable::FromspaceEnd => {
                heap.choose_end(heap.work < FREE_COLLECTING + 2 * steps);
                heap.space.pointer(heap.end)
            }
            RuntimeVariable::RootstackBegin => Word::number(ROOT_STACK),
            RuntimeVariable::RootstackEnd => Word::number(ROOT_STACK + heap.root_bytes),
        })
    }

    pub(super) fn set_free_pointer(&mut self, word: Word) -> Attempt<()> {
        let (word, at) = (self.sound(word)?, self.at);
        let heap = self.started_heap()?;
        let bytes = word.bits.wrapping_sub(heap.space.pointer(heap.space.free).bits);
        let room = WORD * (heap.end - heap.space.free) as i64;
        if !matches!(word.kind, Kind::Pointer(_)) || bytes < 0 || bytes % WORD != 0 {
            return Err(Trap::stuck("`free_ptr` may only move up, and by a multiple of 8"));
        } else if bytes > room {
            return Err(Trap::Stuck(format!(
                "it allocates {bytes} bytes, but has made sure of room for only {room}"
            )));
        }
        let words = (bytes / WORD) as usize;
        heap.allocate(words, at);
        let size = heap.space.free;
        self.world.costs.words += words;
        self.world.has_room_for(size)
    }
}
