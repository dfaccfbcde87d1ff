//! The back end's languages, from basic blocks to x86-64, each loaded as one list of instructions.

mod flow;
mod load;
mod load_x86;
mod locations;
mod machine;
mod raw;
mod storage;
mod watch;
mod x86;

pub use load::load;
pub use machine::run;

use super::world::Word;
use super::world::words::Operation;

use crate::languages::{facts::Facts, prelude::*};

#[derive(Default)]
pub struct Code<'a> {
    instructions: Vec<Instruction<'a>>,
    /// Where each procedure starts, by its number in memory. The program itself starts at 0.
    starts: HashMap<usize, usize>,
    facts: Facts,
}

struct Instruction<'a> {
    form: &'a Datum,
    step: Step,
    /// Everything that it reads, a call's arguments included.
    operands: Vec<Operand>,
    target: Option<Location>,
    /// The position that it may jump to.
    jump: Option<usize>,
    /// If it can reach the collector, and `uncover-live` has run.
    live: Option<Live>,
}

enum Step {
    Enter(Arity),
    Compute(Operation),
    Jump,
    /// Jumps if the test gives this answer.
    JumpIf(Operation, bool),
    /// With how many slots the caller's frame has, unless the code moves the stack pointer itself.
    Call(Callee, usize),
    /// Follows a call that takes all values.
    TakeAllValues,
    TailCall(Callee),
    /// A call of a routine that preserves registers.
    Assist(Routine),
    Return,
    Machine(Mnemonic),
    JumpOn(Condition),
    /// Lies after the last instruction of a procedure or of out-of-line code.
    End,
}

#[derive(Clone, Copy)]
enum Callee {
    Direct(usize),
    /// The same, by a jump, after the code has stored the return address itself.
    Jumped(usize),
    /// The first operand is a closure, and this is the number of arguments.
    Closure(usize),
    /// The first operand is the address of a closure's code, and `eax` is the number of arguments.
    Entry,
    Service(Service),
    /// The service is the one whose address is in `rax`.
    Dispatch,
    Routine(Routine),
}

struct Live {
    span: Span,
    locations: Vec<Location>,
    /// How far the stack pointer has been moved past the slots, once the code does that itself.
    depth: Option<usize>,
}

#[derive(Clone, Copy)]
enum Operand {
    Constant(Word),
    Location(Location),
    Part(Part),
    Memory { width: Width, base: Option<Register>, offset: i64, index: Option<(Register, i64)> },
}

/// A cell, under the name that the program has for it. Several variables may share one cell.
#[derive(Clone, Copy)]
struct Location {
    name: Symbol,
    cell: Cell,
    survives_calls: bool,
    is_float: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Cell {
    Register(Register),
    /// Until the frame is laid out, each variable and home has a slot of its own.
    Slot(usize),
    Argument(usize),
}

impl Cell {
    fn argument(position: usize) -> Self {
        let register = Register::ARGUMENTS.get(position);
        register.map_or(Self::Argument(position), |&register| Self::Register(register))
    }

    fn name(self) -> Symbol {
        match self {
            Self::Register(register) => Symbol::new(register.name()),
            Self::Slot(number) => Symbol::new(&format!("fv{number}")),
            Self::Argument(position) => Symbol::new(&format!("(argument {position})")),
        }
    }
}

impl From<Cell> for Location {
    fn from(cell: Cell) -> Self {
        let is_float = matches!(cell, Cell::Register(register) if register.is_float());
        Self { name: cell.name(), cell, survives_calls: matches!(cell, Cell::Slot(_)), is_float }
    }
}

impl From<Register> for Location {
    fn from(register: Register) -> Self {
        Cell::Register(register).into()
    }
}

impl From<Register> for Operand {
    fn from(register: Register) -> Self {
        Self::Location(register.into())
    }
}

impl Operand {
    fn argument(position: usize) -> Self {
        Self::Location(Cell::argument(position).into())
    }
}

impl Instruction<'_> {
    /// The locations among its operands.
    fn sources(&self) -> impl Iterator<Item = Location> {
        self.operands.iter().filter_map(|operand| match operand {
            Operand::Location(location) => Some(*location),
            _ => None,
        })
    }

    fn falls_through(&self) -> bool {
        use Step::*;
        !matches!(self.step, Jump | TailCall(_) | Return | End | Compute(Operation::Fail(..)))
    }
}
