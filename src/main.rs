//! The `schist` command.

mod cli;

use clap::Parser;
use schist::driver;
use std::process::ExitCode;

/// Passes make and free a great many small nodes, which the system's allocator is slow at.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> ExitCode {
    // Rust ignores SIGPIPE, but `schist ... | head` should end quietly. A parent may have left
    // SIGCHLD ignored, and then the system would keep no child's status.
    #[cfg(unix)]
    for signal in [libc::SIGPIPE, libc::SIGCHLD] {
        // SAFETY: the default action needs no handler, and no other thread exists yet.
        unsafe { libc::signal(signal, libc::SIG_DFL) };
    }
    let arguments = match cli::Arguments::try_parse() {
        Ok(arguments) => arguments,
        Err(reply) => return cli::answer(&reply),
    };
    driver::capture_panics();
    driver::with_large_stack(|| cli::main(&arguments)).unwrap_or_else(|message| {
        cli::Failure::Build(format!("internal compiler error: {message}")).report()
    })
}
