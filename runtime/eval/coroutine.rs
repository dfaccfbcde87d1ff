//! Runs the expander on a stack of its own, so that it can wait while Scheme runs.
//!
//! A service cannot call Scheme. So when the expander needs a transformer run, the service returns
//! with a request, and a later one resumes the expander with the answer. The transformer may use
//! the expander meanwhile, in a newer coroutine, which must end first.
//!
//! The heap may be collected while a coroutine waits, so it must hold no object across [`wait`].

use crate::common::values::value::Value;
use crate::global::{Borrowed, Global, borrowed, global};
use crate::stack::{self, RustStack};
use crate::{fatal, interrupts};
use corosensei::stack::{Stack, StackPointer};
use corosensei::{CoroutineResult, Yielder};

/// How many may wait at once.
pub const DEEPEST: usize = 100;

type Coroutine = corosensei::Coroutine<Value, Value, Value, RustStack>;

/// Oldest first, each with a copy of its stack's bounds.
static WAITING: Borrowed<Vec<(Coroutine, RustStack)>> = borrowed(Vec::new());
/// The stacks of those that have ended.
static SPARE: Borrowed<Vec<RustStack>> = borrowed(Vec::new());
/// That of the coroutine which is running, if one is.
static YIELDER: Global<*const Yielder<Value, Value>> = global(std::ptr::null());

// SAFETY: the stack is committed, page-aligned and never freed, and has a guard beneath it.
unsafe impl Stack for RustStack {
    fn base(&self) -> StackPointer {
        StackPointer::new(self.top).expect("the stack is mapped")
    }

    fn limit(&self) -> StackPointer {
        StackPointer::new(self.guard.end() - self.guard.size).expect("the stack is mapped")
    }
}

/// Gives the result of `work`, or else its first request. Gives `None` if too many are waiting.
pub fn start(work: impl FnOnce() -> Value + 'static) -> Option<Value> {
    if WAITING.borrow().len() >= DEEPEST {
        return None;
    }
    let stack = SPARE.borrow_mut().pop().map_or_else(stack::for_expander, Ok);
    let stack = stack.unwrap_or_else(|refused| fatal::end(refused.into()));
    let coroutine = Coroutine::with_stack(stack, |yielder, _| {
        YIELDER.set(yielder);
        work()
    });
    Some(run(coroutine, stack, Value::VOID))
}

/// Makes `answer` the result of the newest one's [`wait`]. Gives its result or its next request.
pub fn resume(answer: Value) -> Value {
    let (coroutine, stack) = WAITING.borrow_mut().pop().expect("only a request is answered");
    run(coroutine, stack, answer)
}

fn run(mut coroutine: Coroutine, stack: RustStack, answer: Value) -> Value {
    let outer = stack::watch(stack.guard);
    let (CoroutineResult::Yield(reply) | CoroutineResult::Return(reply)) =
        interrupts::hold(|| coroutine.resume(answer));
    stack::watch(outer);
    match coroutine.done() {
        true => SPARE.borrow_mut().push(stack),
        false => WAITING.borrow_mut().push((coroutine, stack)),
    }
    reply
}

/// From inside a coroutine, has its service return `request`, and gives the answer.
pub fn wait(request: Value) -> Value {
    let yielder = YIELDER.get();
    // SAFETY: a coroutine sets it on starting and on waking, and it lives until that ends.
    let answer = unsafe { &*yielder }.suspend(request);
    YIELDER.set(yielder);
    answer
}
