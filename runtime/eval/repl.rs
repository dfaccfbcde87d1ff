//! The REPL's side of its channel to `schist repl`, and of the screen that they share.

use crate::common::expander::wire;
use crate::common::values::ports::{Flags, Output, standard};
use crate::exits::report;
use crate::fatal::Ending;
use crate::linux::descriptor;
use std::env;
use std::fs::File;
use std::io::Write;
use std::path::PathBuf;
use std::sync::LazyLock;

static CHANNEL: LazyLock<Option<File>> =
    LazyLock::new(|| descriptor::inherited("SCHIST_REPL_CHANNEL")?.pop());

/// Where the REPL looks for libraries. Any other program has only those that it was compiled with.
pub fn library_folders() -> Option<Vec<PathBuf>> {
    CHANNEL.as_ref()?;
    Some(env::split_paths(&env::var_os("SCHIST_REPL_FOLDERS")?).collect())
}

/// Sends `request` to `schist repl`, and gives its answer.
pub fn ask(request: &str) -> Option<String> {
    let mut channel = CHANNEL.as_ref()?;
    channel.write_all(&wire::encode(&request)).ok()?;
    wire::receive(channel)
}

/// Writes what waits in standard output, or leaves it for the end to report. No other port is
/// flushed: a pipe might keep the prompt waiting.
pub fn show_output() {
    _ = standard::output().map(|port| port.send());
}

/// The same, and on a terminal it ends the line.
pub fn finish_output() {
    if standard::output().is_some_and(|port| port.is(Flags::BY_LINE) && !port.is_at_line_start()) {
        _ = Output::with_standard(|output| output.write_char('\n'));
    }
    show_output();
}

/// Says what a program would that ended so.
pub fn complain(ending: Ending) {
    finish_output();
    report::tell(ending);
}
