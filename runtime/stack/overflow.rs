//! Catches stack overflow with a guard region, so that calls need no check.
//!
//! Rust runs on the C stack, so only compiled code can touch the guard. The handler therefore
//! never interrupts the runtime or the C library, and may call them freely.

use super::frames::BASE;
use crate::fatal::{self, Ending};
use crate::global::{Global, global};
use crate::program;
use crate::region::Region;

const HANDLER_STACK_BYTES: usize = 256 << 10;

/// Enough of the top of the stack to show what was recursing.
const WORDS_SEARCHED: usize = 1 << 16;

static GUARD: Global<Region> = global(Region::EMPTY);
static STACK_LIMIT: Global<usize> = global(0);

/// Makes any touch of `guard` end the program with a message.
pub fn guard(guard: Region, stack_limit: usize) {
    GUARD.set(guard);
    STACK_LIMIT.set(stack_limit);
    let own = Region::reserve(HANDLER_STACK_BYTES, "signal stack");
    let own = libc::stack_t {
        ss_sp: own.start as *mut _,
        ss_flags: 0,
        ss_size: own.size,
    };
    forbid(guard);
    // SAFETY: the signal stack is ours for good, and a zeroed `sigaction` has an empty mask.
    let failed = unsafe {
        let mut action: libc::sigaction = std::mem::zeroed();
        action.sa_sigaction = on_fault as *const () as usize;
        action.sa_flags = libc::SA_SIGINFO | libc::SA_ONSTACK | libc::SA_RESETHAND;
        libc::sigaltstack(&own, std::ptr::null_mut()) != 0
            || libc::sigaction(libc::SIGSEGV, &action, std::ptr::null_mut()) != 0
    };
    stop_if(failed);
}

/// Makes any touch of `region`, which must be unused, a fault.
pub(super) fn forbid(region: Region) {
    // SAFETY: the region is unused memory of ours.
    stop_if(unsafe { libc::mprotect(region.start as *mut _, region.size, libc::PROT_NONE) } != 0);
}

fn stop_if(failed: bool) {
    if failed {
        fatal::cannot_start(&format!(
            "cannot guard the stack: {}",
            std::io::Error::last_os_error()
        ));
    }
}

/// Any other fault returns, happens again, and gets the default action.
extern "C" fn on_fault(_signal: i32, info: *mut libc::siginfo_t, _context: *mut libc::c_void) {
    // SAFETY: with `SA_SIGINFO` the kernel passes the details of the fault.
    if GUARD.get().contains(unsafe { (*info).si_addr() } as usize) {
        // The top frame may be half built, so this looks for return addresses instead of walking.
        let words = (GUARD.get().end()..BASE.get() as usize)
            .step_by(size_of::<usize>())
            .take(WORDS_SEARCHED);
        // SAFETY: everything between the guard and the base is the stack.
        let sites =
            words.filter_map(|address| program::site_index(unsafe { *(address as *const usize) }));
        let mut sites: Vec<usize> = sites.collect();
        sites.dedup();
        fatal::end(Ending::StackLimit {
            limit: STACK_LIMIT.get(),
            sites,
        });
    }
}
