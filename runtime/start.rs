//! Starts and ends a program.

use crate::global::{Globals, zeros};
use crate::settings::Settings;
use crate::shared::tables::{Counter, Program};
use crate::value::Value;
use crate::{heap, ports, program, report, stack};

/// What `--stats` has counted, as fixnums.
#[unsafe(export_name = "schist_counters")]
static COUNTERS: Globals<Value, { Counter::ALL.len() }> = zeros();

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
    heap::initialize(&settings);
    stack::initialize(&settings);
    ports::initialize();
    // SAFETY: the heap and the stack are ready, and the entry is compiled code.
    unsafe { stack::enter(program.entry) }
}

/// The collector counts bits with this instruction. The usual test would be folded away, because
/// the runtime is compiled to assume it.
fn require_popcnt() {
    const FEATURES: u32 = 1;
    const POPCNT: u32 = 1 << 23;
    if std::arch::x86_64::__cpuid(FEATURES).ecx & POPCNT == 0 {
        report::bad_setting("this program needs a processor with the POPCNT instruction");
    }
}

/// The program has returned `result`.
pub fn finish(result: Value) -> ! {
    exit_after(ports::write_result(result), 0)
}

/// Flushes the open ports and exits.
pub fn exit(status: i32) -> ! {
    exit_after(Ok(()), status)
}

fn exit_after(written: Result<(), String>, status: i32) -> ! {
    leave(status, written.and(ports::flush_all()))
}

/// Exits with `status`, unless output was lost.
pub fn leave(status: i32, flushed: Result<(), String>) -> ! {
    if program::tables().reports_statistics != 0 {
        report_statistics();
    }
    if let Err(cause) = flushed {
        report::complain(&format!("error: {cause}\n"));
        std::process::exit(report::UNCAUGHT_ERROR_STATUS);
    }
    std::process::exit(status)
}

fn report_statistics() {
    for (counter, count) in Counter::ALL.iter().zip(COUNTERS.iter()) {
        report::complain(&format!(
            "{}: {}\n",
            counter.phrase(),
            count.get().as_fixnum().unwrap_or_default()
        ));
    }
    report::complain(&format!("collections: {}\n", heap::collection_counts().0));
}
