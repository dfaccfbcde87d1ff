//! The ways in which a program ends.
//!
//! Any layer may find that the program cannot go on, but saying so takes the ports and the printer,
//! which lie near the top. So [`end`] reaches `report.rs` through a symbol that the linker resolves.
//! It is the runtime's only call upwards, and it never returns.

use crate::value::Value;

/// Why the program ends. Sizes are in bytes.
pub enum Ending {
    /// The last expression has returned this.
    Returned(Value),
    /// The program has asked to exit with this status.
    Exit(i32),
    /// This was raised, and there is no handler.
    Uncaught(Value),
    /// One request, or else the live data, is more than the heap may hold.
    HeapLimit {
        request: Option<usize>,
        limit: usize,
    },
    StackLimit {
        limit: usize,
        sites: Vec<usize>,
    },
    /// A setting or the machine is unfit, and nothing has run yet.
    CannotStart(String),
}

unsafe extern "Rust" {
    safe fn schist_end(ending: Ending) -> !;
}

#[cold]
pub fn end(ending: Ending) -> ! {
    schist_end(ending)
}

pub fn cannot_start(message: &str) -> ! {
    end(Ending::CannotStart(message.to_owned()))
}
