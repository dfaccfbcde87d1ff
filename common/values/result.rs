//! What a program leaves when it ends: the value of a script's last expression, or a status.

use crate::common::layout::{self, Root};
use crate::common::values::printer::{self, Style};
use crate::common::values::value::Value;
use crate::common::values::{
    host::host, host::root, number::Integer, ports::Output, sequences::List,
};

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
    let waiting = |index| host().root(Root::Values as usize + index).get();
    match result.payload(layout::VALUES_BYTE) {
        None => vec![result],
        Some(count @ ..=layout::VALUE_ROOTS) => (0..count).map(waiting).collect(),
        Some(_) => waiting(0).to().map_or(Vec::new(), |list: List| list.items().collect()),
    }
}

/// The status of a program that comes to its end, and so has not called `exit`.
pub fn final_status() -> u8 {
    root(Root::Status).get().as_fixnum().map_or(0, |status| status as u8)
}

/// The status for `(exit [object])`.
///
/// The system keeps the low byte of an integer. Of other objects, only `#t` means success.
pub fn exit_status(object: Option<Value>) -> u8 {
    let object = object.unwrap_or(Value::TRUE);
    let low_byte =
        object.to::<Integer>().and_then(|code| (code & Integer::from(0xFF_i64)).as_fixnum());
    low_byte.map_or((object != Value::TRUE).into(), |code| code as u8)
}
