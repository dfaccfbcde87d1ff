//! Files, clocks and the process.

use crate::common::values::ports::{self, Flags, Port};
use crate::common::values::{prelude::*, result::exit_status};
use crate::fatal::{self, Ending};
use crate::files;
use crate::global::{Global, global};
use crate::linux::names;
use std::ffi::OsString;
use std::time::{Instant, SystemTime};
use std::{env, fs};

const JIFFIES_PER_SECOND: usize = 1_000_000;

/// `(open-input-file name)`
pub fn open_input_file(name: Text) -> Fallible<Port> {
    files::open_file(name, Flags::INPUT | Flags::TEXTUAL)
}

/// `(open-binary-input-file name)`
pub fn open_binary_input_file(name: Text) -> Fallible<Port> {
    files::open_file(name, Flags::INPUT | Flags::BINARY)
}

/// `(open-output-file name)`
pub fn open_output_file(name: Text) -> Fallible<Port> {
    files::open_file(name, Flags::OUTPUT | Flags::TEXTUAL)
}

/// `(open-binary-output-file name)`
pub fn open_binary_output_file(name: Text) -> Fallible<Port> {
    files::open_file(name, Flags::OUTPUT | Flags::BINARY)
}

/// The first attempt to open a file, which gives `#f` if it must wait for a collection.
fn try_open(name: Text, flags: Flags) -> Fallible<Value> {
    Ok(files::try_open_file(name, flags)?.map_or(Value::FALSE, Value::from))
}

/// `(%open-input-file name)`
pub fn try_open_input_file(name: Text) -> Fallible<Value> {
    try_open(name, Flags::INPUT | Flags::TEXTUAL)
}

/// `(%open-binary-input-file name)`
pub fn try_open_binary_input_file(name: Text) -> Fallible<Value> {
    try_open(name, Flags::INPUT | Flags::BINARY)
}

/// `(%open-output-file name)`
pub fn try_open_output_file(name: Text) -> Fallible<Value> {
    try_open(name, Flags::OUTPUT | Flags::TEXTUAL)
}

/// `(%open-binary-output-file name)`
pub fn try_open_binary_output_file(name: Text) -> Fallible<Value> {
    try_open(name, Flags::OUTPUT | Flags::BINARY)
}

/// `(file-exists? name)`
pub fn file_exists(name: Text) -> bool {
    fs::metadata(names::to_system(name)).is_ok()
}

/// `(%file-directory? name)`
pub fn is_directory(name: Text) -> bool {
    fs::metadata(names::to_system(name)).is_ok_and(|facts| facts.is_dir())
}

/// `(%current-directory [replacement])`
pub fn current_directory(replacement: Option<Text>) -> Fallible<Value> {
    if let Some(name) = replacement {
        env::set_current_dir(names::to_system(name))
            .map_err(|error| ports::file_failure(&error, name))?;
    }
    let path = env::current_dir().map_err(|error| ports::file_failure(&error, ".".into()))?;
    Ok(string(path.into()))
}

/// `(delete-file name)`
pub fn delete_file(name: Text) -> Fallible<()> {
    fs::remove_file(names::to_system(name)).map_err(|error| ports::file_failure(&error, name))
}

/// `(current-second)`: POSIX time, which R7RS allows in place of atomic time.
pub fn current_second() -> f64 {
    SystemTime::UNIX_EPOCH
        .elapsed()
        .map_or_else(|early| -early.duration().as_secs_f64(), |time| time.as_secs_f64())
}

/// `(current-jiffy)`: counts from the first call, on a clock that never goes back.
pub fn current_jiffy() -> usize {
    static EPOCH: Global<Option<Instant>> = global(None);
    let epoch = EPOCH.get().unwrap_or_else(Instant::now);
    EPOCH.set(Some(epoch));
    (epoch.elapsed().as_secs_f64() * JIFFIES_PER_SECOND as f64) as usize
}

/// `(%processor-nanoseconds)`: how long the process has run, without the time that it has waited.
pub fn processor_nanoseconds() -> usize {
    crate::linux::clocks::processor_time().as_nanos() as usize
}

/// `(jiffies-per-second)`
pub fn jiffies_per_second() -> usize {
    JIFFIES_PER_SECOND
}

fn string(name: OsString) -> Value {
    names::from_system(&name).into()
}

/// `(command-line)`
pub fn command_line() -> Value {
    Value::list(env::args_os().map(string))
}

/// `(get-environment-variable name)`
pub fn get_environment_variable(name: Text) -> Value {
    env::var_os(names::to_system(name)).map_or(Value::FALSE, string)
}

/// `(get-environment-variables)`
pub fn get_environment_variables() -> Value {
    let entries = env::vars_os().map(|(name, value)| Pair::new(string(name), string(value)).into());
    Value::list(entries.collect::<Vec<Value>>().into_iter())
}

/// `(flush-and-exit [status])`: what `exit` does once it has left every `dynamic-wind`.
pub fn flush_and_exit(status: Option<Value>) -> Value {
    fatal::end(Ending::Exit(exit_status(status).into()))
}

/// `(emergency-exit [status])`: it flushes too, because lost output helps nobody find the
/// emergency.
pub fn emergency_exit(status: Option<Value>) -> Value {
    flush_and_exit(status)
}
