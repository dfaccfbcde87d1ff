//! Records whose size, or a field's index, is known only at run time.
//!
//! The library checks the type, the index and the count of fields first.

use crate::objects::{Record, Vector};
use crate::value::Value;

/// `(%make-record type fields)`
pub fn make_record(record_type: Vector, fields: Value) -> Record {
    Record::new(record_type, fields.items())
}

/// `(%record-ref record index)`
pub fn record_ref(record: Record, index: usize) -> Value {
    record.fields().get(index)
}

/// `(%record-set! record index value)`
pub fn record_set(record: Record, index: usize, value: Value) {
    record.fields().set(index, value);
}
