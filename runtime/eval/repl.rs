//! The REPL's side of its channel to `schist repl`, and of the screen that they share.

use crate::common::expander::wire;
use crate::common::values::host::Descriptor;
use crate::common::values::ports::standard;
use crate::exits::report;
use crate::fatal::Ending;
use crate::files;
use crate::linux::descriptor;
use std::cell::Cell;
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

/// Flushes standard output, and no other port: a pipe might keep the prompt waiting.
///
/// On a terminal it then ends the line, if the program has begun one or if `has_echo`.
pub fn finish_output(has_echo: bool) {
    if let Some(port) = standard::output()
        && let Err(error) = port.flush()
    {
        files::note_loss(port, &error);
    }
    static IS_TERMINAL: LazyLock<bool> =
        LazyLock::new(|| descriptor::is_terminal(Descriptor::OUTPUT));
    if *IS_TERMINAL {
        if has_echo || standard::outputs().any(|port| !port.is_at_line_start()) {
            _ = descriptor::write_all(Descriptor::OUTPUT, &mut &[Cell::new(b'\n')][..]);
        }
        for port in standard::outputs() {
            port.note_sent(&[Cell::new(b'\n')]);
        }
    }
}

/// Says what a program would that ended so.
pub fn complain(ending: Ending) {
    finish_output(false);
    report::tell(ending);
}
