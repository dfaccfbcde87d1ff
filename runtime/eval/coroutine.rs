//! Runs the expander on a stack of its own, so that it can wait while Scheme runs.
//!
//! A service cannot call Scheme. So when the expander needs a transformer run, the service returns
//! with a request, and a later one resumes the expander with the answer. The transformer may use
//! the expander meanwhile, in a newer coroutine, which must end first.
//!
//! The heap may be collected while a coroutine waits, so it must hold no object across [`wait`].

use crate::fatal;
use crate::global::{Borrowed, Global, borrowed, global};
use crate::stack::{self, RustStack};
use crate::value::Value;
use std::cell::Cell;

/// How many may wait at once.
pub const DEEPEST: usize = 100;
/// `switch` pops these.
const SAVED_REGISTERS: usize = 6;

struct Coroutine {
    stack: RustStack,
    /// The stack pointer of whichever side is not running: the coroutine, or its service.
    other: Cell<usize>,
}

/// Those that have ended are kept for their stacks.
static ALL: Borrowed<Vec<&Coroutine>> = borrowed(Vec::new());
static ALIVE: Global<usize> = global(0);
static STARTING: Global<Option<Box<dyn FnOnce() -> Value>>> = global(None);

/// Gives the result of `work`, or else its first request. Gives `None` if too many are waiting.
pub fn start(work: impl FnOnce() -> Value + 'static) -> Option<Value> {
    let depth = Some(ALIVE.get()).filter(|&depth| depth < DEEPEST)?;
    if depth == ALL.borrow().len() {
        let stack = stack::for_expander().unwrap_or_else(|refused| fatal::end(refused.into()));
        ALL.borrow_mut().push(Box::leak(Box::new(Coroutine { stack, other: Cell::new(0) })));
    }
    ALIVE.set(depth + 1);
    STARTING.set(Some(Box::new(work)));
    let coroutine = newest();
    // The word above `enter` stands for its return address, and aligns the stack as a call would.
    let entry = coroutine.stack.top - 2 * size_of::<usize>();
    // SAFETY: the stack is committed, and nothing is using it.
    unsafe { (entry as *mut [usize; 2]).write([enter as *const () as usize, 0]) };
    coroutine.other.set(entry - SAVED_REGISTERS * size_of::<usize>());
    Some(resume(Value::VOID))
}

/// Makes `answer` the result of the newest one's [`wait`]. Gives its result or its next request.
pub fn resume(answer: Value) -> Value {
    let coroutine = newest();
    let outer = stack::watch(coroutine.stack.guard);
    let result = trade(coroutine, answer);
    stack::watch(outer);
    result
}

/// From inside a coroutine, has its service return `request`, and gives the answer.
pub fn wait(request: Value) -> Value {
    trade(newest(), request)
}

fn newest() -> &'static Coroutine {
    ALL.borrow()[ALIVE.get() - 1]
}

extern "C" fn enter() -> ! {
    let result = STARTING.take().expect("`start` has left it")();
    let coroutine = newest();
    ALIVE.set(ALIVE.get() - 1);
    trade(coroutine, result);
    unreachable!("a coroutine that has ended is not resumed")
}

fn trade(coroutine: &Coroutine, value: Value) -> Value {
    // SAFETY: `other` was left by `switch` or by `start`, and its stack has not been used since.
    unsafe { switch(coroutine.other.as_ptr(), value) }
}

/// Exchanges the stack pointer with `*other`, and returns `value` on that stack.
///
/// # Safety
/// That stack must end with the registers that a callee saves, and then a return address.
#[unsafe(naked)]
unsafe extern "C" fn switch(other: *mut usize, value: Value) -> Value {
    std::arch::naked_asm!(
        "push rbp; push rbx; push r12; push r13; push r14; push r15",
        "mov rax, [rdi]; mov [rdi], rsp; mov rsp, rax",
        "pop r15; pop r14; pop r13; pop r12; pop rbx; pop rbp",
        "mov rax, rsi; ret",
    )
}
