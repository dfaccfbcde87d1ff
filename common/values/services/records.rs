//! Records whose size, or a field's index, is known only at run time.
//!
//! The library checks the type and the count of fields first.

use crate::common::values::{prelude::*, sequences::List};

/// `(%make-record type fields)`
pub fn make_record(record_type: Vector, fields: List) -> Record {
    Record::counted(record_type, fields.length(), fields.items())
}

fn fields_including(record: Record, index: usize) -> Fallible<Slots> {
    let fields = Some(record.fields()).filter(|fields| index < fields.len());
    fields.ok_or_else(|| Failure::expected("the index of a field", index.into()))
}

/// `(%record-ref record index)`
pub fn record_ref(record: Record, index: usize) -> Fallible<Value> {
    Ok(fields_including(record, index)?.get(index))
}

/// `(%record-set! record index value)`
pub fn record_set(record: Record, index: usize, value: Value) -> Fallible<()> {
    fields_including(record, index)?.set(index, value);
    Ok(())
}
