//! The runtime's assembly, and what else it knows of the processor.

pub mod routines;
mod shortcuts;

use crate::fatal;

/// The collector counts bits with this instruction. The usual test would be folded away, because
/// the runtime is compiled to assume it.
pub fn require_popcnt() {
    const FEATURES: u32 = 1;
    const POPCNT: u32 = 1 << 23;
    if std::arch::x86_64::__cpuid(FEATURES).ecx & POPCNT == 0 {
        fatal::cannot_start("this program needs a processor with the POPCNT instruction");
    }
}
