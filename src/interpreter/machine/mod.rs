//! A machine for the x86 of Essentials of Compilation, which checks what a processor would not.
//!
//! A compiler that breaks a convention often gets away with it: the callee happens to leave `rcx`
//! alone, or no collection comes. Here the worst always happens. A call destroys all that it may,
//! nearly every test of the heap finds it full, and every collection moves every object. What has
//! been destroyed is [junk](word::Junk), which knows why.
//!
//! | File | Job |
//! |---|---|
//! | `load`, `legality` | From forms to [`Code`], and the operands that x86 forbids |
//! | `word`, `memory` | What a word can be, and where one can be kept |
//! | `execute` | Each instruction |
//! | `calls` | The calling convention, and the frames of a program that has no preludes yet |
//! | `runtime`, `heap`, `collector` | The runtime's side of the contract |
//! | `watch` | The picture of each step |

mod calls;
mod collector;
mod execute;
mod heap;
mod legality;
mod load;
mod memory;
mod runtime;
mod watch;
mod word;

pub use load::load;

use super::trace::Recorder;
use super::world::{Trap, World};
use crate::languages::eoc::Verb;
use crate::languages::prelude::*;
use calls::Activation;
use heap::Heap;
use word::{Cause, Word};

/// Each instruction has an address, but takes no memory.
const CODE: i64 = 0x40_0000;
const INSTRUCTION_BYTES: i64 = 16;
const RUNTIME_VARIABLES: i64 = 0x30_0000;
const ROOT_STACK: i64 = 0x3_0000_0000;
const STACK_TOP: i64 = 0x7FFF_0000_0000;

#[derive(Default)]
pub struct Code<'a> {
    instructions: Vec<Instruction<'a>>,
    /// The label at each position that has one.
    labels: HashMap<usize, Label>,
    entry: usize,
    /// What the machine makes at each call, unless the code has preludes of its own.
    frame: Option<Frame>,
}

/// Large enough for any procedure of a program.
#[derive(Clone, Copy, Default)]
struct Frame {
    stack_words: usize,
    roots_beneath: usize,
    roots_above: usize,
}

struct Instruction<'a> {
    form: &'a Datum,
    step: Step,
    operands: Vec<Operand>,
}

#[derive(Clone, Copy)]
enum Step {
    Do(Verb, Width),
    Set(ConditionCode),
    MoveIf(ConditionCode),
    Jump(usize),
    JumpIf(ConditionCode, usize),
    /// To the address that its operand holds, as is the next.
    TailJump,
    CallIndirect,
    Call(usize),
    Runtime(RuntimeFunction),
    Conclude,
}

#[derive(Clone, Copy, PartialEq)]
enum Operand {
    Constant(i64),
    Register(Part),
    /// `ah`, or one of its kin.
    HighByte(Register),
    Variable(Var),
    Memory {
        base: Option<Register>,
        offset: i64,
        index: Option<(Register, i64)>,
    },
}

impl From<Register> for Operand {
    fn from(register: Register) -> Self {
        Self::Register(register.part(Width::Qword))
    }
}

/// Each is `None` while the processor does not say what it holds.
#[derive(Clone, Copy, Default)]
struct Flags {
    zero: Option<bool>,
    sign: Option<bool>,
    carry: Option<bool>,
    overflow: Option<bool>,
}

struct Machine<'m, 'w, 'r> {
    code: &'m Code<'m>,
    world: &'m mut World<'w>,
    recorder: Option<&'m mut Recorder<'r>>,
    /// The instruction that is running, or that is to blame, and the one to run next.
    at: usize,
    next: usize,
    registers: [Word; 16],
    /// The instruction that last wrote each register.
    writers: [usize; 16],
    flags: Flags,
    /// It grows upwards here, and downwards in its addresses.
    stack: Vec<Word>,
    /// The instruction that last wrote each word of the stack, and that wrote what was last popped
    /// into each register.
    stack_writers: Vec<u32>,
    pushers: [Option<u32>; 16],
    roots: Vec<Word>,
    /// `None` until the runtime has been started.
    heap: Option<Heap>,
    /// The calls that have not returned, oldest first.
    activations: Vec<Activation>,
}

/// Runs `code` to its end, and gives that with the place where it came.
pub fn run(code: &Code, world: &mut World, recorder: Option<&mut Recorder>) -> (Trap, Span) {
    let mut machine = Machine {
        code,
        world,
        recorder,
        at: code.entry,
        next: code.entry,
        registers: std::array::from_fn(|number| Word::junk(Cause::Inherited, number as i64)),
        writers: [code.entry; 16],
        flags: Flags::default(),
        stack: Vec::new(),
        stack_writers: Vec::new(),
        pushers: [None; 16],
        roots: Vec::new(),
        heap: None,
        activations: Vec::new(),
    };
    let mut outcome = machine.start();
    loop {
        match outcome {
            Ok(()) => outcome = machine.step(),
            Err(trap) => return (trap, machine.span(machine.at)),
        }
    }
}

impl Machine<'_, '_, '_> {
    fn span(&self, position: usize) -> Span {
        self.code.instructions.get(position).map_or(Span::NONE, |it| it.form.span)
    }

    /// Ends the run with the instruction at `culprit` to blame.
    fn blame(&mut self, culprit: usize, deed: String) -> Trap {
        self.at = culprit;
        Trap::Stuck(deed)
    }

    /// Notes that the instruction at `position` had a part in what is about to be blamed.
    fn clue(&mut self, position: usize, part: &str) {
        self.world.clues.push((self.span(position), part.to_owned()));
    }
}
