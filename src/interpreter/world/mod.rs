//! What every interpreter shares: memory, primitives, services, input, output and a budget.
//!
//! Values are the executable's tagged words in all languages. So a service is written once, and a
//! program that has been lowered half way can still use it.

mod course;
mod data;
mod dialects;
mod input;
mod lending;
pub mod memory;
mod numbers;
mod ports;
mod primitives;
mod printer;
mod sequences;
mod services;
pub mod words;

pub use input::Input;
pub use memory::Memory;

use crate::common::layout::{self, Root};
use crate::common::tables::Complaint;
use printer::Style;

pub type Word = i64;
pub type Attempt<T = Word> = Result<T, Trap>;

/// Why a program does not go on to its next step.
#[derive(Clone, Debug)]
pub enum Trap {
    Exit(u8),
    /// A run-time error. Only the `cause` must be the same in every language.
    Error {
        cause: String,
        message: String,
    },
    Raise(Word),
    /// The program has done what no compiled program may, such as read a destroyed register.
    Stuck(String),
    /// The interpreters lack this.
    Needs(String),
    /// The budget of steps is spent, or a trace is full.
    OutOfSteps,
    OutOfMemory,
}

impl Trap {
    pub fn not_frames() -> Self {
        Self::Stuck("it returns to something that is not captured frames".to_owned())
    }

    fn error(who: &str, cause: &str) -> Self {
        Self::Error { cause: cause.to_owned(), message: format!("{who}: {cause}") }
    }

    fn wrong_operands(who: &str) -> Self {
        Self::Stuck(format!("`{who}` cannot take these operands"))
    }
}

#[derive(Clone, Copy)]
pub struct Budget {
    pub steps: u64,
    /// For the heap, which is never collected, and the stack together.
    pub words: usize,
}

pub struct World<'a> {
    pub memory: Memory,
    pub output: String,
    pub steps: u64,
    budget: Budget,
    input: &'a Input,
    bytes_read: usize,
    /// A port object holds its position here.
    ports: Vec<ports::Port>,
    /// How many procedures have been entered, the program itself included.
    pub calls: u64,
    /// Whether the latest fixnum operation overflowed.
    overflowed: bool,
}

impl<'a> World<'a> {
    pub fn new(memory: Memory, input: &'a Input, budget: Budget) -> Self {
        Self {
            memory,
            output: String::new(),
            steps: 0,
            budget,
            input,
            bytes_read: 0,
            ports: Vec::new(),
            calls: 0,
            overflowed: false,
        }
    }

    pub fn spend(&mut self, steps: usize) -> Attempt<()> {
        self.steps = self.steps.saturating_add(steps as u64);
        if self.steps > self.budget.steps { Err(Trap::OutOfSteps) } else { self.has_room_for(0) }
    }

    pub fn has_room_for(&self, words: usize) -> Attempt<()> {
        if self.memory.size().saturating_add(words) > self.budget.words {
            Err(Trap::OutOfMemory)
        } else {
            Ok(())
        }
    }

    /// Pays for memory that an interpreter keeps on the program's behalf.
    pub fn set_aside(&mut self, words: usize) -> Attempt<()> {
        self.has_room_for(words).map(|()| self.budget.words -= words)
    }

    /// An object whose size the program chose, with nothing in it yet.
    pub fn allocate(&mut self, tag: i64, words: i64) -> Attempt {
        let words = usize::try_from(words)
            .map_err(|_| Trap::Stuck("an object has a negative size".into()))?;
        self.has_room_for(words)?;
        Ok(self.memory.object(tag, &vec![memory::UNSET; words]))
    }

    /// The error of a check that `culprit` has failed.
    pub fn complain(&self, complaint: Complaint, who: &str, culprit: Option<Word>) -> Trap {
        match complaint {
            Complaint::Expected(kind) => {
                self.blame(who, &format!("expected {}", kind.phrase()), culprit)
            }
            Complaint::Fault(fault) => {
                self.blame(who, fault.phrase().trim_end_matches(':'), culprit)
            }
        }
    }

    fn blame(&self, who: &str, cause: &str, culprit: Option<Word>) -> Trap {
        let who = if who.is_empty() { String::new() } else { format!("{who}: ") };
        let culprit =
            culprit.map_or(String::new(), |word| format!(": {}", self.memory.brief(word)));
        Trap::Error { cause: cause.to_owned(), message: format!("{who}{cause}{culprit}") }
    }

    /// The call that passes `trap` to the program's handler, if it is an error and there is one.
    pub fn deliver(&mut self, trap: Trap) -> Attempt<Vec<Word>> {
        let is_handled = self.memory.load(Memory::root(Root::Handlers as usize))? != layout::NULL;
        let object = match trap {
            Trap::Raise(object) if is_handled => object,
            Trap::Error { .. } if is_handled => {
                self.memory.error_object(layout::ABSENT, layout::NULL)
            }
            Trap::Raise(object) => {
                let cause = format!("raised {}", self.memory.brief(object));
                return Err(Trap::Error { message: self.memory.report(object), cause });
            }
            other => return Err(other),
        };
        Ok(vec![self.memory.load(Memory::root(Root::Raise as usize))?, object])
    }

    /// Ends the program as the runtime does, by writing its `result`.
    pub fn finish(&mut self, result: Word) -> Trap {
        if result & 0xFF == layout::VALUES_BYTE {
            return Trap::Needs("to print multiple values".to_owned());
        }
        if result != layout::VOID {
            if let Err(trap) = self.print(result, Style::Write) {
                return trap;
            }
            self.output.push('\n');
        }
        Trap::Exit(0)
    }
}

pub fn fixnum(number: i64) -> Word {
    number << layout::TAG_BITS
}

pub fn boolean(truth: bool) -> Word {
    if truth { layout::TRUE } else { layout::FALSE }
}

fn tag(word: Word) -> i64 {
    word & layout::TAG_MASK
}
