//! Ports.

use crate::value::Value;

/// Opens the standard ports.
pub fn initialize() {}

/// Flushes every open output port, or says what could not be written.
pub fn flush_all() -> Result<(), String> {
    Ok(())
}

/// Writes the value of a program's last expression and a newline, unless it is void.
pub fn write_result(_result: Value) -> Result<(), String> {
    Ok(())
}
