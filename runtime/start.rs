//! Starts a program.

use crate::common::tables::Program;
use crate::fatal;
use crate::settings::Settings;
use crate::{allocator, arguments, faults, heap, ports, program, routines, stack};

/// The executable's `main` jumps here.
///
/// # Safety
/// `program` must be the compiler's tables.
#[unsafe(export_name = "schist_start")]
unsafe extern "C" fn start(program: &'static Program) -> ! {
    require_popcnt();
    // SAFETY: passed on from the caller.
    unsafe { program::install(program) };
    let settings = Settings::from_environment();
    allocator::initialize(&settings);
    // The buffer's address is fixed, so it comes before anything else can be put there.
    if let Err(refused) =
        arguments::initialize(&settings).and_then(|()| stack::initialize(&settings))
    {
        fatal::end(refused.into());
    }
    heap::initialize(&settings);
    faults::initialize();
    ports::initialize();
    // SAFETY: the heap and the stack are ready, and the entry is compiled code.
    unsafe { routines::enter(program.entry) }
}

/// The collector counts bits with this instruction. The usual test would be folded away, because
/// the runtime is compiled to assume it.
fn require_popcnt() {
    const FEATURES: u32 = 1;
    const POPCNT: u32 = 1 << 23;
    if std::arch::x86_64::__cpuid(FEATURES).ecx & POPCNT == 0 {
        fatal::cannot_start("this program needs a processor with the POPCNT instruction");
    }
}
