//! Registers, the stack and the argument buffer.
//!
//! Whatever the real machine or its collector might change is made [`UNSET`], so a program that
//! relies on it fails every time, and not only when a collection happens to fall there.

use super::{Cell, Live};
use crate::common::layout::{MOST_ARGUMENTS, WORD};
use crate::interpreter::world::memory::UNSET;
use crate::interpreter::world::{Attempt, Trap, Word};
use crate::languages::prelude::*;

const SERVICES: Word = 0x5000_0000;
pub const ARGUMENT_BUFFER: Word = 0x6000_0000;
const STACK_TOP: Word = 0x7000_0000_0000;
/// Plus a position in the code. Position 0, which no call returns to, ends the program.
const RETURN_ADDRESSES: Word = 0x7E70_0000_0000_0000;
/// How far beneath the stack pointer a procedure may reach.
const MOST_SLOTS: i64 = 1 << 20;

pub fn return_address(position: usize) -> Word {
    RETURN_ADDRESSES + position as i64
}

/// The position that `word` returns to, if it is a return address.
pub fn returns_to(word: Word) -> Option<usize> {
    Some(u32::try_from(word.wrapping_sub(RETURN_ADDRESSES)).ok()? as usize)
}

/// The address of the service that the linker knows as `symbol`.
pub fn service_address(symbol: &str) -> Option<Word> {
    Some(SERVICES + services().position(|service| service.symbol() == symbol)? as i64)
}

pub fn service_at(address: Word) -> Attempt<Service> {
    let service = services().nth(address.wrapping_sub(SERVICES) as usize);
    service.ok_or_else(|| Trap::stuck("`rax` does not hold the address of a service"))
}

fn services() -> impl Iterator<Item = Service> {
    Primitive::all().filter_map(|primitive| {
        if let Primitive::Service(service) = primitive { Some(service) } else { None }
    })
}

/// The condition codes.
#[derive(Clone, Copy, Default)]
pub struct Flags {
    pub zero: bool,
    pub sign: bool,
    pub carry: bool,
    pub overflow: bool,
    /// Known only for a comparison of floats, where it means that one was NaN.
    pub parity: bool,
}

pub struct Storage {
    registers: [Word; Register::ALL.len()],
    arguments: Vec<Word>,
    /// It grows upwards here, and downwards in its addresses.
    pub stack: Vec<Word>,
    /// The index of slot 0. The stack pointer is the address of the word before.
    pub base: usize,
}

impl Storage {
    pub fn new() -> Self {
        let registers = [UNSET; Register::ALL.len()];
        Self { registers, arguments: Vec::new(), stack: vec![RETURN_ADDRESSES], base: 1 }
    }

    pub fn get(&self, cell: Cell) -> Word {
        let word = match cell {
            Cell::Register(register) => self.registers.get(register as usize),
            Cell::Slot(number) => self.stack.get(self.base.wrapping_add(number)),
            Cell::Argument(position) => self.arguments.get(position),
        };
        word.copied().unwrap_or(UNSET)
    }

    pub fn set(&mut self, cell: Cell, value: Word) {
        let (words, index) = match cell {
            Cell::Register(register) => return self.registers[register as usize] = value,
            Cell::Slot(number) => (&mut self.stack, self.base.wrapping_add(number)),
            Cell::Argument(position) => (&mut self.arguments, position),
        };
        if index >= words.len() {
            words.resize(index + 1, UNSET);
        }
        words[index] = value;
    }

    /// The cell at `address`, if that is in the stack or the argument buffer. A slot above the
    /// stack pointer has a number that wraps round.
    pub fn cell_at(&self, address: Word) -> Option<Cell> {
        let slot = self.pointer().wrapping_sub(address) / WORD - 1;
        let argument = (address.wrapping_sub(ARGUMENT_BUFFER) / WORD) as usize;
        let is_on_stack = (-(self.base as i64)..MOST_SLOTS).contains(&slot);
        match address % WORD {
            0 if is_on_stack => Some(Cell::Slot(slot as usize)),
            0 if argument < MOST_ARGUMENTS => Some(Cell::Argument(argument)),
            _ => None,
        }
    }

    pub fn pointer(&self) -> Word {
        STACK_TOP - self.base as i64 * WORD
    }

    /// It may rise just above the oldest return address, as it does when the code pops that itself.
    pub fn set_pointer(&mut self, address: Word) -> Attempt<()> {
        let base = STACK_TOP.wrapping_sub(address) / WORD;
        if address % WORD != 0 || !(0..=self.base as i64 + MOST_SLOTS).contains(&base) {
            return Err(Trap::stuck("it moves the stack pointer off the stack"));
        }
        self.base = base as usize;
        Ok(())
    }

    /// Destroys every register but the `kept` ones.
    pub fn keep_registers(&mut self, kept: impl IntoIterator<Item = Register>) {
        let old = std::mem::replace(&mut self.registers, [UNSET; Register::ALL.len()]);
        for register in kept {
            self.registers[register as usize] = old[register as usize];
        }
    }

    /// Destroys every slot of the frame that is not `live`.
    pub fn keep_slots(&mut self, live: &Live) -> Attempt<()> {
        let first = self.base.wrapping_sub(live.depth.unwrap_or(0));
        if self.return_position(first).is_none() {
            return Err(Trap::stuck("the frame is not the size that the site says"));
        }
        let old = self.stack.split_off(first);
        for location in &live.locations {
            if let Cell::Slot(number) = location.cell
                && number < live.depth.unwrap_or(usize::MAX)
                && let Some(&value) = old.get(number)
            {
                self.set(Cell::Slot((first + number).wrapping_sub(self.base)), value);
            }
        }
        Ok(())
    }

    fn return_position(&self, base: usize) -> Option<usize> {
        returns_to(*self.stack.get(base.wrapping_sub(1))?)
    }

    /// Starts a new frame beneath `slots` of this one.
    pub fn push_frame(&mut self, slots: usize, return_position: usize) {
        self.stack.resize(self.base + slots, UNSET);
        self.stack.push(return_address(return_position));
        self.base = self.stack.len();
    }

    /// Gives the position to return to. The caller's slots are still to be stepped over.
    pub fn pop_frame(&mut self) -> Attempt<usize> {
        let Some(position) = self.return_position(self.base) else {
            return Err(Trap::stuck("the stack pointer is not at the return address"));
        };
        self.base -= 1;
        self.stack.truncate(self.base);
        Ok(position)
    }
}
