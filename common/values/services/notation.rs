//! Output in the notation of R6RS and Chez Scheme.

use super::numbers::Radix;
use super::output::print;
use crate::common::syntax::number::Number;
use crate::common::values::printer::{self, R6RS_DISPLAYED, R6RS_WRITTEN, Style};
use crate::common::values::{host::calculate, prelude::*};

/// `(%r6rs-display object [port])`
pub fn r6rs_display(object: Value, port: Option<Value>) -> Fallible<()> {
    print(object, &R6RS_DISPLAYED, Style::Display, port)
}

/// `(%r6rs-write object [port])`: if the object has a cycle, all that is shared gets a label.
pub fn r6rs_write(object: Value, port: Option<Value>) -> Fallible<()> {
    let style = if printer::has_cycle(object) { Style::WriteShared } else { Style::Write };
    print(object, &R6RS_WRITTEN, style, port)
}

/// `(%record-opening record)`: what is written before the fields of one that is not opaque.
pub fn record_opening(record: Record) -> Text {
    let mut text = String::new();
    printer::open_record(record, &mut text);
    text.as_str().into()
}

/// `(%chez-number->string number radix)`
pub fn chez_number_to_string(number: Number, radix: Radix) -> Text {
    Text::from_ascii(calculate(number.bit_length(), || number.to_chez_string(radix.0)).as_bytes())
}
