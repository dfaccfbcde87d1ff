//! Catches touches of memory that is not committed, so that calls and allocations need no check.
//!
//! Compiled code runs off the committed end of the stack when it recurs deeply, and off those of
//! the argument buffer and the young space when `apply` spreads a long list. The handler commits
//! more, and the instruction runs again. Rust commits what it uses beforehand, so in those cases
//! the handler has not interrupted the runtime or the C library, and may call them freely.

use crate::fatal::{self, Ending};
use crate::global::{Unshared, unshared};
use crate::{arguments, heap, stack, unchecked};
use std::cell::UnsafeCell;
use std::ptr::null_mut;

const HANDLER_STACK_BYTES: usize = 128 << 10;
/// More than the kernel pushes to deliver a signal.
const SIGNAL_FRAME_BYTES: usize = 64 << 10;

static HANDLER_STACK: Unshared<UnsafeCell<[u8; HANDLER_STACK_BYTES]>> =
    unshared(UnsafeCell::new([0; _]));

pub fn initialize() {
    std::panic::set_hook(Box::new(|panic| fatal::end(Ending::Panic(panic))));
    let own = libc::stack_t {
        ss_sp: HANDLER_STACK.get().cast(),
        ss_flags: 0,
        ss_size: HANDLER_STACK_BYTES,
    };
    // SAFETY: the signal stack is ours for good, and a zeroed `sigaction` has an empty mask.
    let failed = unsafe {
        let mut action: libc::sigaction = std::mem::zeroed();
        action.sa_sigaction = on_fault as *const () as usize;
        action.sa_flags = libc::SA_SIGINFO | libc::SA_ONSTACK;
        // A parent may have left the signal blocked, and then a fault would kill.
        let mut faults = action.sa_mask;
        libc::sigaddset(&mut faults, libc::SIGSEGV);
        libc::sigaltstack(&own, null_mut()) != 0
            || libc::sigaction(libc::SIGSEGV, &action, null_mut()) != 0
            || libc::sigprocmask(libc::SIG_UNBLOCK, &faults, null_mut()) != 0
    };
    if failed {
        let cause = std::io::Error::last_os_error();
        fatal::cannot_start(&format!("cannot guard the stack: {cause}"));
    }
}

/// # Safety
/// Only the kernel may call this.
unsafe extern "C" fn on_fault(signal: i32, info: &libc::siginfo_t, context: &libc::ucontext_t) {
    let stack_pointer = context.uc_mcontext.gregs[libc::REG_RSP as usize] as usize;
    let address = if info.si_code == libc::SI_KERNEL {
        // Perhaps another signal, such as a profiler's, has found no room on the stack.
        stack_pointer.wrapping_sub(SIGNAL_FRAME_BYTES)
    } else {
        // SAFETY: the details of this signal include an address.
        unsafe { info.si_addr() as usize }
    };
    if stack::is_past_rust_stack(address) {
        fatal::end(Ending::RuntimeStackOverflow);
    }
    let growth = stack::grow_to(address)
        .or_else(|| heap::grow_young_to(address))
        .or_else(|| arguments::grow_to(address));
    match growth {
        Some(Ok(())) => {}
        Some(Err(ending)) => {
            stack::stop_at(stack_pointer);
            fatal::end(ending)
        }
        None if unchecked::is_running() => unchecked::bad_access(),
        // SAFETY: neither call touches memory. The signal arrives again when this returns.
        None => unsafe {
            libc::signal(signal, libc::SIG_DFL);
            libc::raise(signal);
        },
    }
}
