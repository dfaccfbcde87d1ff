//! The `schist` command.

mod cli;

use clap::Parser;
use schist::driver;
use std::process::ExitCode;

#[global_allocator]
static ALLOCATOR: cli::allocator::Allocator = cli::allocator::Allocator;

fn main() -> ExitCode {
    // Rust ignores SIGPIPE, but `schist ... | head` should end quietly.
    // SAFETY: the default action needs no handler, and no other thread exists yet.
    #[cfg(unix)]
    unsafe {
        libc::signal(libc::SIGPIPE, libc::SIG_DFL)
    };
    let arguments = match cli::Arguments::try_parse() {
        Ok(arguments) => arguments,
        Err(reply) => return cli::answer(&reply),
    };
    driver::capture_panics();
    driver::with_large_stack(|| cli::main(&arguments)).unwrap_or_else(|message| {
        cli::Failure::Build(format!("internal compiler error: {message}")).report()
    })
}
