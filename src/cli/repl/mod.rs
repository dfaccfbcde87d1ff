//! `schist repl`. The loop is a Scheme program, `lib/schist/repl.sld`, which
//! `src/driver/macro_process/cache.rs` builds and keeps. `front` runs it, and reads the terminal for it
//! with `editor`, or with `keyboard` where there can be no editing.

#[cfg(target_os = "linux")]
mod editor;
#[cfg(target_os = "linux")]
mod front;
#[cfg(target_os = "linux")]
mod keyboard;

use clap::Args;
use std::path::PathBuf;

#[derive(Args)]
pub struct Request {
    /// Files to load first
    #[arg(value_name = "FILE")]
    files: Vec<PathBuf>,

    /// Look for libraries in this folder too
    #[arg(short = 'I', value_name = "FOLDER")]
    include: Vec<PathBuf>,
}

#[cfg(target_os = "linux")]
pub use front::repl;

#[cfg(not(target_os = "linux"))]
pub fn repl(_: &Request) -> Result<std::process::ExitCode, super::Failure> {
    Err(super::Failure::Build("the REPL runs compiled code, which needs x86-64 Linux".to_owned()))
}
