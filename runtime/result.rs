//! Prints the value of a script's last expression.

use crate::common::layout::{self, Root};
use crate::global::ROOTS;
use crate::ports::Output;
use crate::printer::{self, Style};
use crate::value::Value;

/// Writes each of the values in `result` on a line, unless it is void, or says why it could not.
pub fn write_result(result: Value) -> Result<(), String> {
    Output::with_standard(|output| {
        for value in values_of(result) {
            if value != Value::VOID {
                printer::print(value, Style::Write, |text| output.write_str(text))?;
                output.write_char('\n')?;
            }
        }
        Ok(())
    })
}

/// The values that an expression has returned, given the word that it returned.
fn values_of(result: Value) -> Vec<Value> {
    let waiting = &ROOTS[Root::Values as usize..];
    match result.payload(layout::VALUES_BYTE) {
        None => vec![result],
        Some(count @ ..=layout::VALUE_ROOTS) => {
            waiting[..count].iter().map(|root| root.get()).collect()
        }
        Some(_) => waiting[0].get().items().collect(),
    }
}
